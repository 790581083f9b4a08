package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.guard.ContractPolicy;
import dev.stubsmith.infer.nullness.guard.ContractProof;
import dev.stubsmith.infer.nullness.guard.ProofStrength;
import dev.stubsmith.infer.nullness.model.Initializers;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Null checks as the Nullness Checker reads them. A contract that is true, but that the checker
 * cannot verify, would only add a warning; so a proof may use nothing that the checker does not
 * know.
 */
final class CheckerPolicy implements ContractPolicy {
  private static final int MAX_FIELDS = 2;

  private final CheckerKnowledge known;
  private final RefinementLifetimes lifetimes;
  private final Map<ClassInfo, Boolean> nullableState = new ConcurrentHashMap<>();

  CheckerPolicy(CheckerKnowledge known) {
    this.known = known;
    lifetimes = new RefinementLifetimes(known);
  }

  @Override
  public boolean mayHaveContracts(MethodInfo method) {
    if (method.isSynthetic() || method.isConstructor()) {
      return false;
    }
    return known.helpers().contains(method)
        || hasNullableField(method.owner())
        || touchesNullableField(method)
        || IntStream.range(method.argumentOf(1), method.argumentTypes().size())
            .anyMatch(argument -> known.qualifiers().mayBeNull(new MethodSlot(method, argument)));
  }

  boolean hasNullableField(ClassInfo type) {
    return nullableState.computeIfAbsent(
        type,
        unused ->
            known.context().hierarchy().supertypes(type).stream()
                .filter(ClassInfo::isInput)
                .flatMap(parent -> parent.fields().stream())
                .anyMatch(field -> known.qualifiers().of(field).allowsNull()));
  }

