package dev.stubsmith.infer.program;

import dev.stubsmith.common.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds the interfaces that the inputs may implement at run time, with {@code
 * java.lang.reflect.Proxy}.
 */
final class ProxyInterfaces {
  private ProxyInterfaces() {}

  /** If the inputs make any proxy: every class that they name by a literal. */
  static Set<String> candidates(Program program, Workers workers) {
    List<Clues> all = workers.map(program.inputs(), ProxyInterfaces::cluesIn);
    return all.stream().noneMatch(Clues::makesProxy)
        ? Set.of()
        : all.stream().flatMap(clues -> clues.literals().stream()).collect(Collectors.toSet());
  }

  private record Clues(List<String> literals, boolean makesProxy) {}

  private static Clues cluesIn(ClassInfo type) {
    List<String> literals = new ArrayList<>();
    boolean makesProxy = false;
    for (MethodInfo method : type.methods()) {
      for (AbstractInsnNode insn = method.body().instructions.getFirst();
          insn != null;
          insn = insn.getNext()) {
        if (insn instanceof LdcInsnNode constant && constant.cst instanceof Type literal) {
          literals.add(literal.getInternalName());
        }
        makesProxy |= insn instanceof MethodInsnNode call && call.name.equals("newProxyInstance");
      }
    }
    return new Clues(literals, makesProxy);
  }
}
