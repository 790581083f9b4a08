package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.OwningField;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceTypes;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/**
 * The inference of {@code @Owning} fields, and of the classes that become resources by having one.
 */
public final class OwningFields {
  private final OwnershipContext model;
  private final ProofTable proofs;
  private final ResourceTypes resources;

  /** What a class's decision rests on. It is made again when this changes. */
  private record Situation(ClassInfo type, List<FieldInfo> fields, List<String> obligations) {}

  private OwningFields(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    this.proofs = proofs;
    this.resources = model.resources();
  }

  public static void decide(OwnershipContext model, ProofTable proofs) {
    new OwningFields(model, proofs).decideAll();
    new OwningConstants(model, proofs).decideAll();
  }

  /** A class that becomes a resource may make another one an owner, so this goes in rounds. */
  private void decideAll() {
    List<ClassInfo> classes =
        model.context().program().inputs().stream()
            .filter(type -> OwnershipContext.isChecked(type) && type.canonicalName() != null)
            .sorted(Comparator.comparingInt(type -> model.hierarchy().supertypes(type).size()))
            .toList();
    Set<Situation> seen = new HashSet<>();
    while (true) {
      List<Situation> round =
          model.context().workers().map(classes, this::situation).stream()
              .filter(situation -> !situation.fields().isEmpty() && seen.add(situation))
              .toList();
      if (round.isEmpty()) {
        return;
      }
      prepare(round);
      round.forEach(situation -> decide(situation.type(), situation.fields()));
    }
  }

  private Situation situation(ClassInfo type) {
    List<FieldInfo> fields =
        type.fields().stream()
            .filter(field -> !field.isStatic() && !field.has(Opcodes.ACC_SYNTHETIC))
            .filter(field -> !resources.of(field).isEmpty())
            .toList();
    return new Situation(type, fields, fields.isEmpty() ? List.of() : resources.of(type));
  }

  /** Solves ahead what the decisions will ask: one by one, a chain of helpers takes a pass each. */
  private void prepare(List<Situation> round) {
    List<MethodGoal.CallsMethod> goals = new ArrayList<>();
    for (Situation situation : round) {
      for (MethodInfo method : situation.type().methods()) {
        if (!method.isStatic() && !method.isConstructor()) {
          situation.fields().forEach(field -> goals.addAll(model.closing(method, field, false)));
        }
      }
    }
    proofs.prepare(goals);
    proofs.prepare(
        goals.stream()
            .filter(goal -> proofs.of(goal).isWitnessed())
            .map(goal -> goal.when(true))
            .toList());
  }

  private void decide(ClassInfo type, List<FieldInfo> fields) {
    boolean isResource = !resources.of(type).isEmpty();
    List<String> disposers = resources.of(type);
    if (!isResource) {
      DisposerChooser.DisposerChoice choice =
          new DisposerChooser(model, proofs, type, fields).choose();
      if (choice instanceof DisposerChooser.NoDisposer none) {
        proofs.decide(new ClassObligation(type, ""), none.why());
        fields.forEach(field -> proofs.decide(new OwningField(field), none.why()));
        return;
      }
      disposers = List.of(((DisposerChooser.Chosen) choice).name());
    }
    Map<FieldInfo, OwnershipProof> outcomes = new LinkedHashMap<>();
    for (FieldInfo field : fields) {
      outcomes.put(field, ownership(field, disposers));
    }
    keepOneKind(outcomes);
    List<OwningField> owned =
        fields.stream()
            .filter(field -> Objects.requireNonNull(outcomes.get(field)).holds())
            .map(OwningField::new)
            .toList();
    outcomes.forEach((field, proof) -> proofs.decide(new OwningField(field), proof));
    owned.forEach(owns -> model.owningFields().add(owns.field()));
    ClassObligation obligation = new ClassObligation(type, disposers.get(0));
    if (!owned.isEmpty() && disposers.size() == 1) {
      proofs.decide(obligation, obligationProof(obligation, owned));
    } else if (!isResource) {
      proofs.decide(obligation, outcomes.values().iterator().next());
    }
    if (!owned.isEmpty() && !isResource) {
      resources.add(obligation);
    }
  }

  private OwnershipProof obligationProof(ClassObligation obligation, List<OwningField> owned) {
    FieldInfo field = owned.get(0).field();
    OwnershipProof first = Objects.requireNonNull(proofs.find(owned.get(0)));
    EvidenceStep at = Objects.requireNonNull(first.step());
    String action = "owns " + field.name() + ", which " + obligation.disposer() + " disposes of";
    return OwnershipProof.of(
            Status.HOLDS, new EvidenceStep(at.member(), at.file(), at.line(), action), first.next())
        .restingOn(owned, first.contracts());
  }

  private OwnershipProof ownership(FieldInfo field, List<String> disposers) {
    OwnershipProof disposal = DisposerChooser.disposal(model, proofs, field, disposers);
    if (!disposal.holds()) {
      return disposal;
    }
    EvidenceStep dropped = model.untracked().droppedAt(field.owner());
    if (dropped != null) {
      return OwnershipProof.of(Status.UNVERIFIABLE, dropped);
    }
    OwnershipProof writes = new FieldReassignments(model, proofs, field).check();
    return writes.holds() ? disposal.restingOn(writes.needs(), writes.contracts()) : writes;
  }

  /**
   * From a stub the checker takes one {@code @EnsuresCalledMethods} for a method, and that names
   * the same methods for all of its fields.
   */
  private void keepOneKind(Map<FieldInfo, OwnershipProof> outcomes) {
    Map<List<String>, List<FieldInfo>> kinds = new LinkedHashMap<>();
    outcomes.forEach(
        (field, proof) -> {
          if (proof.holds()) {
            kinds.computeIfAbsent(resources.of(field), key -> new ArrayList<>()).add(field);
          }
        });
    List<List<FieldInfo>> ranked = new ArrayList<>(kinds.values());
    ranked.sort(
        Comparator.comparing((List<FieldInfo> kind) -> kind.stream().noneMatch(model::isOwning))
            .thenComparing(kind -> -kind.size()));
    for (FieldInfo field : ranked.stream().skip(1).flatMap(List::stream).toList()) {
      EvidenceStep at = Objects.requireNonNull(Objects.requireNonNull(outcomes.get(field)).step());
      String action = "would need a second @EnsuresCalledMethods, which a stub cannot hold";
      EvidenceStep step = new EvidenceStep(at.member(), at.file(), at.line(), action);
      outcomes.put(field, OwnershipProof.of(Status.UNVERIFIABLE, step));
    }
  }
}
