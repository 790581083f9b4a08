package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The {@link CheckerModel} of the Index Checker, which refines integers and the lengths of
 * sequences.
 */
record IndexCheckerModel(VisibleAnnotations annotations) implements CheckerModel {
  @Override
  public AnnotationTopic topic() {
    return AnnotationTopic.BOUNDS;
  }

  @Override
  public boolean refines(FieldInfo field) {
    return isTracked(field.type());
  }

  @Override
  public boolean refinesResultOf(MethodInfo callee) {
    return isTracked(callee.returnType());
  }

  @Override
  public boolean checks(MethodAccesses code, int index) {
    MemberAccess access = code.at(index);
    int opcode = access.insn().getOpcode();
    if (access.callee() != null) {
      return annotations.on(access.callee()).stream()
              .anyMatch(
                  claim ->
                      isBound(claim)
                          && (claim.target().parameter() > 0
                              || claim.annotation().simpleName().startsWith("Requires")))
          || takesAnIndex(access.callee());
    }
    if (access.field() != null) {
      return access.isWrite() && annotations.on(access.field()).anyMatch(this::isBound);
    }
    if (code.flow().isReturn(index)) {
      return annotations.on(code.flow().method()).stream()
          .anyMatch(claim -> isBound(claim) && claim.target().parameter() == 0);
    }
    return (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)
        || opcode == Opcodes.NEWARRAY
        || opcode == Opcodes.ANEWARRAY
        || opcode == Opcodes.MULTIANEWARRAY;
  }

  @Override
  public boolean isRelational() {
    return true;
  }

  private boolean isBound(Claim claim) {
    return AnnotationTopic.of(claim.annotation()) == topic();
  }

  /** The checker has rules of its own for some JDK methods, whatever their annotations. */
  private static boolean takesAnIndex(MethodInfo callee) {
    return callee.owner().origin().isJdk()
        && callee.argumentTypes().stream().anyMatch(TrackedTypes::isIndex)
        && callee.argumentTypes().stream().anyMatch(TrackedTypes::isSequence);
  }

  private static boolean isTracked(Type type) {
    return TrackedTypes.isIntegral(type) || TrackedTypes.isSequence(type);
  }
}
