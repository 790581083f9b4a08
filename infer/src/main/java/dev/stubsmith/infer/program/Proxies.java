package dev.stubsmith.infer.program;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds the interfaces that the inputs may implement at run time, with {@code
 * java.lang.reflect.Proxy}.
 */
final class Proxies {
  private Proxies() {}

  /** If the inputs make any proxy: every class that they name by a literal. */
  static Set<String> candidates(Program program) {
    Set<String> literals = new HashSet<>();
    boolean makesProxy = false;
    for (MethodInfo method : program.inputMethods()) {
      for (AbstractInsnNode insn = method.body().instructions.getFirst();
          insn != null;
          insn = insn.getNext()) {
        if (insn instanceof LdcInsnNode constant && constant.cst instanceof Type literal) {
          literals.add(literal.getInternalName());
        }
        makesProxy |= insn instanceof MethodInsnNode call && call.name.equals("newProxyInstance");
      }
    }
    return makesProxy ? literals : Set.of();
  }
}
