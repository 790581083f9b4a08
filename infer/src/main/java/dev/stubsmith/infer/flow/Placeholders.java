package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.stream.Stream;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * A recogniser of bodies that stand in for real ones. Some builds replace a body that only throws,
 * so nothing is concluded from one. A helper that is meant to throw returns nothing, a throwable,
 * or any type that its caller likes.
 */
public final class Placeholders {
  private Placeholders() {}

  /** Whether the method's signature promises a result that a caller would use. */
  public static boolean promisesResult(MethodInfo method, Hierarchy hierarchy) {
    Type result = method.returnType();
    String signature = method.node().signature;
    ClassInfo named = hierarchy.classOf(result);
    return result.getSort() != Type.VOID
        && !method.isSynthetic()
        && !(signature != null && signature.contains(")T"))
        && !(named != null
            && (named.name().equals("java/lang/Void")
                || hierarchy.isSubtype(named, "java/lang/Throwable")));
  }

  /**
   * Whether the body may be replaced by one that writes anything. An overridable method that throws
   * {@code UnsupportedOperationException}, or an overrider, just declines an operation.
   */
  public static boolean mayBeReplaced(MethodInfo method, Hierarchy hierarchy) {
    return !method.owner().origin().isJdk()
        && promisesResult(method, hierarchy)
        && !method.hasReturn()
        && hierarchy.overridden(method).isEmpty()
        && !(method.isOverridable()
            && Stream.of(method.body().instructions.toArray())
                .anyMatch(
                    insn ->
                        insn instanceof TypeInsnNode made
                            && made.desc.equals("java/lang/UnsupportedOperationException")));
  }
}
