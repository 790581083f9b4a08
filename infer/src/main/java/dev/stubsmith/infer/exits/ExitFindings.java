package dev.stubsmith.infer.exits;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.exits.ExitKey.AssumedArgument;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.Placeholders;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.WorklistSolver;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The result of the exit analysis: which methods never return, always or for one value of a boolean
 * argument.
 */
public final class ExitFindings implements Findings {
  private static final int MAX_CALLS_TO_RETURN = 8;

  private final AnalysisContext context;
  private final List<MethodInfo> subjects;
  private final ExitHazards hazards;
  private final WorklistSolver<ExitKey, ExitSummary> solver;

  ExitFindings(AnalysisContext context) {
    this.context = context;
    subjects = context.subjects();
    hazards = new ExitHazards(context, context.findings(new EffectsAnalysis()));
    List<ExitKey> roots = new ArrayList<>();
    for (MethodInfo method : subjects) {
      roots.add(ExitKey.of(method, null));
      if (!method.isConstructor()) {
        ExitAnnotations.cases(method).forEach(given -> roots.add(ExitKey.of(method, given)));
      }
    }
    solver = context.solve(new ExitEquations(context), roots);
  }

  /** Whether a call in the inputs may return normally. Safe for several threads. */
  public boolean mayReturn(MethodInsnNode call) {
    MethodInfo callee = context.hierarchy().resolve(call);
    ExitSummary exit = callee == null ? null : solver.find(ExitKey.of(callee, null));
    return exit == null || exit.returns();
  }

  /** Whether a call in the inputs may return normally when a boolean argument has this value. */
  public boolean mayReturn(MethodInsnNode call, int argument, boolean value) {
    MethodInfo callee = context.hierarchy().resolve(call);
    ExitSummary exit =
        callee == null
            ? null
            : solver.find(ExitKey.of(callee, new AssumedArgument(argument, value)));
    return mayReturn(call) && (exit == null || exit.returns());
  }

  @Override
  public List<Fact> facts() {
    return context.collect(subjects, this::factsAbout);
  }

  /** The facts about one of {@link AnalysisContext#subjects}. */
  public List<Fact> factsAbout(MethodInfo method) {
    ExitSummary exit = solver.get(ExitKey.of(method, null));
    if (exit.alwaysThrows() || exit.onlyHalts()) {
      if (hazards.ofNoReturn(method, exit) != null) {
        return List.of();
      }
      KnownAnnotation annotation =
          exit.alwaysThrows()
              ? context.options().dialect().spell(KnownAnnotation.THROWS_EXCEPTION)
              : KnownAnnotation.TERMINATES_EXECUTION;
      return List.of(fact(method, Annotation.of(annotation.type()), exit, "never returns"));
    }
    if (exit.returns() && !method.isConstructor()) {
      for (AssumedArgument given : ExitAnnotations.cases(method)) {
        ExitSummary failing = solver.get(ExitKey.of(method, given));
        if (failing.thrown() != null
            && solver
                .get(
                    ExitKey.of(
                        method, new ExitKey.AssumedArgument(given.argument(), !given.value())))
                .returns()
            && hazards.ofAssertion(method, given.argument(), failing.thrown()) == null) {
          Annotation annotation =
              ExitAnnotations.asserting(method, given, nameable(failing.thrown(), method.owner()));
          return List.of(
              fact(method, annotation, failing, "never returns " + describe(method, given)));
        }
      }
    }
    return List.of();
  }

  private Fact fact(MethodInfo method, Annotation annotation, ExitSummary exit, String headline) {
    boolean declared =
        Stream.concat(Stream.of(method), context.hierarchy().overridden(method).stream())
            .flatMap(carrier -> context.annotationsSeenOn(carrier).stream())
            .anyMatch(
                other ->
                    KnownAnnotation.of(other).meansNoReturn()
                        || other.type().equals(annotation.type()));
    Claim claim = new Claim(method.member(), Target.METHOD, annotation);
    return new Fact(
        claim,
        reason(method, exit, headline),
        declared ? Fact.Standing.DECLARED : Fact.Standing.PROVED,
        List.of());
  }

  private static Reason reason(MethodInfo method, ExitSummary exit, String headline) {
    EvidenceChain evidence = exit.evidence();
    if (evidence == null) {
      return new Reason(headline + ", by its contract", List.of(), List.of(method.toString()));
    }
    MethodInfo trusted = evidence.lastCallee();
    return new Reason(
        headline + ": " + evidence.summary(),
        List.of(evidence.steps()),
        trusted == null ? List.of() : List.of(trusted.toString()));
  }

  private static String describe(MethodInfo method, AssumedArgument given) {
    return "when parameter " + method.parameterOf(given.argument()) + " is " + given.value();
  }

