package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The instructions at which a value escapes a method, into a field or a container that outlives the
 * call.
 */
public record EscapeSites(OwnershipContext model, MethodFlow flow) {
  /** The receiver's own or static field from which the instruction's first operand comes. */
  public @Nullable FieldInfo lastingField(int index) {
    int root = model.containers().root(flow, flow.operand(index, 0)).orElse(-1);
    FieldInfo field = root < 0 ? null : model.field(flow.insn(root));
    return field != null && (field.isStatic() || flow.isThis(root, 0)) ? field : null;
  }

  /** The receiver itself, or a bucket that is either found in a field or made and put there. */
  public boolean isOwnContainer(ValueOrigins container) {
    if (!flow.method().isStatic() && container.isOnly(ValueOrigins.ofArgument(0))) {
      return true;
    }
    return container.count() > 1 && container.stream().allMatch(this::isBucket);
  }

  private boolean isBucket(int origin) {
    if (InstructionQueries.opcode(flow, origin) != Opcodes.NEW) {
      return origin >= 0
          && model.containers().access(flow.insn(origin)) == ElementAccess.READ
          && lastingField(origin) != null;
    }
    return IntStream.range(0, flow.size())
        .filter(index -> flow.isReachable(index) && model.containers().keeps(flow.insn(index)))
        .anyMatch(
            index ->
                InstructionQueries.lastOperand(flow, index).isOnly(origin)
                    && lastingField(index) != null);
  }

  /** Whether a generic class stores a node of its own linked structure. */
  public boolean linksNode(TrackedPoint at, FieldInfo field) {
    ClassInfo node =
        field.type().getSort() == Type.OBJECT
            ? model.context().program().find(field.type().getInternalName())
            : null;
    return node != null
        && (at.isThis(0) || lastingField(at.index()) != null)
        && node.fields().stream()
            .anyMatch(link -> !link.isStatic() && link.type().equals(field.type()));
  }

  /** Whether a constructor always stores the argument in a field, as an entry's does. */
  public boolean alwaysStores(MethodInfo constructor, int argument) {
    MethodFlow body = model.context().flows().of(constructor);
    for (int index = 0; body != null && index < body.size(); index++) {
      if (body.successors(index).length != 1) {
        return false;
      }
      if (body.insn(index).getOpcode() == Opcodes.PUTFIELD
          && body.isThis(index, 0)
          && body.operand(index, 1).isOnly(ValueOrigins.ofArgument(argument))) {
        return true;
      }
    }
    return false;
  }
}
