package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.FieldDisposal;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;

/** The choice of the method that users must call on a class which has no obligation so far. */
public final class DisposerChooser {
  sealed interface DisposerChoice {}

  record Chosen(String name) implements DisposerChoice {}

  record NoDisposer(OwnershipProof why) implements DisposerChoice {}

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final ClassInfo type;
  private final List<FieldInfo> fields;
  private final Map<FieldInfo, ClosingMethods> endings = new HashMap<>();

  DisposerChooser(
      OwnershipContext model, ProofTable proofs, ClassInfo type, List<FieldInfo> fields) {
    this.model = model;
    this.proofs = proofs;
    this.type = type;
    this.fields = fields;
  }

  /** The methods that a user of the class could be asked to call. */
  public static List<MethodInfo> eligible(ClassInfo type) {
    return type.methods().stream()
        .filter(method -> method.isVirtual() && !method.isSynthetic() && method.hasBody())
        .toList();
  }

  /** Whether a method with one of these names disposes of the field, even when it throws. */
  public static OwnershipProof disposal(
      OwnershipContext model, ProofTable proofs, FieldInfo field, List<String> names) {
    OwnershipProof best = null;
    for (MethodInfo method : eligible(field.owner())) {
      if (names.contains(method.name())) {
        OwnershipProof proof = disposalBy(model, proofs, field, method);
        best = best == null || best.status().isWorseThan(proof.status()) ? proof : best;
      }
    }
    String action = "does not declare " + String.join(" or ", names) + " itself";
    return best != null ? best : OwnershipProof.of(Status.UNPROVED, step(field.owner(), action));
  }

  private static OwnershipProof disposalBy(
      OwnershipContext model, ProofTable proofs, FieldInfo field, MethodInfo method) {
    List<CallsMethod> goals = new ArrayList<>(model.closing(method, field, false));
    goals.addAll(model.closing(method, field, true));
    Set<String> contracts = new LinkedHashSet<>();
    for (CallsMethod goal : goals) {
      OwnershipProof proof = proofs.of(goal);
      if (!proof.holds() || (proof.vacuous() && !goal.onThrow())) {
        String action =
            method.name() + " is not seen to dispose of " + field.name() + " on every path";
        Status status = proof.holds() ? Status.UNPROVED : proof.status();
        // Closing on every normal path is ownership too, if a leaky one.
        status = goal.onThrow() && status == Status.BROKEN ? Status.UNPROVED : status;
        return OwnershipProof.of(status, method.step(method.firstLine(), action), goal);
      }
      contracts.addAll(proof.contracts());
    }
    EvidenceStep step = method.step(method.firstLine(), "is disposed of by " + method.name());
    return OwnershipProof.of(Status.HOLDS, step, goals.get(0)).restingOn(goals, contracts);
  }

  public static EvidenceStep step(ClassInfo type, String action) {
    return new EvidenceStep(type.member(), type.sourceFile(), 0, action);
  }

  DisposerChoice choose() {
    List<MethodInfo> closers = eligible(type).stream().filter(m -> closed(m) > 0).toList();
    if (closers.isEmpty()) {
      return none("no method closes " + fields.get(0).name() + " on every path");
    }
    MethodInfo chosen = FieldDisposal.disposer(model, type, "close");
    boolean byContract =
        chosen != null
            && closers.contains(chosen)
            && model.resources().isAutoCloseable(Type.getObjectType(type.name()));
    if (!byContract) {
      int most = closers.stream().mapToInt(this::closed).max().orElseThrow();
      List<MethodInfo> best = closers.stream().filter(method -> closed(method) == most).toList();
      chosen = best.stream().filter(method -> rival(method) == null).findFirst().orElse(null);
      if (chosen == null) {
        return eitherOr(best.get(0), Objects.requireNonNull(rival(best.get(0))));
      }
    }
    String objection = objection(Objects.requireNonNull(chosen), byContract);
    return objection == null ? new Chosen(chosen.name()) : none(objection);
  }

  /** How many of the fields the method has closed whenever it returns. */
  private int closed(MethodInfo method) {
    return (int) fields.stream().filter(field -> closes(method, field)).count();
  }

  private boolean closes(MethodInfo method, FieldInfo field) {
    return model.closing(method, field, false).stream()
        .allMatch(goal -> proofs.of(goal).isWitnessed());
  }

  /** Another method that may end the object's life without calling {@code disposer}. */
  private @Nullable MethodInfo rival(MethodInfo disposer) {
    List<Set<MethodInfo>> ending =
        fields.stream()
            .filter(field -> closes(disposer, field))
            .map(
                field ->
                    endings.computeIfAbsent(field, key -> new ClosingMethods(model, proofs, key)))
            .map(ofField -> ofField.bypassing(disposer.name()))
            .toList();
    for (MethodInfo other : eligible(type)) {
      if (!other.name().equals(disposer.name())
          && !other.name().equals("finalize")
          && ending.stream().allMatch(methods -> methods.contains(other))) {
        return other;
      }
    }
    return null;
  }

  /** Why the checker would reject the obligation, or draw false warnings from it. */
  private @Nullable String objection(MethodInfo disposer, boolean byContract) {
    if (model.resources().isExempt(type)) {
      return "is declared to need no closing";
    }
    if (!model.hierarchy().isComplete(type)) {
      return "may inherit an obligation from a missing class";
    }
    if (!byContract
        && model.hierarchy().overridden(disposer).stream().anyMatch(m -> !m.owner().isInput())) {
      return "is closed by "
          + disposer.name()
          + ", which libraries call where the checker cannot see";
    }
    if (type.methods(disposer.name()).stream()
        .anyMatch(overload -> !overload.isSynthetic() && closed(overload) < closed(disposer))) {
      return "has an overload of " + disposer.name() + " that leaves a field open";
    }
    for (ClassInfo subtype : model.context().subtypes().of(type)) {
      List<String> theirs = model.resources().of(subtype);
      if (!theirs.isEmpty() && !theirs.equals(List.of(disposer.name()))) {
        return "has the subclass " + subtype + ", whose obligation is another";
      }
      MethodInfo factory = factoryOfSupertype(subtype);
      if (factory != null) {
        return "is returned by " + factory + " under a type that would not have the obligation";
      }
      if (model.typeArguments().contains(subtype)) {
        return "is used as a type argument, which the checker forbids for a resource";
      }
    }
    return null;
  }

  /** A method that returns a new instance as something which is no resource. */
  private @Nullable MethodInfo factoryOfSupertype(ClassInfo subtype) {
    for (MethodInfo constructor : subtype.methods("<init>")) {
      for (InstructionSite site : model.context().uses().callsNaming(constructor)) {
        AbstractInsnNode next = InstructionQueries.following(site.insn());
        if (next != null && next.getOpcode() == Opcodes.ARETURN && !site.method().isSynthetic()) {
          ClassInfo result =
              model.context().program().find(site.method().returnType().getInternalName());
          if (result != null
              && !model.hierarchy().isSubtype(result, type.name())
              && model.resources().of(result).isEmpty()) {
            return site.method();
          }
        }
      }
    }
    return null;
  }

  private NoDisposer eitherOr(MethodInfo one, MethodInfo other) {
    String action =
        ("is done after either %1$s or %2$s, which the Checker Framework cannot express:"
                + " @MustCall({\"%1$s\", \"%2$s\"}) means both. Have one call the other, or add a"
                + " close method that both call")
            .formatted(one.name(), other.name());
    return none(action);
  }

  private NoDisposer none(String action) {
    return new NoDisposer(OwnershipProof.of(Status.UNPROVED, step(type, action)));
  }
}
