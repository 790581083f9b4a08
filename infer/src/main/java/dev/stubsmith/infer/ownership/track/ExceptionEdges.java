package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The exceptional control-flow edges of an instruction. The checker follows declared exceptions and
 * throw statements. Unchecked exceptions from other instructions ("quiet" edges) are followed only
 * as far as a normal return.
 *
 * @param handlers entered by an exception that the checker follows
 * @param quietHandlers entered by an unchecked exception that nothing declares
 * @param escapes whether an exception that the checker follows may leave the method
 */
public record ExceptionEdges(List<Integer> handlers, List<Integer> quietHandlers, boolean escapes) {
  private static final ExceptionEdges NONE = new ExceptionEdges(List.of(), List.of(), false);

  /** How many helpers of one method are searched for an unchecked exception. */
  private static final int MAX_HELPERS = 100;

  private static final String THROWABLE = "java/lang/Throwable";
  private static final String EXCEPTION = "java/lang/Exception";
  private static final List<String> UNCHECKED =
      List.of("java/lang/RuntimeException", "java/lang/Error");

  /** Those of the checker's ignored exceptions that methods are seen to declare. */
  private static final Set<String> IGNORED =
      Set.of(
          "java/lang/RuntimeException",
          "java/lang/NullPointerException",
          "java/lang/ClassCastException",
          "java/io/UnsupportedEncodingException");

  static ExceptionEdges of(OwnershipContext model, MethodFlow flow, int index) {
    AnalysisContext context = model.context();
    AbstractInsnNode insn = flow.insn(index);
    List<String> thrown;
    if (insn instanceof MethodInsnNode call) {
      MethodInfo callee = context.hierarchy().resolve(call);
      thrown = callee == null ? List.of(EXCEPTION) : callee.node().exceptions;
      if (callee != null && actsAsThrow(model, call, callee)) {
        thrown = List.of(THROWABLE);
      }
    } else if (insn.getOpcode() == Opcodes.ATHROW) {
      AbstractInsnNode source = flow.soleSource(flow.operand(index, 0));
      thrown = List.of(source instanceof TypeInsnNode made ? made.desc : THROWABLE);
    } else {
      return ofFailedChecks(context, flow, index);
    }
    List<TryCatchBlockNode> around = flow.handlers(index);
    List<Integer> handlers = new ArrayList<>();
    List<Integer> quiet = new ArrayList<>();
    boolean escapes = false;
    for (String exception : thrown) {
      boolean ignored = insn instanceof MethodInsnNode && IGNORED.contains(exception);
      escapes |= route(context, flow, around, exception, ignored ? quiet : handlers) && !ignored;
    }
    if (insn instanceof MethodInsnNode) {
      UNCHECKED.forEach(exception -> route(context, flow, around, exception, quiet));
    }
    return new ExceptionEdges(handlers, quiet, escapes);
  }

  /** The edges of a {@code RuntimeException} that is followed, though the checker ignores it. */
  static ExceptionEdges ofUnchecked(AnalysisContext context, MethodFlow flow, int index) {
    List<Integer> handlers = new ArrayList<>();
    boolean escapes = route(context, flow, flow.handlers(index), UNCHECKED.get(0), handlers);
    return new ExceptionEdges(handlers, List.of(), escapes);
  }

  /**
   * The class of the unchecked exception that the instruction throws afresh, if it does. A failed
   * {@code assert} does not count.
   */
  public static @Nullable String uncheckedThrownAt(
      AnalysisContext context, MethodFlow flow, int index) {
    if (flow.insn(index).getOpcode() != Opcodes.ATHROW || !flow.isReachable(index)) {
      return null;
    }
    String type = StaticTypes.of(flow, flow.operand(index, 0)).getInternalName();
    return !type.equals("java/lang/AssertionError")
            && UNCHECKED.stream().anyMatch(upper -> isKnownSubtype(context, type, upper))
        ? type
        : null;
  }

  /** Whether the checker passes over a {@code throw} of exactly this class. */
  public static boolean isIgnored(String exception) {
    return IGNORED.contains(exception)
        || UNCHECKED.contains(exception)
        || exception.matches(
            "java/lang/(Arithmetic|ArrayIndexOutOfBounds|NegativeArraySize)Exception");
  }

  /**
   * Whether a {@code throw} of an unchecked exception may leave a method of the project: one of its
   * own, or of the helpers that it runs on its receiver, statically or as lambdas. Exceptions out
   * of other objects are left out, as they are by the checker.
   */
  public static boolean mayThrowUnchecked(OwnershipContext model, @Nullable MethodInfo method) {
    return mayThrowUnchecked(model, method, new HashSet<>());
  }

