package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AnnotationGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The reasons why a member whose types would suit an ownership annotation does not get it. */
public record OwnershipObstacles(
    OwnershipContext model,
    ProofTable proofs,
    CandidateClaims candidates,
    GroupSelector selection) {
  public List<Obstacle> of(Member member) {
    Program program = model.context().program();
    ClassInfo type = program.classOf(member);
    FieldInfo field = program.field(member);
    MethodInfo method = member.isMethod() ? program.method(member) : null;
    List<OwnershipClaim> promises = new ArrayList<>();
    if (field != null) {
      promises.add(new OwnershipClaim.OwningField(field));
      promises.add(new OwnershipClaim.CollectionField(field, true));
    } else if (method != null) {
      promises.addAll(goalsOf(method));
    }
    promises.add(new OwnershipClaim.GenericDeclaration(member));
    if (type != null
        && model.resources().of(type).isEmpty()
        && (member.isClass() || (method != null && closesField(method)))) {
      promises.addAll(proofs.decidedOn(type.member()));
    }
    return promises.stream().flatMap(promise -> obstacle(promise).stream()).distinct().toList();
  }

  /** Most methods of a resource are no disposers, and that needs no explaining. */
  private List<AnnotationGoal> goalsOf(MethodInfo method) {
    List<AnnotationGoal> goals = new ArrayList<>(candidates.of(method));
    goals.removeIf(
        goal -> goal instanceof MethodGoal.CallsMethod && !proofs.of(goal).isWitnessed());
    for (FieldInfo field :
        model.isDisposer(method) ? method.owner().fields() : List.<FieldInfo>of()) {
      if (!field.isStatic() && !model.owningFields().contains(field)) {
        goals.addAll(model.closing(method, field, false));
        goals.addAll(model.closing(method, field, true));
      }
    }
    return goals;
  }

  private boolean closesField(MethodInfo method) {
    return method.isVirtual()
        && method.owner().fields().stream()
            .filter(field -> !field.isStatic())
            .flatMap(field -> model.closing(method, field, false).stream())
            .anyMatch(goal -> proofs.of(goal).isWitnessed());
  }

  private Optional<Obstacle> obstacle(OwnershipClaim promise) {
    OwnershipProof proof = proofs.find(promise);
    GroupSelector.Refusal refusal = selection.refusal(promise);
    if (proof == null || (proof.holds() && refusal == null)) {
      return Optional.empty();
    }
    Reason reason = proofs.reason(refusal == null || !proof.holds() ? proof : refusal.why());
    if (refusal != null && proof.holds() && !refusal.culprit().equals(promise)) {
      OwnershipClaim culprit = refusal.culprit();
      String summary =
          "needs " + label(culprit) + " on " + culprit.member() + ", which " + reason.summary();
      reason = new Reason(summary, reason.chains(), reason.contracts());
    }
    return Optional.of(new Obstacle(label(promise), reason));
  }

  private static String label(OwnershipClaim promise) {
    return "@" + Annotation.of(promise.annotation()).simpleName();
  }
}
