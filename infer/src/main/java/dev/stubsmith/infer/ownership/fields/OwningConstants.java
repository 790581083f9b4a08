package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The inference of {@code @Owning} on {@code static final} fields. The checker takes that on trust,
 * so it is given only where it cannot hide a leak.
 */
final class OwningConstants {
  private final OwnershipContext model;
  private final ProofTable proofs;

  OwningConstants(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    this.proofs = proofs;
  }

  void decideAll() {
    for (ClassInfo type : model.context().program().inputs()) {
      for (FieldInfo field :
          OwnershipContext.isChecked(type) ? type.fields() : List.<FieldInfo>of()) {
        if (field.isStatic()
            && type.canonicalName() != null
            && !field.has(Opcodes.ACC_SYNTHETIC | Opcodes.ACC_ENUM)
            && !model.resources().of(field).isEmpty()) {
          proofs.decide(new OwnershipClaim.OwningField(field), prove(field));
        }
      }
    }
  }

  private OwnershipProof prove(FieldInfo field) {
    List<InstructionSite> writes = model.context().uses().writesOf(field);
    MethodFlow flow =
        writes.size() == 1 ? model.context().flows().of(writes.get(0).method()) : null;
    if (!field.isFinal() || flow == null || !flow.isReachable(writes.get(0).index())) {
      String action = "is static and may be assigned again, so the checker cannot follow it";
      return OwnershipProof.of(Status.UNPROVED, DisposerChooser.step(field.owner(), action));
    }
    int store = writes.get(0).index();
    if (flow.soleSource(flow.operand(store, 0)) instanceof TypeInsnNode made
        && holdsNothing(model.context().program().find(made.desc))) {
      return OwnershipProof.of(
          Status.HOLDS, flow.step(store, "keeps an object that holds no resource"));
    }
    return OwnershipProof.of(
        Status.UNPROVED, flow.step(store, "keeps a resource that nobody has to close"));
  }

  /** As a stream that discards its input: it is a resource only by its type. */
  private boolean holdsNothing(@Nullable ClassInfo type) {
    if (type == null || !model.hierarchy().isComplete(type)) {
      return false;
    }
    for (ClassInfo parent : model.hierarchy().supertypes(type)) {
      boolean opaque =
          OwnershipContext.isChecked(parent)
              ? parent.methods().stream().anyMatch(this::mayAcquire)
              : !parent.isAbstract() && !parent.name().equals(Hierarchy.OBJECT);
      if (opaque
          || parent.fields().stream()
              .anyMatch(field -> !field.isStatic() && mayHoldResource(field))) {
        return false;
      }
    }
    return true;
  }

  private boolean mayHoldResource(FieldInfo field) {
    ClassInfo type =
        field.type().getSort() == Type.OBJECT
            ? model.context().program().find(field.type().getInternalName())
            : null;
    return model.resources().isAutoCloseable(field.type())
        || !model.resources().of(field).isEmpty()
        || (type != null && model.containers().isContainer(type));
  }

  /** A handle may hide in a number or an object, so the disposer must have no work to hand on. */
  private boolean mayAcquire(MethodInfo method) {
    if (method.has(Opcodes.ACC_NATIVE)) {
      return true;
    }
    MethodFlow flow = model.isDisposer(method) ? model.context().flows().of(method) : null;
    return flow != null
        && IntStream.range(0, flow.size())
            .anyMatch(
                index ->
                    flow.insn(index) instanceof MethodInsnNode
                        || flow.insn(index) instanceof FieldInsnNode)
        && IntStream.range(0, flow.size()).anyMatch(flow::isReturn);
  }
}
