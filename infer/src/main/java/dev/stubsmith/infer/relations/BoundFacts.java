package dev.stubsmith.infer.relations;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundAnnotations;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.ParsedIndexAnnotation;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.TrustedBoundAnnotations;
import dev.stubsmith.infer.relations.exposure.BoundSpelling;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import dev.stubsmith.infer.relations.search.UsefulBounds;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Turns the {@link UsefulBounds} into facts: annotations, each with the claims and the trusted
 * contracts that its proof depends on.
 */
final class BoundFacts {
  private final AnalysisContext context;
  private final DeclaredBounds written;
  private final HoudiniSearch search;
  private final Map<Bound, Set<Premise>> premises;
  private final Map<Claim, List<Bound>> proposed = new LinkedHashMap<>();
  private final Map<Bound, Claim> claims = new HashMap<>();
  private final Map<Bound, Set<String>> contracts = new HashMap<>();

  BoundFacts(
      AnalysisContext context,
      DeclaredBounds written,
      HoudiniSearch search,
      BoundSpelling spelling) {
    this.context = context;
    this.written = written;
    this.search = search;
    premises = spelling.premises();
    Map<BoundTarget, List<Bound>> bySlot = new LinkedHashMap<>();
    for (Bound bound : premises.keySet()) {
      if (!search.table().isWritten(bound) && !spelling.trusted().contains(bound)) {
        bySlot.computeIfAbsent(bound.slot(), slot -> new ArrayList<>()).add(bound);
      }
    }
    bySlot.forEach((slot, bounds) -> proposed.putAll(BoundAnnotations.of(slot, bounds)));

    proposed.putAll(
        TrustedBoundAnnotations.write(spelling.trusted().stream().filter(this::isRead).toList()));
    proposed.forEach((claim, bounds) -> bounds.forEach(bound -> claims.put(bound, claim)));
    traceContracts();
  }

  /**
   * A checker finds a lambda's bounds by itself, and sees only the library methods that are called.
   */
  private boolean isRead(Bound bound) {
    return !(bound.slot() instanceof BoundTarget.OfMethod of)
        || (of.owner().isInput()
            ? !of.method().isSynthetic()
            : !search.callers().calls(of.method()).isEmpty());
  }

  List<Fact> facts() {
    List<Fact> facts = new ArrayList<>();
    proposed.forEach(
        (claim, bounds) ->
            facts.add(new Fact(claim, reason(bounds), Fact.Standing.PROVED, needs(claim, bounds))));
    for (Object declaration :
        premises.keySet().stream().map(bound -> bound.slot().declaration()).distinct().toList()) {
      for (ParsedIndexAnnotation parsed : written.readings(declaration)) {
        if (parsed.complete()
            && !parsed.bounds().isEmpty()
            && premises.keySet().containsAll(parsed.bounds())) {
          facts.add(
              new Fact(parsed.claim(), reason(parsed.bounds()), Fact.Standing.DECLARED, List.of()));
        }
      }
    }
    return facts;
  }

  private Reason reason(List<Bound> bounds) {
    Set<String> trusted = new TreeSet<>();
    bounds.forEach(bound -> trusted.addAll(contracts.getOrDefault(bound, Set.of())));
    return new BoundExplanations(context, search).proof(bounds, List.copyOf(trusted));
  }

  private List<Claim> needs(Claim own, List<Bound> bounds) {
    Set<Claim> needs = new TreeSet<>();
    // No checker verifies a trusted annotation.
    Deque<Bound> pending =
        new ArrayDeque<>(TrustedBoundAnnotations.isOne(own.annotation()) ? List.of() : bounds);
    for (Set<Bound> seen = new HashSet<>(); !pending.isEmpty(); ) {
      Bound bound = pending.remove();
      for (Premise premise : premises.getOrDefault(bound, Set.of())) {
        if (premise instanceof Premise.FieldUnchanged spares) {
          addNew(context.findings(new EffectsAnalysis()).factsAbout(spares.callee()), needs);
        } else if (premise instanceof Premise.NeverReturns stops) {
          addNew(context.findings(new ExitsAnalysis()).factsAbout(stops.callee()), needs);
        } else if (premise instanceof Bound other
            && !isRead(other)
            && other.slot().owner().isInput()) {
          if (seen.add(other)) {
            pending.add(other);
          }
        } else {
          Optional.ofNullable(claims.get(premise)).ifPresent(needs::add);
        }
      }
    }
    needs.remove(own);
    return List.copyOf(needs);
  }

  private static void addNew(List<Fact> facts, Set<Claim> claims) {
    facts.stream().filter(Fact::isNew).forEach(fact -> claims.add(fact.claim()));
  }

  /**
   * Propagates each declared but unproved premise, as a trusted contract, to all that depends on
   * it.
   */
  private void traceContracts() {
    Map<Bound, List<Bound>> dependents = new HashMap<>();
    Deque<Bound> pending = new ArrayDeque<>();
    premises.forEach(
        (bound, used) -> {
          for (Premise premise : used) {
            if (premise instanceof Bound other
                && premises.containsKey(other)
                && !other.slot().owner().origin().isJdk()) {
              dependents.computeIfAbsent(other, unused -> new ArrayList<>()).add(bound);
            } else if (premise instanceof Bound other
                && trust(bound, Set.of(other.slot().member().toString()))) {
              pending.add(bound);
            }
          }
        });
    while (!pending.isEmpty()) {
      Bound bound = pending.remove();
      Set<String> trusted = Set.copyOf(contracts.getOrDefault(bound, Set.of()));
      dependents.getOrDefault(bound, List.of()).stream()
          .filter(dependent -> trust(dependent, trusted))
          .forEach(pending::add);
    }
  }

  private boolean trust(Bound bound, Set<String> members) {
    return contracts.computeIfAbsent(bound, unused -> new HashSet<>()).addAll(members);
  }
}
