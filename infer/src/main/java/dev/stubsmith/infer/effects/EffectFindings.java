package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.effects.contract.BytecodeEntryRules;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.solve.WriteBounds;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The result of the side-effect (mod) analysis: an upper bound on what each method writes. */
public final class EffectFindings implements Findings {
  private final AnalysisContext context;
  private final List<MethodInfo> subjects;
  private final WriteBounds bounds;
  private final WritesFieldsEntries entries;
  private final SideEffectsOnlyExpressions expressions;
  private final EffectSubsumption subsumption;
  private final StaleReads staleReads;
  private final ExpressionChanges changes;
  private final Map<MethodInfo, Boolean> declaresBound = new ConcurrentHashMap<>();
  private final boolean projectDeclaresBounds;
  private final boolean looksUpKeys;

  private final Map<MethodInfo, EffectAnnotationResult> annotations = new ConcurrentHashMap<>();

  EffectFindings(AnalysisContext context) {
    this.context = context;
    TrustedEffects trusted = new TrustedEffects(context);
    subjects =
        Stream.concat(context.subjects().stream(), overriddenWithDeclaredBounds())
            .distinct()
            .toList();
    bounds = new WriteBounds(context, trusted, subjects);
    entries = new WritesFieldsEntries(context);
    changes = new ExpressionChanges(context, entries.rules());
    expressions =
        new SideEffectsOnlyExpressions(
            context, new AliasCheck(context, entries, changes, this::mayBeTakenAsPure));
    subsumption = new EffectSubsumption(context, entries);
    staleReads = new StaleReads(context, this);
    looksUpKeys = !context.uses().calleesNamed("containsKey").isEmpty();
    projectDeclaresBounds =
        subjects.stream()
            .anyMatch(
                method ->
                    method.owner().origin() == ClassOrigin.PROJECT
                        && !declaredOn(method).isEmpty());
  }

  /**
   * The library methods whose declared bound an overrider in the project inherits, and may break.
   */
  private Stream<MethodInfo> overriddenWithDeclaredBounds() {
    return context.program().inputMethods().stream()
        .filter(
            method -> method.owner().origin() == ClassOrigin.PROJECT && !method.owner().isLambda())
        .flatMap(method -> context.hierarchy().overridden(method).stream())
        .distinct()
        .filter(parent -> !parent.owner().isInput() && !declaredOn(parent).isEmpty())
        .sorted();
  }

  /** Whether a call in the inputs may assign a field of any object. Safe for several threads. */
  public boolean mayWrite(MethodInsnNode call, FieldInfo field) {
    Hierarchy hierarchy = context.hierarchy();
    MethodInfo callee = hierarchy.resolve(call);
    // A constructor's bound leaves out the object that it builds, which the caller may be holding.
    boolean beingBuilt =
        callee != null
            && callee.isConstructor()
            && (hierarchy.isSubtype(callee.owner(), field.owner().name())
                || (callee.owner().isInput() && hierarchy.isSubtype(field.owner(), call.owner)));
    return beingBuilt || mayWrite(boundOf(call), field);
  }

  /** Null if the callee is missing. */
  @Nullable EffectSummary boundOf(MethodInsnNode call) {
    MethodInfo callee = context.hierarchy().resolve(call);
    return callee == null
        ? null
        : bounds.find(callee.owner().isInput() ? callee : context.hierarchy().unbridged(callee));
  }

  /** The same for any call. A string concatenation writes by way of {@code toString}. */
  @Nullable EffectSummary boundAt(AbstractInsnNode insn) {
    if (insn instanceof MethodInsnNode call) {
      return boundOf(call);
    }
    MethodInfo printing =
        Objects.requireNonNull(context.program().find(Hierarchy.OBJECT)).methods("toString").get(0);
    return Stream.of(Type.getArgumentTypes(((InvokeDynamicInsnNode) insn).desc))
            .anyMatch(PointsToSet::tracks)
        ? Objects.requireNonNullElse(bounds.find(printing), EffectSummary.NOTHING)
        : EffectSummary.NOTHING;
  }

