package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.effects.solve.Bounds;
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
    for (Cell cell : bound.writes().keySet()) {
      if (entries.mayChange(cell.location(), field)) {
        return true;
      }
    }
    return beingBuilt;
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
            EffectReasons.of(Objects.requireNonNull(bounds.find(method))),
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
      return new Wording.Withheld(bound.unknown().reason());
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
    return method == null || !EffectAnnotations.isBound(claim.annotation())
        ? Optional.empty()
        : Optional.of(new EffectJudge(bounds, promises).judge(method, claim.annotation()));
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
