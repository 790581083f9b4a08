package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CollectionField;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.OwningField;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceTypes;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The inference of owning fields and collections, and of the classes that become resources by
 * having one.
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
    if (model.proposes() && model.isNative()) {
      new ParameterProposals(model, proofs).proposeAll();
    }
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
        classes.forEach(this::decideBorrowingCollections);
        return;
      }
      prepare(round);
      round.forEach(situation -> decide(situation.type(), situation.fields()));
    }
  }

  private Situation situation(ClassInfo type) {
    List<FieldInfo> fields =
        type.fields().stream()
            .filter(
                field ->
                    !field.isStatic()
                        && !field.has(Opcodes.ACC_SYNTHETIC)
                        && !model.owed(field).isEmpty())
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

  private void decide(ClassInfo type, List<FieldInfo> all) {
    Map<FieldInfo, ClosingMethods> fields = new LinkedHashMap<>();
    for (FieldInfo field : all) {
      EvidenceStep loss =
          model.contents(field).elements()
              ? new OwningCollections(model, proofs, field).loss()
              : null;
      if (loss == null) {
        fields.put(field, new ClosingMethods(model, proofs, field));
      } else {
        proofs.decide(claim(field), OwnershipProof.of(Status.UNPROVED, loss));
      }
    }
    if (fields.isEmpty()) {
      return;
    }
    List<String> obligations = resources.of(type);
    DisposerChooser.DisposerChoice choice =
        obligations.isEmpty() ? new DisposerChooser(model, proofs, type, fields).choose() : null;
    if (choice instanceof DisposerChooser.NoDisposer none) {
      proofs.decide(new ClassObligation(type, ""), none.why());
      fields.keySet().forEach(field -> proofs.decide(claim(field), none.why()));
    } else if (choice instanceof DisposerChooser.Chosen chosen) {
      List<OwnershipClaim> owned =
          decideFields(fields, List.of(chosen.obligation().disposer()), chosen.proposed());
      if (owned.isEmpty()) {
        proofs.decide(
            chosen.obligation(),
            Objects.requireNonNull(proofs.find(claim(fields.keySet().iterator().next()))));
      } else {
        oblige(chosen.obligation(), owned, chosen.proposed());
        resources.add(chosen.obligation());
      }
    } else {
      ClassObligation basis = resources.basis(Type.getObjectType(type.name()));
      boolean proposed = basis != null && proofs.isProposed(basis);
      List<OwnershipClaim> owned = decideFields(fields, obligations, proposed);
      if (!owned.isEmpty() && obligations.size() == 1) {
        oblige(new ClassObligation(type, obligations.get(0)), owned, proposed);
        // An interface that has been given the obligation has no field to be listed for.
        model.hierarchy().supertypes(type).stream()
            .filter(parent -> parent.isInterface() && OwnershipContext.isChecked(parent))
            .map(parent -> new ClassObligation(parent, obligations.get(0)))
            .filter(
                above ->
                    model
                        .written()
                        .has(model.context().program(), above.member(), above.annotation()))
            .forEach(above -> oblige(above, owned, false));
      }
    }
  }

  /** Returns the claims that hold or are proposed. */
  private List<OwnershipClaim> decideFields(
      Map<FieldInfo, ClosingMethods> fields,
      List<String> obligations,
      boolean obligationIsProposed) {
    Map<FieldInfo, OwnershipProof> outcomes = new LinkedHashMap<>();
    Set<FieldInfo> proposed = new HashSet<>();
    fields.forEach(
        (field, closers) -> {
          EvidenceStep dropped = model.untracked().droppedAt(field.owner());
          OwnershipProof proof =
              dropped != null
                  ? OwnershipProof.of(Status.UNVERIFIABLE, dropped)
                  : ownership(field, obligations, obligationIsProposed);
          OwnershipProof evidence =
              !proof.holds()
                      && dropped == null
                      && model.proposes()
                      && !model.contents(field).elements()
                  ? new FieldProposals(model, proofs, field, closers).evidence(obligations)
                  : null;
          outcomes.put(field, evidence == null ? proof : evidence);
          if (evidence != null) {
            proposed.add(field);
          }
        });
    if (!model.isNative()) {
      keepOneKind(outcomes);
    }
    List<OwnershipClaim> owned = new ArrayList<>();
    outcomes.forEach(
        (field, proof) -> {
          if (proof.holds() && proposed.contains(field)) {
            proofs.propose(claim(field), proof);
          } else {
            proofs.decide(claim(field), proof);
          }
          if (proof.holds()) {
            owned.add(claim(field));
            model.owningFields().add(field);
          } else {
            model.owningFields().remove(field);
          }
        });
    return owned;
  }

  private OwnershipClaim claim(FieldInfo field) {
    return model.contents(field).elements()
        ? new CollectionField(field, true)
        : new OwningField(field);
  }

  /**
   * The obligation rests on the surest of the claims, so that it is a proposal only if they all
   * are.
   */
  private void oblige(ClassObligation obligation, List<OwnershipClaim> owned, boolean proposed) {
    Function<OwnershipClaim, Integer> doubt =
        claim -> claim instanceof CollectionField ? 0 : proofs.isProposed(claim) ? 2 : 1;
    int least = owned.stream().map(doubt).min(Integer::compare).orElseThrow();
    List<OwnershipClaim> surest =
        owned.stream().filter(claim -> doubt.apply(claim) == least).toList();
    OwnershipProof first = Objects.requireNonNull(proofs.find(surest.get(0)));
    EvidenceStep at = Objects.requireNonNull(first.step());
    String action =
        "owns "
            + surest.get(0).member().name()
            + ", which "
            + String.join(" or ", RequiredCall.alternatives(obligation.disposer()))
            + " disposes of";
    OwnershipProof proof =
        OwnershipProof.of(
                Status.HOLDS,
                new EvidenceStep(at.member(), at.file(), at.line(), action),
                first.next())
            .restingOn(surest, first.contracts());
    if (proposed) {
      proofs.propose(obligation, proof);
    } else {
      proofs.decide(obligation, proof);
    }
  }

  private OwnershipProof ownership(
      FieldInfo field, List<String> obligations, boolean obligationIsProposed) {
    OwnershipProof disposal = DisposerChooser.disposal(model, proofs, field, obligations);
    if (!disposal.holds()) {
      return disposal;
    }
    OwnershipProof writes;
    if (!model.contents(field).elements()) {
      writes = new FieldReassignments(model, proofs, field).check(false);
    } else if (obligationIsProposed) {
      writes =
          OwnershipProof.of(
              Status.UNPROVED,
              DisposerChooser.step(
                  field.owner(), "would rest on an obligation that is only proposed"));
    } else if (obligations.stream()
        .flatMap(name -> DisposerChooser.meeting(field.owner(), name).stream())
        .anyMatch(model.context().externalAccess()::mayHaveUnseenOverriders)) {
      writes =
          OwnershipProof.of(
              Status.UNPROVED,
              DisposerChooser.step(
                  field.owner(), "has a disposer that unseen subclasses may override"));
    } else {
      writes = new OwningCollections(model, proofs, field).additions();
    }
    return writes.holds() ? disposal.restingOn(writes.needs(), writes.contracts()) : writes;
  }

  private void decideBorrowingCollections(ClassInfo type) {
    for (FieldInfo field : type.fields()) {
      if (model.holdsResources(field)) {
        EvidenceStep step =
            DisposerChooser.step(type, "gets elements only where the checker sees them added");
        proofs.decide(new CollectionField(field, false), OwnershipProof.of(Status.HOLDS, step));
      }
    }
  }

  /**
   * From a stub the stock checker takes one {@code @EnsuresCalledMethods} for a disposer, and that
   * names the same methods for all of its fields.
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
      String action =
          "would need a second @EnsuresCalledMethods, which the stock checker does not take from a stub";
      outcomes.put(
          field,
          OwnershipProof.of(
              Status.UNVERIFIABLE, new EvidenceStep(at.member(), at.file(), at.line(), action)));
    }
  }
}
