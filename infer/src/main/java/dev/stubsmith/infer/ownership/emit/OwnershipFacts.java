package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Fact.Standing;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.ownership.fields.OwningCollections;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.HoldsInBody;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CollectionField;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CreatesObligation;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceTypes;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The translation of selected ownership claims into annotations. */
public final class OwnershipFacts {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final GroupSelector selection;
  private final Map<OwnershipClaim, List<Claim>> claims = new LinkedHashMap<>();

  public OwnershipFacts(OwnershipContext model, ProofTable proofs, GroupSelector selection) {
    this.model = model;
    this.proofs = proofs;
    this.selection = selection;
  }

  /**
   * The facts to list.
   *
   * @param evident the checked facts for which there is evidence, written or not, if the run
   *     proposes any
   */
  public record OwnershipResults(List<Fact> facts, Map<Member, List<Fact>> evident) {}

  public OwnershipResults results() {
    List<OwnershipClaim> stated = new ArrayList<>(selection.stated());
    Set<OwnershipClaim> all = Set.copyOf(stated);
    stated.removeIf(
        promise ->
            promise instanceof CollectionField holds
                && !holds.owning()
                && all.contains(new CollectionField(holds.field(), true)));
    stated.stream()
        .filter(HoldsInBody.class::isInstance)
        .map(HoldsInBody.class::cast)
        .collect(Collectors.groupingBy(HoldsInBody::method))
        .values()
        .forEach(
            goals -> goals.forEach(goal -> claims.put(goal, List.of(TrustedCalls.claim(goals)))));
    for (List<CalledMethodsPostcondition> place : CalledMethodsPostcondition.byPlace(stated)) {
      for (CalledMethodsPostcondition postcondition : place) {
        postcondition.goals().forEach(goal -> claims.put(goal, List.of(postcondition.claim())));
      }
    }
    stated.forEach(promise -> claims.computeIfAbsent(promise, this::claimsOf));
    Map<Claim, List<OwnershipClaim>> promises = new TreeMap<>();
    claims.forEach(
        (promise, made) ->
            made.forEach(c -> promises.computeIfAbsent(c, key -> new ArrayList<>()).add(promise)));
    List<Fact> facts = new ArrayList<>();
    promises.forEach((claim, behind) -> facts.add(fact(claim, behind)));
    ProposalMarker marker =
        new ProposalMarker(
            model,
            facts,
            claims(promises, behind -> behind.stream().anyMatch(selection::isUnproved)),
            claims(promises, behind -> behind.stream().allMatch(selection::isWritten)));
    List<Fact> marked = marker.marked();
    return new OwnershipResults(
        marked.stream().filter(fact -> !marker.isWrittenButUnproved(fact.claim())).toList(),
        marked.stream()
            .filter(
                fact ->
                    model.proposes() && !KnownAnnotation.of(fact.claim().annotation()).isTrusted())
            .collect(Collectors.groupingBy(fact -> fact.claim().member())));
  }

  private static Set<Claim> claims(
      Map<Claim, List<OwnershipClaim>> promises, Predicate<List<OwnershipClaim>> test) {
    return promises.entrySet().stream()
        .filter(entry -> test.test(entry.getValue()))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  private List<Claim> claimsOf(OwnershipClaim promise) {
    Annotation annotation = Annotation.of(promise.annotation());
    if (promise instanceof ClassObligation obliges) {
      annotation =
          Annotation.of(promise.annotation(), RequiredCall.alternatives(obliges.disposer()));
    } else if (promise instanceof MethodGoal.CallsMethod each) {
      annotation = Annotation.of(promise.annotation(), List.of(each.name()));
    } else if (promise instanceof CollectionField holds
        && holds.owning()
        && new OwningCollections(model, proofs, holds.field()).hasNewKeys()) {
      annotation = annotation.with("newKeys", new Value.BooleanValue(true));
    } else if (promise instanceof CreatesObligation) {
      annotation = annotation.with("value", new Value.StringValue("this"));
    }
    Claim claim = new Claim(promise.member(), promise.target(), annotation);
    return promise instanceof AliasedResult wraps ? aliasPair(wraps, claim) : List.of(claim);
  }

  private List<Claim> aliasPair(AliasedResult goal, Claim onParameter) {
    Member member = goal.member();
    List<Claim> pair =
        new ArrayList<>(
            List.of(onParameter, new Claim(member, Target.METHOD, onParameter.annotation())));
    if (proofs.of(goal).needs().stream().anyMatch(OwnershipClaim.OwningField.class::isInstance)) {
      // The checker lets a constructor store its alias parameter only if it finds the annotation in
      // the source. In a stub, restating both types makes the assignment legal and changes no more.
      ResourceTypes resources = model.resources();
      List<String> ofParameter = resources.ofArgument(goal.method(), goal.argument());
      List<String> ofResult = resources.ofResult(goal.method());
      pair.add(
          new Claim(
              member, goal.target(), Annotation.of(KnownAnnotation.MUST_CALL.type(), ofParameter)));
      pair.add(
          new Claim(
              member, Target.RETURN, Annotation.of(KnownAnnotation.MUST_CALL.type(), ofResult)));
    }
    return pair;
  }

  private Fact fact(Claim claim, List<OwnershipClaim> behind) {
    Set<Claim> needs = new TreeSet<>();
    List<Reason> reasons = new ArrayList<>();
    boolean declared = true;
    for (OwnershipClaim promise : behind) {
      needs.addAll(claimsFor(promise));
      selection.needs(promise).forEach(need -> needs.addAll(claimsFor(need)));
      reasons.add(proofs.reason(Objects.requireNonNull(proofs.find(promise))));
      declared &= selection.isWritten(promise);
    }
    Claim source = inheritedFrom(claim, behind.get(0));
    if (source != null) {
      needs.add(source);
    }
    needs.remove(claim);
    Standing standing = declared || source != null ? Standing.DECLARED : Standing.PROVED;
    return new Fact(claim, joined(reasons), standing, List.copyOf(needs));
  }

  /** Our own claim on a supertype that says the same, if the checker passes it down. */
  private @Nullable Claim inheritedFrom(Claim claim, OwnershipClaim promise) {
    List<OwnershipClaim> above = new ArrayList<>();
    if (promise instanceof ClassObligation obliges) {
      above.add(model.resources().basis(Type.getObjectType(obliges.type().name())));
    } else if (promise instanceof CreatesObligation reopens) {
      model
          .hierarchy()
          .overridden(reopens.method())
          .forEach(m -> above.add(new CreatesObligation(m)));
    } else if (promise instanceof MethodGoal.CallsMethod calls) {
      model.hierarchy().overridden(calls.method()).forEach(m -> above.add(calls.on(m)));
    }
    return above.stream()
        .filter(Objects::nonNull)
        .flatMap(parent -> claimsFor(parent).stream())
        .filter(other -> !other.equals(claim) && other.annotation().equals(claim.annotation()))
        .findFirst()
        .orElse(null);
  }

  private List<Claim> claimsFor(OwnershipClaim promise) {
    return claims.getOrDefault(promise, List.of());
  }

  private static Reason joined(List<Reason> reasons) {
    return new Reason(
        reasons.stream().map(Reason::summary).distinct().collect(Collectors.joining("; ")),
        reasons.stream().flatMap(reason -> reason.chains().stream()).toList(),
        reasons.stream().flatMap(r -> r.contracts().stream()).distinct().sorted().toList());
  }
}
