package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import dev.stubsmith.infer.program.Targets;
import dev.stubsmith.infer.solver.Equations;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Starts from "never ends", so that recursion which can only leave by throwing is proved. */
final class ExitEquations implements Equations<Run, Exit> {
  // A library's throwing helpers are short and shallow. Proving that the rest of it returns would
  // mean reading all of it.
  private static final int MAX_LIBRARY_DEPTH = 3;
  private static final int MAX_LIBRARY_INSTRUCTIONS = 40;

  private final Context context;
  private final ClassInfo throwable;

  ExitEquations(Context context) {
    this.context = context;
    this.throwable = Objects.requireNonNull(context.program().find("java/lang/Throwable"));
  }

  @Override
  public Exit initial(Run run) {
    return Exit.NEVER;
  }

  @Override
  public Exit evaluate(Run run, Function<Run, Exit> others) {
    if (run.dispatched()) {
      return ofOverriders(run, others);
    }
    MethodInfo method = run.method();
    Exit trusted = trusted(run);
    if (trusted != null) {
      return trusted;
    }
    Flow flow = method.isIntrinsic() || !isWorthReading(run) ? null : context.flows().of(method);
    return flow == null ? Exit.UNKNOWN : new ExitWalk(context, throwable, flow, run, others).walk();
  }

  /** The run that a call starts; null if it is taken to return without a look. */
  static @Nullable Run started(
      Context context, Flow flow, int index, Run.@Nullable Given given, int callerDepth) {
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
    return depth > MAX_LIBRARY_DEPTH ? null : new Run(callee, dispatched, given, depth);
  }

  private Exit ofOverriders(Run run, Function<Run, Exit> others) {
    MethodInfo method = run.method();
    Exit trusted = trusted(run);
    if (trusted != null) {
      return trusted;
    }
    // A library's overridable method that throws is a default, waiting to be overridden.
    if (context.options().world() == World.OPEN
        || method.owner().origin() == Origin.JDK
        || (method.hasBody() && !isWorthReading(run))
        || !(context.dispatch().implementations(method) instanceof Targets.Known known)) {
      return Exit.UNKNOWN;
    }
    Exit exit = Exit.NEVER;
    for (int i = 0; i < known.methods().size() && !exit.returns(); i++) {
      Run body = new Run(known.methods().get(i), false, run.given(), run.libraryDepth());
      exit = exit.or(others.apply(body), context.hierarchy());
    }
    return exit;
  }

  private static boolean isWorthReading(Run run) {
    MethodInfo method = run.method();
    return method.owner().isInput()
        || !method.hasReturn()
        || method.instructionCount() <= MAX_LIBRARY_INSTRUCTIONS;
  }

  /** The project's own annotations are never trusted: they are what a drift check must test. */
  private @Nullable Exit trusted(Run run) {
    MethodInfo method = run.method();
    if (method.owner().origin() == Origin.PROJECT && !method.has(Opcodes.ACC_NATIVE)) {
      return null;
    }
    for (Declared declared : context.contracts().on(method)) {
      Annotation annotation = declared.annotation();
      if (annotation.type().equals(ExitAnnotations.THROWS)) {
        return Exit.throwing(throwable, null);
      }
      if (annotation.type().equals(ExitAnnotations.TERMINATES)) {
        // Outside the JDK this mostly marks a method that throws, which is the weaker statement.
        return method.owner().origin().isJdk() ? Exit.HALTS : Exit.throwing(throwable, null);
      }
      if (run.given() != null
          && run.given().equals(ExitAnnotations.failingCase(annotation, method))) {
        ClassInfo named =
            context.program().find(ExitAnnotations.exceptionOf(annotation).replace('.', '/'));
        return Exit.throwing(
            named != null && context.hierarchy().isSubtype(named, throwable.name())
                ? named
                : throwable,
            null);
      }
    }
    return null;
  }

  @Override
  public Exit combine(Run run, Exit known, Exit evaluated) {
    return known.or(evaluated, context.hierarchy());
  }

  @Override
  public Exit unknown(Run run) {
    context.overBudget(run.method());
    return Exit.UNKNOWN;
  }

  @Override
  public boolean isFinal(Exit exit) {
    return exit.returns();
  }
}
