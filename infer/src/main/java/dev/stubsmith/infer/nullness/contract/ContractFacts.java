package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.contract.PreconditionProver.PreconditionProof;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.Postcondition.ExitCondition;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.initialization.ReceiverState;
import dev.stubsmith.infer.nullness.model.ContractAnnotations;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Prerequisites;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Turns the selected contracts into facts: one annotation for each method and kind, with all that
 * it needs.
 */
final class ContractFacts {
  private final CheckerKnowledge known;
  private final ContractSolution solution;
  private final ContractSelection selection;
  private final Map<Postcondition, Claim> claims = new HashMap<>();
  private final Map<MethodInfo, Claim> preconditionClaims = new HashMap<>();
  private final Set<Claim> proposed = new HashSet<>();
  private final List<Fact> facts = new ArrayList<>();

  private ContractFacts(
      CheckerKnowledge known, ContractSolution solution, ContractSelection selection) {
    this.known = known;
    this.solution = solution;
    this.selection = selection;
  }

  static List<Fact> of(
      CheckerKnowledge known, ContractSolution solution, ContractSelection selection) {
    return new ContractFacts(known, solution, selection).build();
  }

  private List<Fact> build() {
    Map<Claim, List<Postcondition>> ensured = new LinkedHashMap<>();
    for (List<Postcondition> group :
        selection.postconditions.stream()
            .collect(
                Collectors.groupingBy(
                    one -> List.of(one.method(), one.when()),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      Claim claim =
          ContractAnnotations.ensures(
              group.get(0).method(),
              group.get(0).when(),
              group.stream().map(Postcondition::expression).toList());
      ensured.put(claim, group);
      group.stream().filter(one -> !proofOf(one).declared()).forEach(one -> claims.put(one, claim));
    }
    Map<MethodInfo, Set<FieldOnEntry>> required = new LinkedHashMap<>();
    selection.preconditions.forEach(
        one -> required.computeIfAbsent(one.method(), method -> new LinkedHashSet<>()).add(one));
    selection.receivers.forEach(
        (helper, state) ->
            state
                .required()
                .forEach(
                    field ->
                        required
                            .computeIfAbsent(helper, method -> new LinkedHashSet<>())
                            .add(new FieldOnEntry(helper, field))));
    required.forEach(
        (method, all) ->
            preconditionClaims.put(
                method,
                ContractAnnotations.requires(
                    method, all.stream().map(FieldOnEntry::expression).toList())));
    ensured.forEach(this::addPostconditions);
    required.forEach(this::addPreconditions);
    selection.receivers.forEach(this::addReceiver);
    selection.pure.forEach(this::addPure);
    addLibraryParameters();
    // What rests on a proposal is itself one.
    proposed.addAll(
        Prerequisites.unmet(
                facts.stream().map(Fact::claim).toList(), Fact.needsOfNew(facts), proposed)
            .keySet());
    return facts.stream()
        .map(
            fact ->
                fact.isNew() && proposed.contains(fact.claim())
                    ? new Fact(fact.claim(), fact.reason(), Fact.Standing.PROPOSAL, fact.needs())
                    : fact)
        .toList();
  }

  private ContractProof proofOf(Postcondition postcondition) {
    return Objects.requireNonNull(
        solution.postconditionsOf(postcondition.method()).get(postcondition));
  }

  private void addPostconditions(Claim claim, List<Postcondition> group) {
    Postcondition first = group.get(0);
    MethodInfo method = first.method();
    boolean declared = proofOf(first).declared();
    boolean proved =
        group.stream().allMatch(one -> proofOf(one).strength() == ProofStrength.PROVED);
    if (declared && !(proved && method.owner().isInput())) {
      return;
    }
    Set<Claim> needs = new TreeSet<>();
    group.forEach(one -> addNeeds(one, needs));
    Reason reason =
        method.owner().isInput()
            ? reason(group)
            : known
                .libraries()
                .reason(
                    method,
                    first.expression().argument(),
                    first.when() == ExitCondition.ALWAYS
                        ? "it never returns for a null"
                        : "it returns " + (first.when() == ExitCondition.IF_FALSE) + " for a null");
    add(claim, reason, declared, proved, needs);
  }

  private void addNeeds(Postcondition postcondition, Set<Claim> needs) {
    MethodInfo method = postcondition.method();
    needs.addAll(proofOf(postcondition).guards());
    if (postcondition.isAboutParameter()
        && known.isTolerant(new MethodSlot(method, postcondition.expression().argument()))) {
      needs.add(
          claimOn(
              new MethodSlot(method, postcondition.expression().argument()),
              NullQualifier.NULLABLE));
    }
    for (NullPremise premise : proofOf(postcondition).premises()) {
      // An overrider inherits the annotation, and no stub can name one in an anonymous class.
      if (premise instanceof NullPremise.EnsuredBy ensured
          && method.owner().isInput()
          && known
              .context()
              .overrides()
              .inputOverriders(method)
              .contains(ensured.postcondition().method())) {
        addNeeds(ensured.postcondition(), needs);
      } else {
        addNeeds(method, Set.of(premise), needs);
      }
    }
  }

  private void addNeeds(MethodInfo user, Set<NullPremise> premises, Set<Claim> needs) {
    for (NullPremise premise : premises) {
      if (premise instanceof NullPremise.EnsuredBy ensured) {
        Optional.ofNullable(claims.get(ensured.postcondition())).ifPresent(needs::add);
      } else if (premise instanceof NullPremise.SparedBy spared) {
        needs.add(spared.bound());
      } else if (premise instanceof NullPremise.OnEntry && !solution.declaresPreconditions(user)) {
        Optional.ofNullable(preconditionClaims.get(user)).ifPresent(needs::add);
      } else if (premise instanceof NullPremise.StaysNonNull stays
          && selection.monotonic.contains(stays.field())) {
        needProposal(
            claimOn(new NullSlot.FieldSlot(stays.field()), NullQualifier.MONOTONIC), needs);
      }
    }
  }

  private void needProposal(Claim claim, Set<Claim> needs) {
    needs.add(claim);
    proposed.add(claim);
  }

  private Reason reason(List<Postcondition> group) {
    MethodInfo method = group.get(0).method();
    List<List<EvidenceStep>> chains = new ArrayList<>();
    for (Postcondition one : group) {
      String text = one.expression().text(method);
      for (NullPremise premise : proofOf(one).premises()) {
        if (premise instanceof NullPremise.EstablishedAt at) {
          AbstractInsnNode insn = method.body().instructions.get(at.index());
          String action =
              insn instanceof MethodInsnNode
                  ? "calls " + known.slots().callee(insn) + ", which establishes " + text
                  : (insn instanceof FieldInsnNode ? "assigns " : "tests ") + text;
          chains.add(List.of(method.step(method.line(at.index()), action)));
        }
      }
    }
    String when =
        switch (group.get(0).when()) {
          case ALWAYS -> "not null at each return";
          case IF_TRUE -> "not null wherever it returns true";
          case IF_FALSE -> "not null wherever it returns false";
        };
    return new Reason(
        when
            + (chains.isEmpty() ? ", in each of its implementations" : ": " + chains.get(0).get(0)),
        chains.stream().distinct().toList(),
        List.of());
  }

  private void addPreconditions(MethodInfo method, Set<FieldOnEntry> all) {
    Set<Claim> needs = new TreeSet<>();
    boolean proved = true;
    for (FieldOnEntry one : all) {
      PreconditionProof proof = solution.preconditions().get(one);
      if (proof == null) {
        needs.add(Objects.requireNonNull(selection.receivers.get(method)).claimOn(method));
        continue;
      }
      proved &= proof.strength() == ProofStrength.PROVED;
      for (RefinementUses.NonNullDemand call : proof.calls()) {
        addNeeds(call.run().method(), call.premises(), needs);
        needs.addAll(known.throwing().claimsFor(call.run()));
      }
    }
    List<List<EvidenceStep>> chains =
        known.context().uses().callsNaming(method).stream()
            .map(call -> List.of(stepAt(call, "calls it with that established")))
            .toList();
    boolean declared = solution.declaresPreconditions(method);
    if (proved || !declared) {
      add(
          Objects.requireNonNull(preconditionClaims.get(method)),
          new Reason(
              "not null at "
                  + (chains.size() == 1
                      ? "its one call"
                      : "each of its " + chains.size() + " calls"),
              chains,
              List.of()),
          declared,
          proved,
          needs);
    }
  }

  private void addReceiver(MethodInfo helper, ReceiverState state) {
    Set<Claim> needs = new TreeSet<>();
    addNeeds(state.call().method(), state.premises(), needs);
    state
        .related()
        .forEach(
            other ->
                needs.add(Objects.requireNonNull(selection.receivers.get(other)).claimOn(other)));
    if (!state.required().isEmpty()) {
      needs.add(preconditionClaims.get(helper));
    }
    // It may read a field while that is unset, which is safe only because the field is nullable.
    MethodFlow flow = known.context().flows().of(helper);
    Set<FieldInfo> nullable = new LinkedHashSet<>(state.unset());
    for (int index = 0; flow != null && index < flow.size(); index++) {
      if (flow.insn(index).getOpcode() == Opcodes.GETFIELD
          && Initializers.isOnThis(flow, index)
          && known.slots().source(flow, index) instanceof NullSlot.FieldSlot read) {
        nullable.add(read.field());
      }
    }
    for (FieldInfo field : nullable) {
      if (known.qualifiers().isProposed(new NullSlot.FieldSlot(field))) {
        needProposal(
            claimOn(
                new NullSlot.FieldSlot(field),
                selection.monotonic.contains(field)
                    ? NullQualifier.MONOTONIC
                    : NullQualifier.NULLABLE),
            needs);
      }
    }
    EvidenceStep call = stepAt(state.call(), "is called on an unfinished object");
    add(
        state.claimOn(helper),
        Reason.of(call + ", and relies only on fields that are set by then", List.of(call)),
        false,
        state.proved(),
        needs);
  }

  private void addPure(MethodInfo method) {
    boolean declared = known.pure().isDeclared(method);
    if (method.owner().isInput() || !declared) {
      add(
          known.pure().claimFor(method),
          known.pure().judge(method).reason(),
          declared,
          true,
          new TreeSet<>());
    }
  }

  private void addLibraryParameters() {
    Set<MethodSlot> tolerant = new LinkedHashSet<>(solution.uses().nullsToLibraries());
    selection.postconditions.stream()
        .filter(Postcondition::isAboutParameter)
        .map(one -> new MethodSlot(one.method(), one.expression().argument()))
        .filter(known::isTolerant)
        .forEach(tolerant::add);
    for (MethodInfo guard : selection.libraryResults) {
      add(
          claimOn(MethodSlot.resultOf(guard), NullQualifier.NON_NULL),
          Reason.of("it returns only what it has found not to be null"),
          false,
          true,
          new TreeSet<>());
    }
    for (MethodSlot parameter : tolerant) {
      add(
          claimOn(parameter, NullQualifier.NULLABLE),
          known
              .libraries()
              .reason(parameter.method(), parameter.argument(), "it just returns for a null"),
          false,
          true,
          new TreeSet<>());
    }
  }

  private static Claim claimOn(NullSlot slot, NullQualifier qualifier) {
    return new Claim(slot.member(), slot.target(), qualifier.annotation());
  }

  private static EvidenceStep stepAt(InstructionSite site, String action) {
    return site.method().step(site.method().line(site.index()), action);
  }

  private void add(Claim claim, Reason reason, boolean declared, boolean proved, Set<Claim> needs) {
    needs.remove(claim);
    if (!proved) {
      proposed.add(claim);
    }
    facts.add(
        new Fact(
            claim,
            reason,
            declared ? Fact.Standing.DECLARED : Fact.Standing.PROVED,
            List.copyOf(needs)));
  }
}
