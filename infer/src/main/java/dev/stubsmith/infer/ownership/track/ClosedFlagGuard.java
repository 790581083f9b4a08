package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashSet;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** A recogniser of the {@code if (closed) return;} idiom, by which a disposer runs only once. */
public final class ClosedFlagGuard {
  private ClosedFlagGuard() {}

  /** Whether this outcome of a test means that the same method has run on this object before. */
  public static boolean hasRunBefore(
      OwnershipContext model, MethodFlow flow, AbstractInsnNode test, boolean outcome) {
    if (test.getOpcode() == Opcodes.GETFIELD) {
      return outcome && isSetOnlyHere(model, flow, test);
    }
    if (!(test instanceof MethodInsnNode call)
        || !call.owner.equals("java/util/concurrent/atomic/AtomicBoolean")) {
      return false;
    }
    int index = flow.indexOf(call);
    boolean wasSet =
        call.name.equals("getAndSet") ? outcome : call.name.equals("compareAndSet") && !outcome;
    AbstractInsnNode flag = flow.soleSource(flow.operand(index, 0));
    return wasSet
        && isConstant(flow, InstructionQueries.lastOperand(flow, index), Opcodes.ICONST_1)
        && flag != null
        && isSetOnlyHere(model, flow, flag);
  }

  private static boolean isSetOnlyHere(
      OwnershipContext model, MethodFlow flow, AbstractInsnNode read) {
    FieldInfo flag = model.field(read);
    if (flag == null
        || flag.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
        || !flag.owner().equals(flow.method().owner())
        || !InstructionQueries.isThis(flow, flow.indexOf(read), 0)) {
      return false;
    }
    Set<MethodInfo> users = new LinkedHashSet<>(flag.owner().methods());
    model.context().uses().writesOf(flag).forEach(site -> users.add(site.method()));
    return sets(model, flow.method(), flag)
        && users.stream().noneMatch(user -> !user.equals(flow.method()) && sets(model, user, flag));
  }

  /** Whether the method may make the flag true. */
  private static boolean sets(OwnershipContext model, MethodInfo method, FieldInfo flag) {
    MethodFlow flow = model.context().flows().of(method);
    if (flow == null) {
      return method.hasBody();
    }
    boolean atomic = flag.type().getSort() == Type.OBJECT;
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      AbstractInsnNode access = null;
      if (!atomic && insn.getOpcode() == Opcodes.PUTFIELD) {
        access = insn;
      } else if (atomic && insn instanceof MethodInsnNode && flow.operandCount(index) > 1) {
        access = flow.soleSource(flow.operand(index, 0));
      }
      if (access != null
          && flow.isReachable(index)
          && flag.equals(model.field(access))
          && !isConstant(flow, InstructionQueries.lastOperand(flow, index), Opcodes.ICONST_0)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isConstant(MethodFlow flow, ValueOrigins value, int opcode) {
    return value.stream().allMatch(origin -> InstructionQueries.opcode(flow, origin) == opcode);
  }
}
