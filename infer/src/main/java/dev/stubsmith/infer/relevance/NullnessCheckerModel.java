package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The {@link CheckerModel} of the Nullness Checker, which refines only what may be null. */
record NullnessCheckerModel(VisibleAnnotations annotations) implements CheckerModel {
  /** The checker takes the annotations of many packages. */
  private static final Set<String> NULLABLE =
      Set.of("Nullable", "CheckForNull", "NullableDecl", "NullableType", "NullAllowed", "PolyNull");

  /**
   * A type variable, whose bound may be nullable, as a whole type in a signature (JVMS 4.7.9.1).
   */
  private static final Pattern VARIABLE_PARAMETER =
      Pattern.compile("[(;\\[ZBCSIJFD]T[^;/<]+;.*\\)");

  @Override
  public AnnotationTopic topic() {
    return AnnotationTopic.NULLNESS;
  }

  @Override
  public boolean refines(FieldInfo field) {
    String signature = field.node().signature;
    return (signature != null && signature.startsWith("T"))
        || annotations.on(field).anyMatch(NullnessCheckerModel::isNullable);
  }

  @Override
  public boolean refinesResultOf(MethodInfo callee) {
    String signature = callee.node().signature;
    return (signature != null && signature.contains(")T"))
        || annotations.on(callee).stream()
            .anyMatch(claim -> claim.target().parameter() == 0 && isNullable(claim));
  }

  @Override
  public boolean checks(MethodAccesses code, int index) {
    MethodFlow flow = code.flow();
    MethodInfo callee = code.at(index).callee();
    if (flow.isReturn(index)
        && (flow.method().isConstructor()
            || flow.method().name().equals("<clinit>")
            || annotations.on(flow.method()).stream()
                .anyMatch(VisibleAnnotations::isPostcondition))) {
      return true;
    }
    return (callee != null && !annotations.requiredBy(callee, topic()).isEmpty())
        || (!code.isNullTest(index)
            && IntStream.range(0, flow.operandCount(index))
                .anyMatch(operand -> mayBeNull(code, flow.operand(index, operand))));
  }

  @Override
  public boolean isRelational() {
    return false;
  }

  /** Whether the declared type of some origin of the value admits null. */
  boolean mayBeNull(MethodAccesses code, ValueOrigins value) {
    return value.stream()
        .anyMatch(
            origin ->
                ValueOrigins.isArgument(origin)
                    ? mayBeNull(code.flow().method(), ValueOrigins.argument(origin))
                    : mayBeNull(code.at(origin)));
  }

  /** No call ends the refinement of a monotonic field, but it still needs one. */
  boolean mayBeNull(FieldInfo field) {
    return refines(field)
        || annotations
            .on(field)
            .anyMatch(claim -> claim.annotation().simpleName().equals("MonotonicNonNull"));
  }

  private boolean mayBeNull(MemberAccess access) {
    int opcode = access.insn().getOpcode();
    return opcode == Opcodes.ACONST_NULL
        || opcode == Opcodes.AALOAD
        || (access.field() != null && mayBeNull(access.field()))
        || (access.callee() != null && refinesResultOf(access.callee()));
  }

  /** The types of a lambda's parameters and captured variables are not in the class file. */
  private boolean mayBeNull(MethodInfo method, int argument) {
    int parameter = method.parameterOf(argument);
    if (parameter < 1 || method.argumentTypes().get(argument).getSort() < Type.ARRAY) {
      return false;
    }
    String signature = method.node().signature;
    return method.isSynthetic()
        || (signature != null && VARIABLE_PARAMETER.matcher(signature).find())
        || annotations.on(method).stream()
            .anyMatch(claim -> claim.target().parameter() == parameter && isNullable(claim));
  }

  private static boolean isNullable(Claim claim) {
    return claim.target().typePath().isEmpty()
        && NULLABLE.contains(claim.annotation().simpleName());
  }
}
