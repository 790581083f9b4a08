package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.effects.solve.Bounds;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.tree.MethodInsnNode;

/** What each method may write. */
public final class Effects implements Findings {
  private final Context context;
  private final Bounds bounds;
  private final Entries entries;
  private final Expressions expressions;
  private final Promises promises;
  private final BrokenContracts brokenContracts;
  private final Map<MethodInfo, Wording> wordings = new ConcurrentHashMap<>();

  Effects(Context context) {
    this.context = context;
    TrustedEffects trusted = new TrustedEffects(context);
    bounds = new Bounds(context, trusted, context.subjects());
    entries = new Entries(context);
    expressions = new Expressions(context, entries);
    promises = new Promises(context, entries);
    brokenContracts = new BrokenContracts(context, trusted, bounds, promises);
  }

  /** Whether a call in the inputs may assign a field of any object. Safe for several threads. */
  public boolean mayWrite(MethodInsnNode call, FieldInfo field) {
    Hierarchy hierarchy = context.hierarchy();
    MethodInfo callee = hierarchy.resolve(call);
    Summary bound =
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
    return beingBuilt
        || bound.writes().keySet().stream()
            .anyMatch(cell -> entries.mayChange(cell.location(), field));
  }

  @Override
  public List<Fact> facts() {
    return context.collect(context.subjects(), this::factsAbout);
  }

  /** The facts about one of {@link Context#subjects}. */
  public List<Fact> factsAbout(MethodInfo method) {
    if (!(wording(method) instanceof Wording.Said said)) {
      return List.of();
    }
    boolean isNew = isNew(method, said.annotation());
    if (!method.owner().isInput() && (!isNew || brokenContracts.isBroken(method))) {
      return List.of();
    }
    Claim claim = new Claim(method.member(), Target.METHOD, said.annotation());
    return List.of(
        new Fact(
            claim,
            reason(Objects.requireNonNull(bounds.find(method))),
            isNew ? Fact.Standing.PROPOSED : Fact.Standing.DECLARED,
            List.of()));
  }

  private Wording wording(MethodInfo method) {
    return wordings.computeIfAbsent(method, key -> word(method, context.options().dialect()));
  }

  private Wording word(MethodInfo method, Dialect dialect) {
    Summary bound = bounds.find(method);
    if (bound == null) {
      return new Wording.Withheld(Reason.of("nothing in the inputs calls it"));
    }
    if (bound.unknown() != null) {
      return new Wording.Withheld(Reason.of(bound.unknown().summary(), bound.unknown().steps()));
    }
    if (bound.writes().isEmpty()) {
      return new Wording.Said(Annotation.of(EffectAnnotations.SIDE_EFFECT_FREE));
    }
    return dialect == Dialect.NATIVE
        ? entries.word(method, bound)
        : expressions.word(method, bound);
  }

  /** An overrider keeps what it inherits, unless its own annotation says strictly more. */
  private boolean isNew(MethodInfo method, Annotation annotation) {
    if (!declaredOn(method).isEmpty()) {
      return false;
    }
    for (MethodInfo parent : context.hierarchy().overridden(method)) {
      for (Annotation inherited : declaredOn(parent)) {
        if (!promises.isWithin(annotation, method, inherited, parent)
            || promises.isWithin(inherited, parent, annotation, method)) {
          return false;
        }
      }
      if (wording(parent) instanceof Wording.Said proposed
          && !promises.isWithin(annotation, method, proposed.annotation(), parent)) {
        return false;
      }
    }
    return true;
  }

  /** The bounds that a checker sees without our help. */
  private List<Annotation> declaredOn(MethodInfo method) {
    return context.annotationsSeenOn(method).stream().filter(EffectAnnotations::isBound).toList();
  }

  private static Reason reason(Summary bound) {
    Map<Location, Trail> trails = new LinkedHashMap<>();
    bound.writes().forEach((cell, trail) -> trails.putIfAbsent(cell.location(), trail));
    String summary =
        trails.isEmpty()
            ? "writes nothing that existed before the call"
            : trails.values().iterator().next().summary();
    if (trails.size() > 1) {
      summary += " (and " + (trails.size() - 1) + " more)";
    }
    List<List<Step>> chains =
        trails.values().stream().map(Trail::steps).filter(chain -> !chain.isEmpty()).toList();
    return new Reason(
        summary, chains, bound.contracts().stream().map(MethodInfo::toString).sorted().toList());
  }

  @Override
  public List<Obstacle> obstacles(Member member) {
    MethodInfo method = context.program().method(member);
    String name =
        context.options().dialect() == Dialect.NATIVE ? "@WritesFields" : "@SideEffectsOnly";
    return method != null && wording(method) instanceof Wording.Withheld withheld
        ? List.of(new Obstacle(name + " or @SideEffectFree", withheld.reason()))
        : List.of();
  }

  @Override
  public Optional<Verdict> judge(Claim claim) {
    MethodInfo method = context.program().method(claim.member());
    Annotation promise = claim.annotation();
    if (method == null || !EffectAnnotations.isBound(promise)) {
      return Optional.empty();
    }
    if (!promises.isUnderstood(promise, method)) {
      return Optional.of(
          new Verdict(
              Verdict.Outcome.UNPROVED,
              Reason.of("only expressions made of this, #N and fields can be checked")));
    }
    Summary bound = bounds.of(method);
    Trail unknown = bound.unknown();
    Map.Entry<Cell, Trail> breach =
        promises.firstUncovered(
            promise, method, unknown == null ? bound : bounds.visibleWrites(method));
    if (breach != null) {
      boolean undecided =
          promise.type().equals(EffectAnnotations.SIDE_EFFECTS_ONLY) && !isPrecise(breach.getKey());
      return Optional.of(
          new Verdict(
              undecided ? Verdict.Outcome.UNPROVED : Verdict.Outcome.BROKEN,
              Reason.of(breach.getValue().summary(), breach.getValue().steps())));
    }
    return Optional.of(
        unknown == null
            ? new Verdict(Verdict.Outcome.HOLDS, reason(bound))
            : new Verdict(Verdict.Outcome.UNPROVED, Reason.of(unknown.summary(), unknown.steps())));
  }

  private static boolean isPrecise(Cell cell) {
    return Expressions.pathOf(cell) != null
        && !(cell.object() instanceof Ref.Reached path && path.deep());
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    MethodInfo method = context.program().method(fact.member());
    if (method == null
        || !EffectAnnotations.isBound(promise.annotation())
        || !EffectAnnotations.isBound(fact.annotation())) {
      return false;
    }
    // The promise is compared with the fact as its own dialect would put it.
    Dialect dialect =
        promise.annotation().type().equals(EffectAnnotations.SIDE_EFFECTS_ONLY)
            ? Dialect.STOCK
            : Dialect.NATIVE;
    return !(word(method, dialect) instanceof Wording.Said best)
        || promises.isWithin(promise.annotation(), method, best.annotation(), method);
  }

  @Override
  public List<String> warnings() {
    return brokenContracts.warnings();
  }
}
