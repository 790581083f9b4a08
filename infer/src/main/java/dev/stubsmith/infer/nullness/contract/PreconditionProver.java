package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullnessStore;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.FrameworkAnnotations;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Finds the fields that every caller of a method has made non-null, as a greatest fixed point: a
 * caller may pass on what its own callers establish.
 */
final class PreconditionProver {
  private static final int MAX_CALL_DEPTH = 3;

  private final CheckerKnowledge known;
  private final Map<MethodInfo, Boolean> eligible = new ConcurrentHashMap<>();

  PreconditionProver(CheckerKnowledge known) {
    this.known = known;
  }

  /** Whether the inputs hold every call of the method, and it is free to demand more of them. */
  boolean mayHavePreconditions(MethodInfo method) {
    return eligible.computeIfAbsent(
        method,
        unused -> {
          AnalysisContext context = known.context();
          return method.owner().isInput()
              && method.hasBody()
              && !method.isSynthetic()
              && !method.isConstructor()
              && method.owner().canonicalName() != null
              && !context.uses().callsNaming(method).isEmpty()
              && !FrameworkAnnotations.areOn(method)
              && context.overrides().inputOverriders(method).isEmpty()
              && !context.externalAccess().mayHaveUnseenCallers(method)
              // Last, since it loads every subclass in the libraries.
              && context.overrides().overridden(method).isEmpty();
        });
  }

  /** The fields that the method, or one that it calls on {@code this}, reads and may find null. */
  Set<FieldInfo> candidates(MethodInfo method) {
    Set<FieldInfo> found = new LinkedHashSet<>();
    collect(method, method, 0, found, new HashSet<>());
    return found;
  }

  private void collect(
      MethodInfo root, MethodInfo method, int depth, Set<FieldInfo> found, Set<MethodInfo> seen) {
    MethodFlow flow =
        depth <= MAX_CALL_DEPTH && seen.add(method) ? known.context().flows().of(method) : null;
    for (int index = 0; flow != null && index < flow.size(); index++) {
      int opcode = flow.insn(index).getOpcode();
      boolean own =
          opcode == Opcodes.GETSTATIC
              || opcode == Opcodes.INVOKESTATIC
              || Initializers.isOnThis(flow, index);
      NullSlot source =
          own && opcode != Opcodes.PUTFIELD ? known.slots().source(flow, index) : null;
      if (source instanceof NullSlot.FieldSlot place
          && source.isInSource()
          && MethodNullness.isReference(source.type())) {
        FieldInfo field = place.field();
        boolean wanted =
            known.qualifiers().of(field).allowsNull()
                || (known.helpers().contains(root) && !field.isStatic());
        if (wanted
            && (field.isStatic()
                ? field.owner().equals(root.owner())
                : !root.isStatic()
                    && field.equals(
                        known.context().hierarchy().field(root.owner(), field.name())))) {
          found.add(field);
        }
      } else if (source instanceof NullSlot.MethodSlot call
          && call.owner().isInput()
          && (known.helpers().contains(call.method()) || mayHavePreconditions(call.method()))) {
        collect(root, call.method(), depth + 1, found, seen);
      }
    }
  }

  /**
   * The candidates that hold, each with the premises of all its calls.
   *
   * @param judge how sure some premises are, given how sure each field is on entry
   */
  Map<FieldOnEntry, PreconditionProof> prove(
      Collection<FieldOnEntry> candidates,
      Function<MethodInfo, @Nullable MethodNullness> runs,
      PremiseJudge judge) {
    Map<FieldOnEntry, PreconditionProof> holding = new LinkedHashMap<>();
    for (FieldOnEntry candidate : candidates) {
      List<RefinementUses.NonNullDemand> calls = callsOf(candidate, runs);
      if (calls != null) {
        holding.put(candidate, new PreconditionProof(ProofStrength.PROVED, calls));
      }
    }
    for (boolean changed = true; changed; ) {
      changed = false;
      for (FieldOnEntry candidate : List.copyOf(holding.keySet())) {
        PreconditionProof proof = Objects.requireNonNull(holding.get(candidate));
        ProofStrength strength = proof.strength();
        for (RefinementUses.NonNullDemand call : proof.calls()) {
          strength =
              strength.min(
                  judge.strength(
                      call,
                      field -> {
                        PreconditionProof callers =
                            holding.get(new FieldOnEntry(call.run().method(), field));
                        return callers == null ? ProofStrength.NONE : callers.strength();
                      }));
        }
        if (strength != proof.strength()) {
          changed = true;
          holding.put(candidate, new PreconditionProof(strength, proof.calls()));
          holding.values().removeIf(one -> one.strength() == ProofStrength.NONE);
        }
      }
    }
    return holding;
  }

  /** A precondition's strength, and the calls that establish it. */
  record PreconditionProof(ProofStrength strength, List<RefinementUses.NonNullDemand> calls) {}

  /** Tells how sure a demand's premises are. */
  interface PremiseJudge {
    ProofStrength strength(
        RefinementUses.NonNullDemand demand, Function<FieldInfo, ProofStrength> onEntry);
  }

  /** What each call knows of the field; null if some call knows nothing. */
  private @Nullable List<RefinementUses.NonNullDemand> callsOf(
      FieldOnEntry candidate, Function<MethodInfo, @Nullable MethodNullness> runs) {
    List<RefinementUses.NonNullDemand> calls = new ArrayList<>();
    for (InstructionSite site : known.context().uses().callsNaming(candidate.method())) {
      MethodNullness run = runs.apply(site.method());
      NullnessStore store = run == null ? null : run.storeBefore(site.index());
      TrackedExpression field =
          run == null || store == null ? null : run.atCall(site.index(), candidate.expression());
      Set<NullPremise> premises = field == null || store == null ? null : store.get(field);
      if (run == null
          || premises == null
          || (!candidate.field().isStatic() && run.operand(site.index(), 0).outdated())) {
        return null;
      }
      calls.add(new RefinementUses.NonNullDemand(run, site.index(), premises));
    }
    return calls;
  }
}