  ExpressionChanges changes() {
    return changes;
  }

  private boolean mayWrite(@Nullable EffectSummary bound, FieldInfo field) {
    if (bound == null || bound.unknown() != null) {
      return true;
    }
    for (HeapCell cell : bound.writes().keySet()) {
      if (entries.rules().mayChange(cell.location(), field)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether a project method is seen to change an expression although it is annotated to write
   * nothing.
   */
  boolean deniesChange(MethodInfo method, RefinedExpression expression) {
    EffectSummary bound =
        method.owner().origin() == ClassOrigin.PROJECT ? bounds.find(method) : null;
    return bound != null
        && bound.unknown() == null
        && changes.mayChange(bound, expression)
        && declaredOn(method).stream()
            .anyMatch(declared -> KnownAnnotation.of(declared).meansNoWrites());
  }

  private boolean mayBeTakenAsPure(MethodInfo method) {
    EffectSummary bound = bounds.find(method);
    return (bound != null && bound.unknown() == null && bound.writes().isEmpty())
        || declaredOn(method).stream()
            .anyMatch(declared -> KnownAnnotation.of(declared).meansNoWrites());
  }

  /** The callers that an annotation would lead into a hole of the stock checker. */
  public StaleReads staleReads() {
    return staleReads;
  }

  /**
   * Whether one of {@link AnalysisContext#subjects} is proved to write nothing. Safe for several
   * threads.
   */
  public boolean writesNothing(MethodInfo method) {
    EffectSummary bound = bounds.find(method);
    return bound != null && bound.unknown() == null && bound.writes().isEmpty();
  }

  /** Whether a checker may be told that, as {@code @Pure} tells it. Safe for several threads. */
  public boolean mayBeMarkedSideEffectFree(MethodInfo method) {
    return annotationFor(method) instanceof EffectAnnotationResult.Expressed expressed
        && KnownAnnotation.SIDE_EFFECT_FREE.matches(expressed.annotation());
  }

  @Override
  public List<Fact> facts() {
    return context.collect(subjects, this::factsAbout);
  }

  /** The facts about one of {@link AnalysisContext#subjects}. */
  public List<Fact> factsAbout(MethodInfo method) {
    if (!method.owner().isInput() && hasDeclaredBound(method)) {
      EffectSummary bound = bounds.find(method);
      // A checker matches a declared bound by syntax, and so misses an array under another name.
      if (bound != null
          && (callsBackAndWrites(bound)
              || bound.writes().keySet().stream()
                  .anyMatch(cell -> cell.location() instanceof HeapLocation.ArrayElements))) {
        return context.options().dialect() == Dialect.NATIVE
            ? List.of(correction(method, bound))
            : List.of();
      }
    }
    if (!(annotationFor(method) instanceof EffectAnnotationResult.Expressed expressed)) {
      return List.of();
    }
    boolean isNew = isNew(method, expressed.annotation());
    if (!method.owner().isInput() && !isNew) {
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

  boolean hasDeclaredBound(MethodInfo method) {
    return declaresBound.computeIfAbsent(
        method,
        key ->
            !declaredOn(method).isEmpty()
                || context.hierarchy().overridden(method).stream()
                    .anyMatch(parent -> !declaredOn(parent).isEmpty()));
  }

  /**
   * Whether a library method's bound holds more than the library's state and its arguments' own.
   */
  private static boolean callsBackAndWrites(EffectSummary bound) {
    return bound.unknown() != null
        || bound.writes().keySet().stream()
            .anyMatch(
                cell ->
                    cell.object() == AbstractObject.Any.OBJECT
                        && !(BytecodeEntryRules.isJdks(cell.location())
                            && !(cell.location() instanceof HeapLocation.FieldLocation)));
  }

  /**
   * A checker keeps refinements across a library method with a declared bound, whatever it calls
   * back. This list tells Stubsmith's checkers which of them they must not carry any further.
   */
  private Fact correction(MethodInfo method, EffectSummary bound) {
    Annotation list =
        annotationFor(method) instanceof EffectAnnotationResult.Expressed expressed
            ? expressed.annotation()
            : Annotation.of(KnownAnnotation.WRITES_FIELDS.type(), List.of("java.lang.Object.*"));
    Reason reason = bound.unknown() == null ? EffectReasons.of(bound) : bound.unknown().reason();
    return new Fact(
        new Claim(method.member(), Target.METHOD, list), reason, Fact.Standing.PROVED, List.of());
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
    // What a checker is told already, ours cannot make worse.
    boolean isNews = !hasDeclaredBound(method);
    Reason hazard = isNews ? hazardOfAnyBound(method, bound, dialect) : null;
    if (hazard != null) {
      return new EffectAnnotationResult.Withheld(hazard);
    }
    // Stubsmith's checkers look for stale refinements themselves, but only at a @WritesFields.
    boolean stockSpelling = bound.writes().isEmpty() || dialect == Dialect.STOCK;
    Reason misled =
        isNews && stockSpelling && !method.isConstructor()
            ? staleReads.misledByBound(method, bound)
            : null;
    if (dialect == Dialect.NATIVE && (misled != null || !bound.writes().isEmpty())) {
      return entries.express(method, bound);
    } else if (misled != null) {
      return new EffectAnnotationResult.Withheld(misled);
    }
    return bound.writes().isEmpty()
        ? new EffectAnnotationResult.Expressed(
            Annotation.of(KnownAnnotation.SIDE_EFFECT_FREE.type()))
        : expressions.express(method, bound);
  }

  /** A caller that a bound on the method would mislead, however it is spelt. */
  private @Nullable Reason hazardOfAnyBound(
      MethodInfo method, EffectSummary bound, Dialect dialect) {
    if (method.isConstructor()) {
      return staleReads.misledByDelegation(method);
    }
    Reason denied =
        dialect == Dialect.NATIVE && projectDeclaresBounds
            ? staleReads.misledByFalseAnnotation(method, bound)
            : null;
    return denied == null && looksUpKeys ? new StaleKeys(context, this).misledBy(method) : denied;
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
    if (KnownAnnotation.PURE.matches(fact.annotation())) {
      return KnownAnnotation.PURE.matches(promise.annotation());
    }
    // The promise is compared with the fact as its own dialect would put it.
    Dialect dialect =
        KnownAnnotation.SIDE_EFFECTS_ONLY.matches(promise.annotation())
            ? Dialect.STOCK
            : Dialect.NATIVE;
    return !(express(method, dialect) instanceof EffectAnnotationResult.Expressed best)
        || subsumption.isWithin(promise.annotation(), method, best.annotation(), method);
  }

  /** The entries of trusted files, such as packs, that the project's callbacks make false. */
  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (MethodInfo method :
        context.options().trust().isEmpty() ? List.<MethodInfo>of() : subjects) {
      EffectSummary bound = method.owner().isInput() ? null : bounds.find(method);
      for (Annotation entry : context.trust().from(AnnotationSource.TRUST_FILE, method)) {
        if (bound != null
            && KnownAnnotation.of(entry).boundsWrites()
            && callsBackAndWrites(bound)) {
          Verdict verdict = new EffectVerifier(bounds, subsumption).judge(method, entry);
          if (verdict.outcome() != Verdict.VerdictKind.HOLDS) {
            String state =
                verdict.outcome() == Verdict.VerdictKind.BROKEN ? " is false" : " may be false";
            warnings.add(
                "the trusted "
                    + entry
                    + " of "
                    + method
                    + state
                    + " in this project: "
                    + verdict.reason().summary());
          }
        }
      }
    }
    return warnings;
  }
}