  private static boolean mayThrowUnchecked(
      OwnershipContext model, @Nullable MethodInfo method, Set<MethodInfo> seen) {
    MethodFlow flow =
        method != null
                && OwnershipContext.isChecked(method.owner())
                && seen.size() < MAX_HELPERS
                && seen.add(method)
            ? model.context().flows().of(method)
            : null;
    for (int index = 0; flow != null && index < flow.size(); index++) {
      boolean caught =
          flow.handlers(index).stream()
              .anyMatch(
                  block ->
                      block.type != null
                          && isKnownSubtype(model.context(), UNCHECKED.get(0), block.type)
                          && !rethrows(flow, block));
      if (!caught
          && (uncheckedThrownAt(model.context(), flow, index) != null
              || mayThrowUnchecked(model, helperAt(model, flow, index), seen))) {
        return true;
      }
    }
    return false;
  }

  private static boolean rethrows(MethodFlow flow, TryCatchBlockNode block) {
    return InstructionQueries.uses(flow, flow.indexOf(block.handler)).stream()
        .anyMatch(use -> flow.insn(use).getOpcode() == Opcodes.ATHROW);
  }

  private static @Nullable MethodInfo helperAt(OwnershipContext model, MethodFlow flow, int index) {
    if (flow.insn(index) instanceof LambdaInsn lambda) {
      return lambda.lambda().methods().get(0);
    }
    MethodInfo callee = model.callee(flow.insn(index));
    boolean isHelper =
        callee != null
            && (callee.isStatic()
                || callee.isConstructor()
                || flow.method().isSynthetic()
                || flow.isThis(index, 0));
    return isHelper ? callee : null;
  }

  /** The JVM itself throws for a null, a bad index or cast, or a division by zero. */
  private static ExceptionEdges ofFailedChecks(
      AnalysisContext context, MethodFlow flow, int index) {
    List<Integer> quiet = new ArrayList<>();
    for (String exception : checksOf(flow, index)) {
      route(context, flow, flow.handlers(index), "java/lang/" + exception, quiet);
    }
    return quiet.isEmpty() ? NONE : new ExceptionEdges(List.of(), quiet, false);
  }

  private static List<String> checksOf(MethodFlow flow, int index) {
    int opcode = flow.insn(index).getOpcode();
    if ((opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
        || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE)) {
      return List.of(
          "NullPointerException", "ArrayIndexOutOfBoundsException", "ArrayStoreException");
    }
    return switch (opcode) {
      case Opcodes.GETFIELD, Opcodes.PUTFIELD, Opcodes.ARRAYLENGTH, Opcodes.MONITORENTER ->
          flow.isThis(index, 0) ? List.of() : List.of("NullPointerException");
      case Opcodes.IDIV, Opcodes.LDIV, Opcodes.IREM, Opcodes.LREM -> List.of("ArithmeticException");
      case Opcodes.NEWARRAY, Opcodes.ANEWARRAY, Opcodes.MULTIANEWARRAY ->
          List.of("NegativeArraySizeException");
      case Opcodes.CHECKCAST -> List.of("ClassCastException");
      default -> List.of();
    };
  }

  /** Our {@code @ThrowsException} and {@code @AssertMethod} give such a call an edge of its own. */
  private static boolean actsAsThrow(
      OwnershipContext model, MethodInsnNode call, MethodInfo callee) {
    if (!model.exits().mayReturn(call)) {
      return true;
    }
    List<Type> types = call.desc.contains("Z") ? callee.argumentTypes() : List.of();
    return IntStream.range(0, types.size())
        .filter(argument -> types.get(argument).equals(Type.BOOLEAN_TYPE))
        .anyMatch(
            argument ->
                !model.exits().mayReturn(call, argument, true)
                    || !model.exits().mayReturn(call, argument, false));
  }

  /** Whether a call of the method has exceptional edges in the checker's eyes. */
  public static boolean declaresAny(MethodInfo method) {
    return !IGNORED.containsAll(method.node().exceptions);
  }

  /** Adds the handlers that the exception may enter, and returns whether it may pass them all. */
  private static boolean route(
      AnalysisContext context,
      MethodFlow flow,
      List<TryCatchBlockNode> around,
      String exception,
      List<Integer> entered) {
    for (TryCatchBlockNode block : around) {
      boolean always = block.type == null || isKnownSubtype(context, exception, block.type);
      if (always || mayOverlap(context, block.type, exception)) {
        entered.add(flow.indexOf(block.handler));
      }
      if (always) {
        return false;
      }
    }
    return true;
  }

  private static boolean isKnownSubtype(AnalysisContext context, String lower, String upper) {
    ClassInfo type = context.program().find(lower);
    return lower.equals(upper)
        || upper.equals(THROWABLE)
        || (type != null && context.hierarchy().isSubtype(type, upper));
  }

  private static boolean mayOverlap(AnalysisContext context, String caught, String exception) {
    return isKnownSubtype(context, caught, exception)
        || isUnclear(context, caught)
        || isUnclear(context, exception);
  }

  private static boolean isUnclear(AnalysisContext context, String name) {
    ClassInfo type = context.program().find(name);
    return type == null || !context.hierarchy().isComplete(type);
  }
}