  boolean touchesNullableField(MethodInfo method) {
    for (AbstractInsnNode insn = method.body().instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      FieldInfo field =
          insn instanceof FieldInsnNode access && access.desc.length() > 1
              ? known.context().hierarchy().resolve(access)
              : null;
      if (field != null && known.qualifiers().mayBeNull(new FieldSlot(field))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isCandidate(MethodInfo method, FieldExpression expression) {
    List<FieldInfo> fields = expression.fields();
    int argument = expression.argument();
    if (method.has(Opcodes.ACC_VARARGS) && argument == method.argumentTypes().size() - 1) {
      return false;
    }
    if (fields.isEmpty()) {
      return argument >= method.argumentOf(1)
          && known.qualifiers().mayBeNull(new MethodSlot(method, argument));
    }
    if (fields.size() > MAX_FIELDS
        || fields.stream()
            .anyMatch(
                field ->
                    field.has(Opcodes.ACC_SYNTHETIC) || field.owner().canonicalName() == null)) {
      return false;
    }
    FieldInfo last = fields.get(fields.size() - 1);
    boolean own =
        fields.size() == 1
            && (method.isStatic()
                ? last.isStatic() && last.owner().equals(method.owner())
                : argument == 0);
    return known.qualifiers().mayBeNull(new FieldSlot(last))
        || (own && !last.isFinal() && known.helpers().contains(method));
  }

  @Override
  public ProofStrength strength(
      MethodNullness run,
      FieldExpression expression,
      Set<NullPremise> premises,
      Function<MethodInfo, Map<Postcondition, ContractProof>> contracts) {
    // A method that merely fails on a null is no guard.
    return premises.contains(RefinementState.DEREFERENCED)
        ? ProofStrength.NONE
        : strength(run, premises, contracts, field -> ProofStrength.NONE);
  }

  /**
   * How sure a value is, given how sure each field is on entry. Without proposals, only a proof
   * counts.
   */
  ProofStrength strength(
      MethodNullness run,
      Set<NullPremise> premises,
      Function<MethodInfo, Map<Postcondition, ContractProof>> contracts,
      Function<FieldInfo, ProofStrength> onEntry) {
    ProofStrength weakest = ProofStrength.PROVED;
    for (NullPremise premise : premises) {
      if (premise instanceof NullPremise.ProducedBy produced) {
        weakest = weakest.min(ofOrigin(run.flow(), produced.origin()));
      } else if (premise instanceof NullPremise.EnsuredBy ensured) {
        ContractProof proof =
            contracts.apply(ensured.postcondition().method()).get(ensured.postcondition());
        weakest = weakest.min(proof == null ? ProofStrength.NONE : proof.strength());
      } else if (premise instanceof NullPremise.OnEntry entry) {
        weakest = weakest.min(onEntry.apply(entry.field()));
      } else if (premise instanceof NullPremise.StaysNonNull
          || premise == RefinementState.ASSUMED) {
        weakest = weakest.min(ProofStrength.CHECKED);
      } else if (premise instanceof NullPremise.RepeatedCall
          || premise == RefinementState.ABSENT
          || premise == RefinementState.OVERWRITTEN) {
        weakest = ProofStrength.NONE;
      }
      if (usable(weakest) == ProofStrength.NONE) {
        return ProofStrength.NONE;
      }
    }
    return weakest;
  }

  private ProofStrength usable(ProofStrength strength) {
    return strength == ProofStrength.CHECKED && !known.proposes() ? ProofStrength.NONE : strength;
  }

  private ProofStrength ofOrigin(MethodFlow flow, int origin) {
    NullSlot source = known.slots().source(flow, origin);
    if (source == null
        || source instanceof NullSlot.ElementSlot
        || known.qualifiers().mayBeNull(source)) {
      return ProofStrength.NONE;
    }
    boolean building = flow.method().isConstructor() || known.helpers().contains(flow.method());
    if (source instanceof FieldSlot && building && Initializers.isOnThis(flow, origin)) {
      return ProofStrength.NONE;
    }
    return known.results().isNonNull(flow, origin) ? ProofStrength.PROVED : ProofStrength.CHECKED;
  }

  @Override
  public ProofStrength overridersKnown(MethodInfo method) {
    AnalysisContext context = known.context();
    if (!method.isOverridable()) {
      return ProofStrength.PROVED;
    }
    if (context.externalAccess().mayHaveUnseenOverriders(method)) {
      return usable(ProofStrength.CHECKED);
    }
    return context.dispatch().implementations(method) instanceof CallTargets.Known targets
            && targets.methods().stream().allMatch(target -> target.owner().isInput())
        ? ProofStrength.PROVED
        : ProofStrength.NONE;
  }

  @Override
  public CallModel calls(Function<MethodInfo, Map<Postcondition, ContractProof>> contracts) {
    return new CallModel() {
      @Override
      public Collection<Postcondition> postconditions(MethodInfo callee) {
        Map<Postcondition, ContractProof> all = contracts.apply(callee);
        if (all.isEmpty() || callee.owner().isInput()) {
          return all.keySet();
        }
        return all.entrySet().stream()
            .filter(
                entry ->
                    entry.getValue().declared()
                        || acceptsNull(
                            new MethodSlot(callee, entry.getKey().expression().argument())))
            .map(Map.Entry::getKey)
            .toList();
      }

      @Override
      public @Nullable Set<NullPremise> survival(
          AbstractInsnNode call, TrackedExpression expression, boolean throwing) {
        return lifetimes.survival(call, expression, throwing);
      }

      @Override
      public boolean mayChange(AbstractInsnNode call, TrackedExpression expression) {
        return lifetimes.mayChange(call, expression);
      }

      @Override
      public boolean isRepeatable(MethodInfo callee) {
        return known.pure().proved().contains(callee) || known.pure().isDeclared(callee);
      }

      @Override
      public boolean isOptimistic() {
        return false;
      }

      @Override
      public boolean mayReturn(MethodInsnNode call) {
        return known.throwing().mayReturn(call);
      }

      @Override
      public boolean mayReturn(MethodInsnNode call, int argument, boolean value) {
        return known.throwing().mayReturn(call, argument, value);
      }
    };
  }

  private boolean acceptsNull(NullSlot parameter) {
    return known.qualifiers().mayBeNull(parameter) || known.isTolerant(parameter);
  }
}
