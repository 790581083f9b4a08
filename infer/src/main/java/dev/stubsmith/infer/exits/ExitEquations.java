package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.TrustPolicy;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.Placeholders;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Equations;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The equations of the exit analysis. Their least fixed point starts from "never ends", so
 * recursion that can only leave by throwing is proved.
 */
final class ExitEquations implements Equations<ExitKey, ExitSummary> {
  // A library's throwing helpers are short and shallow. Proving that the rest of it returns would
  // mean reading all of it.
  private static final int MAX_LIBRARY_DEPTH = 3;
  private static final int MAX_LIBRARY_INSTRUCTIONS = 40;

  private final AnalysisContext context;
  private final ClassInfo throwable;

  ExitEquations(AnalysisContext context) {
    this.context = context;
    this.throwable = Objects.requireNonNull(context.program().find("java/lang/Throwable"));
  }

  @Override
  public ExitSummary initial(ExitKey run) {
    return ExitSummary.NEVER;
  }

  @Override
  public ExitSummary evaluate(ExitKey run, Function<ExitKey, ExitSummary> others) {
    if (run.dispatched()) {
      return ofOverriders(run, others);
    }
    MethodInfo method = run.method();
    ExitSummary trusted = trusted(run);
    if (trusted != null) {
      return trusted;
    }
    MethodFlow flow =
        method.isIntrinsic() || !isWorthReading(run) ? null : context.flows().of(method);
    ExitSummary exit =
        flow == null
            ? ExitSummary.UNKNOWN
            : new ExitInterpreter(context, throwable, flow, run, others).walk();
    boolean always =
        !exit.returns()
            && !exit.equals(ExitSummary.NEVER)
            && (run.given() == null || !method.hasReturn());
    return always && Placeholders.promisesResult(method, context.hierarchy())
        ? ExitSummary.UNKNOWN
        : exit;
  }

  /** The run that a call starts; null if it is taken to return without a look. */
  static @Nullable ExitKey started(
      AnalysisContext context,
      MethodFlow flow,
      int index,
      ExitKey.@Nullable AssumedArgument given,
      int callerDepth) {
    MethodInsnNode call = (MethodInsnNode) flow.insn(index);
    MethodInfo callee = context.hierarchy().resolve(call);
    if (callee == null) {
      return null;
    }
    boolean dispatched = Dispatch.isVirtual(call) && callee.isOverridable();
    if (dispatched && flow.soleSource(flow.operand(index, 0)) instanceof TypeInsnNode made) {
      ClassInfo exact = context.program().find(made.desc);
      MethodInfo selected = exact == null ? null : context.hierarchy().select(exact, callee);
      dispatched = selected == null;
      callee = selected == null ? callee : selected;
    }
    int depth = callee.owner().isInput() ? 0 : callerDepth + 1;
    return depth > MAX_LIBRARY_DEPTH ? null : new ExitKey(callee, dispatched, given, depth);
  }

  private ExitSummary ofOverriders(ExitKey run, Function<ExitKey, ExitSummary> others) {
    MethodInfo method = run.method();
    ExitSummary trusted = trusted(run);
    if (trusted != null) {
      return trusted;
    }
    // A library's overridable method that throws is a default, waiting to be overridden.
    if (context.options().world() == World.OPEN
        || method.owner().origin() == ClassOrigin.JDK
        || (method.hasBody() && !isWorthReading(run))
        || !(context.dispatch().implementations(method) instanceof CallTargets.Known known)) {
      return ExitSummary.UNKNOWN;
    }
    ExitSummary exit = ExitSummary.NEVER;
    for (int i = 0; i < known.methods().size() && !exit.returns(); i++) {
      ExitKey body = new ExitKey(known.methods().get(i), false, run.given(), run.libraryDepth());
      exit = exit.or(others.apply(body), context.hierarchy());
    }
    return exit;
  }

  private static boolean isWorthReading(ExitKey run) {
    MethodInfo method = run.method();
    return method.owner().isInput()
        || !method.hasReturn()
        || method.instructionCount() <= MAX_LIBRARY_INSTRUCTIONS;
  }

  /** The exits that a trusted contract promises; null if there is none. */
  private @Nullable ExitSummary trusted(ExitKey run) {
    MethodInfo method = run.method();
    Annotation contract =
        TrustPolicy.trustsOverImplementations(method)
            ? context
                .trust()
                .first(
                    method,
                    annotation ->
                        KnownAnnotation.of(annotation).meansNoReturn()
                            || (run.given() != null
                                && run.given()
                                    .equals(ExitAnnotations.failingCase(annotation, method))))
            : null;
    if (contract == null) {
      return null;
    }
    // Outside the JDK, @TerminatesExecution mostly marks a method that throws, which says less.
    if (KnownAnnotation.TERMINATES_EXECUTION.matches(contract) && method.owner().origin().isJdk()) {
      return ExitSummary.HALTS;
    }
    ClassInfo named =
        KnownAnnotation.ASSERT_METHOD.matches(contract)
            ? context.program().find(ExitAnnotations.exceptionOf(contract).replace('.', '/'))
            : null;
    return ExitSummary.throwing(
        named != null && context.hierarchy().isSubtype(named, throwable.name()) ? named : throwable,
        null);
  }

  @Override
  public ExitSummary combine(ExitKey run, ExitSummary known, ExitSummary evaluated) {
    return known.or(evaluated, context.hierarchy());
  }

  @Override
  public ExitSummary unknown(ExitKey run) {
    context.overBudget(run.method());
    return ExitSummary.UNKNOWN;
  }

  @Override
  public boolean isFinal(ExitSummary exit) {
    return exit.returns();
  }
}
