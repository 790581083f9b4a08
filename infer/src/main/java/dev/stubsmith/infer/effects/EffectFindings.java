package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.solve.WriteBounds;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.tree.MethodInsnNode;

/** The result of the side-effect (mod) analysis: an upper bound on what each method writes. */
public final class EffectFindings implements Findings {
  private final AnalysisContext context;
  private final WriteBounds bounds;
  private final WritesFieldsEntries entries;
  private final SideEffectsOnlyExpressions expressions;
  private final EffectSubsumption subsumption;
  private final BrokenContracts brokenContracts;
  private final Map<MethodInfo, EffectAnnotationResult> annotations = new ConcurrentHashMap<>();

  EffectFindings(AnalysisContext context) {
    this.context = context;
    TrustedEffects trusted = new TrustedEffects(context);
    bounds = new WriteBounds(context, trusted, context.subjects());
    entries = new WritesFieldsEntries(context);
    expressions = new SideEffectsOnlyExpressions(context, entries);
    subsumption = new EffectSubsumption(context, entries);
    brokenContracts = new BrokenContracts(context, trusted, bounds, subsumption);
  }

  /** Whether a call in the inputs may assign a field of any object. Safe for several threads. */
  public boolean mayWrite(MethodInsnNode call, FieldInfo field) {
    Hierarchy hierarchy = context.hierarchy();
    MethodInfo callee = hierarchy.resolve(call);
    EffectSummary bound =
        callee == null
            ? null
            : bounds.find(callee.owner().isInput() ? callee : hierarchy.unbridged(callee));
    if (callee == null
        || bound == null
        || bound.unknown() != null
        || brokenContracts.isBroken(callee)) {
      return true;
    }
    // A constructor's bound leaves out the object that it builds, which the caller may be holding.
    boolean beingBuilt =
        callee.isConstructor()
            && (hierarchy.isSubtype(callee.owner(), field.owner().name())
                || (callee.owner().isInput() && hierarchy.isSubtype(field.owner(), call.owner)));
    for (HeapCell cell : bound.writes().keySet()) {
      if (entries.rules().mayChange(cell.location(), field)) {
        return true;
      }
    }
    return beingBuilt;
  }

  /**
   * Whether one of {@link AnalysisContext#subjects} is proved to write nothing. Safe for several
   * threads.
   */
  public boolean writesNothing(MethodInfo method) {
    EffectSummary bound = bounds.find(method);
    return bound != null && bound.unknown() == null && bound.writes().isEmpty();
  }

  @Override
  public List<Fact> facts() {
    return context.collect(context.subjects(), this::factsAbout);
  }

  /** The facts about one of {@link AnalysisContext#subjects}. */
  public List<Fact> factsAbout(MethodInfo method) {
    if (!(annotationFor(method) instanceof EffectAnnotationResult.Expressed expressed)) {
      return List.of();
    }
    boolean isNew = isNew(method, expressed.annotation());
    if (!method.owner().isInput() && (!isNew || brokenContracts.isBroken(method))) {
      return List.of();
    }
    Claim claim = new Claim(method.member(), Target.METHOD, expressed.annotation());
    return List.of(
        new Fact(
            claim,
            EffectReasons.of(Objects.requireNonNull(bounds.find(method))),
            isNew ? Fact.Standing.PROVED : Fact.Standing.DECLARED,
            List.of()));
  }

  private EffectAnnotationResult annotationFor(MethodInfo method) {
    return annotations.computeIfAbsent(method, key -> express(method, context.options().dialect()));
  }

  private EffectAnnotationResult express(MethodInfo method, Dialect dialect) {
    EffectSummary bound = bounds.find(method);
    if (bound == null) {
      return new EffectAnnotationResult.Withheld(Reason.of("nothing in the inputs calls it"));
    }
    if (bound.unknown() != null) {
      return new EffectAnnotationResult.Withheld(bound.unknown().reason());
    }
    if (bound.writes().isEmpty()) {
      return new EffectAnnotationResult.Expressed(
          Annotation.of(KnownAnnotation.SIDE_EFFECT_FREE.type()));
    }
    return dialect == Dialect.NATIVE
        ? entries.express(method, bound)
        : expressions.express(method, bound);
  }

  /** An overrider keeps what it inherits, unless its own annotation says strictly more. */
  private boolean isNew(MethodInfo method, Annotation annotation) {
    if (!declaredOn(method).isEmpty()) {
      return false;
    }
    for (MethodInfo parent : context.hierarchy().overridden(method)) {
      for (Annotation inherited : declaredOn(parent)) {
        if (!subsumption.isWithin(annotation, method, inherited, parent)
            || subsumption.isWithin(inherited, parent, annotation, method)) {
          return false;
        }
      }
      if (annotationFor(parent) instanceof EffectAnnotationResult.Expressed proposed
          && !subsumption.isWithin(annotation, method, proposed.annotation(), parent)) {
        return false;
      }
    }
    return true;
  }

  /** The bounds that a checker sees without our help. */
  private List<Annotation> declaredOn(MethodInfo method) {
    return context.annotationsSeenOn(method).stream()
        .filter(seen -> KnownAnnotation.of(seen).boundsWrites())
        .toList();
  }

  @Override
  public List<Obstacle> obstacles(Member member) {
    MethodInfo method = context.program().method(member);
    String name =
        context.options().dialect() == Dialect.NATIVE ? "@WritesFields" : "@SideEffectsOnly";
    return method != null
            && annotationFor(method) instanceof EffectAnnotationResult.Withheld withheld
        ? List.of(new Obstacle(name + " or @SideEffectFree", withheld.reason()))
        : List.of();
  }

  @Override
  public Optional<Verdict> judge(Claim claim) {
    MethodInfo method = context.program().method(claim.member());
    return method == null || !KnownAnnotation.of(claim.annotation()).boundsWrites()
        ? Optional.empty()
        : Optional.of(new EffectVerifier(bounds, subsumption).judge(method, claim.annotation()));
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    MethodInfo method = context.program().method(fact.member());
    if (method == null
        || !KnownAnnotation.of(promise.annotation()).boundsWrites()
        || !KnownAnnotation.of(fact.annotation()).boundsWrites()) {
      return false;
    }
    // The promise is compared with the fact as its own dialect would put it.
    Dialect dialect =
        KnownAnnotation.SIDE_EFFECTS_ONLY.matches(promise.annotation())
            ? Dialect.STOCK
            : Dialect.NATIVE;
    return !(express(method, dialect) instanceof EffectAnnotationResult.Expressed best)
        || subsumption.isWithin(promise.annotation(), method, best.annotation(), method);
  }

  @Override
  public List<String> warnings() {
    return brokenContracts.warnings();
  }
}
