package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Prerequisites;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Marks as proposals the facts that are unproved, or that need one which is. A trusted annotation
 * cannot be a proposal: it does without a need that only makes it worth writing, and is dropped if
 * it has any other.
 */
final class ProposalMarker {
  private final OwnershipContext model;
  private final List<Fact> facts;
  private final Set<Claim> proposed;
  private final Set<Claim> written;

  /**
   * {@code written} are the claims that the code has already, or inherits from annotations that it
   * has.
   */
  ProposalMarker(
      OwnershipContext model, List<Fact> facts, Set<Claim> unproved, Set<Claim> written) {
    this.written = written;
    this.model = model;
    this.facts = facts;
    this.proposed = new HashSet<>(unproved);
  }

  List<Fact> marked() {
    Map<Claim, List<Claim>> premises = new HashMap<>();
    facts.forEach(
        fact ->
            premises.put(
                fact.claim(),
                fact.needs().stream().filter(need -> isPremise(fact.claim(), need)).toList()));
    proposed.addAll(Prerequisites.unmet(premises.keySet(), premises, proposed).keySet());
    Set<Claim> dropped =
        facts.stream()
            .filter(fact -> fact.isNew() && isTrusted(fact.claim()))
            .map(Fact::claim)
            .filter(proposed::contains)
            .collect(Collectors.toSet());
    dropped.addAll(Prerequisites.unmet(premises.keySet(), premises, dropped).keySet());
    return facts.stream().filter(fact -> !dropped.contains(fact.claim())).map(this::mark).toList();
  }

  /**
   * Whether the claim is written already, but has only evidence for it. An obligation needs no more
   * than that.
   */
  boolean isWrittenButUnproved(Claim claim) {
    return written.contains(claim) && proposed.contains(claim) && !claim.member().isClass();
  }

  private Fact mark(Fact fact) {
    if (!proposed.contains(fact.claim())) {
      return new Fact(
          fact.claim(),
          fact.reason(),
          fact.standing(),
          fact.needs().stream().filter(need -> !proposed.contains(need)).toList());
    }
    // One that is only inherited from a proposal is no better than that.
    return written.contains(fact.claim())
        ? fact
        : new Fact(fact.claim(), fact.reason(), Fact.Standing.PROPOSAL, fact.needs());
  }

  private boolean isPremise(Claim claim, Claim need) {
    KnownAnnotation needed = KnownAnnotation.of(need.annotation());
    return switch (KnownAnnotation.of(claim.annotation())) {
      case NOT_OWNING -> needed == KnownAnnotation.NOT_OWNING;
      case OWNING_COLLECTION -> true;
      default ->
          !isTrusted(claim)
              || (needed != KnownAnnotation.INHERITABLE_MUST_CALL
                  && needed != KnownAnnotation.MUST_CALL_ONE_OF);
    };
  }

  private boolean isTrusted(Claim claim) {
    ClassInfo owner = model.context().program().classOf(claim.member());
    return KnownAnnotation.of(claim.annotation()).isTrusted()
        || owner == null
        || !OwnershipContext.isChecked(owner);
  }
}
