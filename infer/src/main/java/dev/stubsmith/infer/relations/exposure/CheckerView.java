package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectFindings;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.exits.ExitFindings;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What CF's type rules would see of a program, with and without Stubsmith. Safe for several
 * threads.
 */
final class CheckerView {
  private final AnalysisContext context;
  private final HoudiniSearch search;
  private final Set<Bound> qualifiers;
  private final EffectFindings effects;
  private final ExitFindings exits;
  private final Map<Premise, List<Claim>> claims = new ConcurrentHashMap<>();

  /** {@code qualifiers} are the inferred bounds that would be written as CF's annotations. */
  CheckerView(AnalysisContext context, HoudiniSearch search, Set<Bound> qualifiers) {
    this.context = context;
    this.search = search;
    this.qualifiers = qualifiers;
    effects = context.findings(new EffectsAnalysis());
    exits = context.findings(new ExitsAnalysis());
  }

  boolean isRelational() {
    return search.isRelational();
  }

  /** Whether CF may know what an assumption with this premise says. */
  boolean sees(@Nullable Premise premise) {
    return !(premise instanceof Bound bound)
        || qualifiers.contains(bound)
        || search.table().isWritten(bound);
  }

  /** Whether only an annotation that Stubsmith writes tells CF of a premise. */
  boolean isNew(Premise premise) {
    return premise instanceof Bound bound
        ? qualifiers.contains(bound)
        : !claimsFor(premise).isEmpty();
  }

  /** The new claims of the other analyses that state a premise. */
  List<Claim> claimsFor(Premise premise) {
    return claims.computeIfAbsent(
        premise,
        unused -> {
          List<Fact> facts =
              // A fact about a method that has a bound already corrects that bound, and must stay.
              premise instanceof Premise.FieldUnchanged frame
                      && !context.hasStockBound(frame.callee())
                  ? effects.factsAbout(frame.callee())
                  : premise instanceof Premise.NeverReturns stop
                      ? exits.factsAbout(stop.callee())
                      : List.of();
          return facts.stream().filter(Fact::isNew).map(Fact::claim).toList();
        });
  }

  /** The inferred qualifiers that could bear on a method, without analysing it. */
  List<Premise> premisesIn(MethodInfo method) {
    Set<Object> used = new HashSet<>(Set.of(method));
    List<Premise> premises = new ArrayList<>();
    for (AbstractInsnNode insn : method.body().instructions) {
      if (insn instanceof FieldInsnNode access) {
        Optional.ofNullable(context.hierarchy().resolve(access)).ifPresent(used::add);
      } else if (insn instanceof MethodInsnNode call) {
        Optional.ofNullable(context.hierarchy().resolve(call)).ifPresent(used::add);
      }
    }
    qualifiers.stream()
        .filter(bound -> used.contains(bound.slot().declaration()))
        .forEach(premises::add);
    return premises;
  }

  /** Whether the goal is there without Stubsmith's annotations. */
  boolean warnsOf(IntegerOp.Assertion goal) {
    return goal.bound() == null || search.table().isWritten(goal.bound());
  }

  /**
   * Whether CF may keep a field's refinement over a call that writes the field: it forgets nothing
   * at {@code new}, believes the purity that libraries declare, and misses aliases in
   * {@code @SideEffectsOnly}.
   */
  boolean mayOverlookWrites(MethodInfo callee) {
    return callee.isConstructor()
        || (!isRelational() && isNew(new Premise.FieldUnchanged(callee)))
        || context.hasStockBound(callee);
  }
}
