package dev.stubsmith.infer.nullness;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.nullness.contract.CheckerKnowledge;
import dev.stubsmith.infer.nullness.contract.NullContracts;
import dev.stubsmith.infer.nullness.guard.LibraryGuards;
import dev.stubsmith.infer.nullness.guard.NonNullResults;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.nullness.initialization.ConstructorHelpers;
import dev.stubsmith.infer.nullness.model.CalleeWrites;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.propose.NullableProposals;
import dev.stubsmith.infer.nullness.purity.PureMethods;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The result of the nullness analysis. The proposals come first, since they decide which contracts
 * are worth having; no contract is proved from one.
 */
public final class NullnessFindings implements Findings {
  private final AnalysisContext context;
  private final @Nullable NullableProposals proposals;
  private final SlotQualifiers qualifiers;
  private final NullContracts contracts;
  private final List<Fact> facts = new ArrayList<>();
  private final Map<Claim, Reason> proposed = new HashMap<>();

  NullnessFindings(AnalysisContext context) {
    this.context = context;
    SlotQualifiers declared = new SlotQualifiers(context.contracts());
    LibraryGuards libraries = new LibraryGuards(context);
    ThrowingCalls throwing = new ThrowingCalls(context);
    CalleeWrites writes = new CalleeWrites(context);
    proposals =
        context.options().isFor("nullness")
            ? new NullableProposals(context, declared, libraries, throwing)
            : null;
    qualifiers = proposals == null ? declared : declared.with(proposals.qualifiers());
    contracts =
        new NullContracts(
            new CheckerKnowledge(
                context,
                qualifiers,
                writes,
                throwing,
                new PureMethods(context, writes, throwing),
                libraries,
                new NonNullResults(context, libraries),
                new ConstructorHelpers(context)));
    facts.addAll(contracts.facts());
    if (proposals != null) {
      addProposals(proposals);
    }
  }

  private void addProposals(NullableProposals from) {
    from.qualifiers()
        .forEach(
            (slot, qualifier) -> {
              if (slot.isInSource()) {
                // Plain @Nullable is what more tools and readers know, so it stays wherever it is
                // enough.
                boolean plain =
                    slot instanceof NullSlot.FieldSlot place
                        && !contracts.reliesOnMonotonic(place.field());
                Claim claim = claimOn(slot, plain ? NullQualifier.NULLABLE : qualifier);
                Reason reason = from.reason(slot);
                proposed.put(claim, reason);
                proposed.put(claimOn(slot, qualifier), reason);
                proposed.put(claimOn(slot, NullQualifier.NULLABLE), reason);
                facts.add(
                    new Fact(
                        claim,
                        reason,
                        Fact.Standing.PROPOSAL,
                        from.partnerOf(slot).map(other -> claimOn(other, qualifier)).stream()
                            .toList()));
              }
            });
  }

  private static Claim claimOn(NullSlot slot, NullQualifier qualifier) {
    return new Claim(slot.member(), slot.target(), qualifier.annotation());
  }

  @Override
  public List<Fact> facts() {
    return facts;
  }

  @Override
  public List<Obstacle> obstacles(Member member) {
    MethodInfo method = context.program().method(member);
    FieldInfo field = context.program().field(member);
    List<Obstacle> found =
        new ArrayList<>(method == null ? List.of() : contracts.obstacles(method));
    List<NullSlot> slots =
        new ArrayList<>(field == null ? List.of() : List.of(new NullSlot.FieldSlot(field)));
    if (method != null) {
      slots.add(NullSlot.MethodSlot.resultOf(method));
      IntStream.range(method.argumentOf(1), method.argumentTypes().size())
          .forEach(argument -> slots.add(new NullSlot.MethodSlot(method, argument)));
    }
    for (NullSlot slot : slots) {
      if (proposals != null) {
        proposals
            .obstacle(slot)
            .ifPresent(
                reason ->
                    found.add(
                        new Obstacle(
                            "@Nullable" + (method == null ? "" : " on " + slot.target().label()),
                            reason)));
      }
    }
    return found;
  }

  @Override
  public Optional<Verdict> judge(Claim claim) {
    ClassInfo owner = context.program().classOf(claim.member());
    MethodInfo method = context.program().method(claim.member());
    if (owner != null && owner.isInput() && NullQualifier.of(claim.annotation()).allowsNull()) {
      return judgeProposal(claim, method);
    }
    return method == null ? Optional.empty() : contracts.judge(method, claim);
  }

  /** One in the source is the authors' own by now, and the checker's to verify. */
  private Optional<Verdict> judgeProposal(Claim claim, @Nullable MethodInfo method) {
    Reason evidence = proposed.get(claim);
    if (evidence != null) {
      return Optional.of(new Verdict(VerdictKind.HOLDS, evidence));
    }
    FieldInfo field = context.program().field(claim.member());
    List<DeclaredAnnotation> written =
        method != null
            ? context.contracts().on(method)
            : field != null ? context.contracts().on(field) : List.of();
    Target place = claim.target();
    boolean inSource =
        written.stream()
            .anyMatch(
                declared ->
                    NullQualifier.of(declared.annotation()).allowsNull()
                        && (declared.target().equals(place)
                            || (declared.target().equals(Target.METHOD)
                                && place.equals(Target.RETURN))));
    return proposals == null || inSource
        ? Optional.empty()
        : Optional.of(
            new Verdict(
                VerdictKind.UNPROVED,
                Reason.of("no null is seen to get there that the code is prepared for")));
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    MethodInfo method = context.program().method(fact.member());
    if (NullQualifier.of(fact.annotation()).allowsNull()) {
      return promise.target().equals(fact.target())
          && NullQualifier.of(promise.annotation()).allowsNull();
    }
    return promise.equals(fact)
        || (PureMethods.saysDeterministic(promise.annotation())
            && PureMethods.saysDeterministic(fact.annotation()))
        || (method != null && contracts.implies(method, promise.annotation(), fact.annotation()));
  }
}