  /** The exception's name, or that of the nearest superclass which the annotation can name. */
  private String nameable(ClassInfo exception, ClassInfo from) {
    for (ClassInfo type : context.hierarchy().supertypes(exception)) {
      String name = type.canonicalName();
      boolean nearby =
          type.packageName().equals(from.packageName()) && !type.has(Opcodes.ACC_PRIVATE);
      if (name != null && (nearby || type.has(Opcodes.ACC_PUBLIC))) {
        return name;
      }
    }
    throw new IllegalStateException(exception + " is no Throwable");
  }

  @Override
  public List<Obstacle> obstacles(Member member) {
    MethodInfo method = context.program().method(member);
    ExitSummary exit = method == null ? null : solver.find(ExitKey.of(method, null));
    if (method == null || exit == null) {
      return List.of();
    }
    if (exit.alwaysThrows() || exit.onlyHalts()) {
      return Stream.ofNullable(hazards.ofNoReturn(method, exit))
          .map(hazard -> new Obstacle("@ThrowsException", hazard))
          .toList();
    }
    return List.of(new Obstacle("@ThrowsException", refute(method, exit, "").reason()));
  }

  @Override
  public Optional<Verdict> judge(Claim claim) {
    Annotation annotation = claim.annotation();
    MethodInfo method = context.program().method(claim.member());
    if (method == null
        || !(KnownAnnotation.of(annotation).meansNoReturn()
            || KnownAnnotation.ASSERT_METHOD.matches(annotation))) {
      return Optional.empty();
    }
    AssumedArgument given = ExitAnnotations.failingCase(annotation, method);
    if (given == null && KnownAnnotation.ASSERT_METHOD.matches(annotation)) {
      return Optional.of(
          new Verdict(VerdictKind.BROKEN, Reason.of("it has no such boolean parameter")));
    }
    ExitKey run = ExitKey.of(method, given);
    ExitSummary exit =
        Objects.requireNonNullElseGet(solver.find(run), () -> solver.solve(List.of(run)).get(run));
    String condition = given == null ? "" : " " + describe(method, given);
    if (exit.returns() || exit.equals(ExitSummary.NEVER)) {
      return Optional.of(refute(method, exit, condition));
    }
    Reason reason = reason(method, exit, "never returns" + condition);
    boolean wrongException =
        given != null && exit.thrown() != null && !isNamedBy(exit.thrown(), annotation);
    if (wrongException) {
      return Optional.of(
          new Verdict(
              VerdictKind.UNPROVED,
              new Reason(
                  "it may throw another exception than the one named: " + reason.summary(),
                  reason.chains(),
                  reason.contracts())));
    }
    return Optional.of(new Verdict(VerdictKind.HOLDS, reason));
  }

  private boolean isNamedBy(ClassInfo thrown, Annotation asserts) {
    String suffix = "." + ExitAnnotations.exceptionOf(asserts);
    return context.hierarchy().supertypes(thrown).stream()
        .anyMatch(type -> ("." + type.canonicalName()).endsWith(suffix));
  }

  private Verdict refute(MethodInfo method, ExitSummary exit, String condition) {
    EvidenceChain evidence = exit.evidence();
    if (exit.returns() && evidence != null) {
      List<EvidenceStep> chain = ReturnWitness.to(evidence.site(), context, MAX_CALLS_TO_RETURN);
      return new Verdict(
          VerdictKind.BROKEN,
          Reason.of("may return" + condition + ": " + chain.get(chain.size() - 1), chain));
    }
    if (method.hasBody()
        && (!method.hasReturn() || !method.isOverridable())
        && Placeholders.promisesResult(method, context.hierarchy())) {
      return new Verdict(
          Verdict.VerdictKind.UNPROVED,
          Reason.of("it only throws where a result is due, so a build may replace its body"));
    }
    if (method.isOverridable() && context.options().world() == World.OPEN) {
      return new Verdict(VerdictKind.UNPROVED, Reason.of("an unseen overrider may return"));
    }
    return new Verdict(
        VerdictKind.UNPROVED,
        Reason.of(
            exit.returns() ? "not all of its code can be read" : "it neither returns nor throws"));
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    Annotation promised = promise.annotation();
    MethodInfo method = context.program().method(fact.member());
    if (method != null && KnownAnnotation.ASSERT_METHOD.matches(fact.annotation())) {
      return Objects.equals(
          ExitAnnotations.failingCase(promised, method),
          ExitAnnotations.failingCase(fact.annotation(), method));
    }
    return KnownAnnotation.of(promised).meansNoReturn()
        && KnownAnnotation.of(fact.annotation()).meansNoReturn();
  }
}
