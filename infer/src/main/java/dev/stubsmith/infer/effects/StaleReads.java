package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * The reads in a method at which the stock checker may rely on a refinement that is no longer true.
 * It overlooks what a constructor writes, what a call wrote before it threw, and what a method with
 * a declared bound calls back. An unannotated call on the way makes it forget, and so covers that
 * up; an annotation on such a call would hide the bug. Thread-safe.
 */
public final class StaleReads {
  /** A read of a field that may be stale, with the calls between its refinement and it. */
  private record StaleRead(FieldInfo field, int index, BitSet calls) {}

  private final AnalysisContext context;
  private final EffectFindings effects;
  private final Map<MethodInfo, List<StaleRead>> known = new ConcurrentHashMap<>();

  StaleReads(AnalysisContext context, EffectFindings effects) {
    this.context = context;
    this.effects = effects;
  }

  /**
   * A known caller that an annotation on the method would mislead; null if there is none.
   *
   * @param keeps whether the annotation keeps refinements of a field
   */
  public @Nullable Reason misledBy(MethodInfo method, Predicate<FieldInfo> keeps) {
    return misledBy(method, keeps, false);
  }

  /**
   * The same, where the write is one that the project's own annotation denies, so no checker sees
   * it.
   */
  @Nullable Reason misledByFalseAnnotation(MethodInfo method, Predicate<FieldInfo> keeps) {
    return misledBy(method, keeps, true);
  }

  private @Nullable Reason misledBy(
      MethodInfo method, Predicate<FieldInfo> keeps, boolean deniedOnly) {
    for (InstructionSite call : context.callsBoundBy(method)) {
      MethodFlow flow = context.flows().of(call.method());
      if (flow == null || call.method().owner().origin() != ClassOrigin.PROJECT) {
        continue;
      }
      for (StaleRead read : known.computeIfAbsent(call.method(), key -> find(flow))) {
        if (read.calls().get(call.index())
            && keeps.test(read.field())
            && (!deniedOnly
                || read.calls().stream()
                    .anyMatch(
                        index -> index < flow.size() && isDenied(flow, index, read.field())))) {
          EvidenceStep step =
              flow.step(
                  read.index(), "would then rely on an outdated check of " + read.field().name());
          return Reason.of(
              "its caller " + call.method() + " " + step,
              List.of(flow.step(call.index(), "calls " + method), step));
        }
      }
    }
    return null;
  }

  /**
   * A constructor that goes on after calling this one with {@code this(...)}; null if there is
   * none. A checker enters it with the values of the fields' initializers, and a bound on the
   * callee would keep those, since a bound leaves out the object that is being built.
   */
  @Nullable Reason misledByDelegation(MethodInfo constructor) {
    if (constructor.owner().fields().stream().allMatch(each -> each.isStatic() || each.isFinal())) {
      return null;
    }
    for (InstructionSite call : context.callsBoundBy(constructor)) {
      MethodInfo caller = call.method();
      MethodFlow flow =
          caller.isConstructor() && caller.owner().equals(constructor.owner())
              ? context.flows().of(caller)
              : null;
      if (flow != null
          && flow.isReachable(call.index())
          && flow.operand(call.index(), 0).isOnly(ValueOrigins.ofArgument(0))
          && IntStream.range(call.index() + 1, flow.size())
              .anyMatch(later -> flow.insn(later).getOpcode() >= 0 && !flow.isReturn(later))) {
        EvidenceStep step =
            flow.step(call.index(), "would then rely on the initial values of the fields");
        return Reason.of("its caller " + caller + " " + step, List.of(step));
      }
    }
    return null;
  }

  private boolean isDenied(MethodFlow flow, int index, FieldInfo field) {
    MethodInfo callee =
        flow.insn(index) instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    return callee != null && effects.deniesWrite(callee, field);
  }

  private List<StaleRead> find(MethodFlow flow) {
    Set<FieldInfo> fields = new LinkedHashSet<>();
    for (int index = 0; index < flow.size(); index++) {
      FieldInfo field = fieldAt(flow, index);
      if (field != null && !field.isFinal() && isRead(flow.insn(index))) {
        fields.add(field);
      }
    }
    List<StaleRead> found = new ArrayList<>();
    for (FieldInfo field : fields) {
      if (hasUnseenWrite(flow, field) && changesAfterConstruction(field, flow.method())) {
        propagate(flow, field, found);
      }
    }
    return found;
  }

  private boolean hasUnseenWrite(MethodFlow flow, FieldInfo field) {
    for (int index = 0; index < flow.size(); index++) {
      if (mayWrite(flow, index, field)
          && (isOverlooked(flow, index) || !flow.handlers(index).isEmpty())) {
        return true;
      }
    }
    return false;
  }

  private boolean changesAfterConstruction(FieldInfo field, MethodInfo reader) {
    return reader.isConstructor()
        || context.externalAccess().mayHaveUnseenUses(field)
        || context.uses().writesOf(field).stream()
            .anyMatch(
                write -> {
                  MethodFlow flow = context.flows().of(write.method());
                  boolean initialises =
                      write.method().isConstructor()
                          ? !field.isStatic()
                              && flow != null
                              && flow.isReachable(write.index())
                              && flow.operand(write.index(), 0).isOnly(ValueOrigins.ofArgument(0))
                          : write.method().name().equals("<clinit>");
                  return !initialises;
                });
  }

  /**
   * A forward dataflow analysis. Its state is the calls since the refinement, and one bit for
   * "stale".
   */
  private void propagate(MethodFlow flow, FieldInfo field, List<StaleRead> found) {
    int stale = flow.size();
    BitSet[] before = new BitSet[flow.size()];
    BitSet pending = new BitSet();
    pending.set(0, flow.size());
    before[0] = flow.method().isConstructor() ? new BitSet() : null;
    for (int index = 0; index >= 0; index = pending.nextSetBit(0)) {
      pending.clear(index);
      if (!flow.isReachable(index)) {
        continue;
      }
      BitSet after = before[index] == null ? null : (BitSet) before[index].clone();
      boolean writes = mayWrite(flow, index, field);
      if (after != null && flow.insn(index) instanceof MethodInsnNode) {
        after.set(index);
      }
      if (after != null && writes) {
        after.set(stale);
      }
      for (TryCatchBlockNode block : flow.handlers(index)) {
        merge(after, flow.indexOf(block.handler), before, pending);
      }
      if (writes && !isOverlooked(flow, index)) {
        // The call is forgotten with the rest, unless it never returns.
        after = after == null || !flow.handlers(index).isEmpty() ? only(after, index) : null;
      } else if (field.equals(fieldAt(flow, index)) && !isRead(flow.insn(index))) {
        after = new BitSet();
      }
      int[] successors = flow.successors(index);
      for (int i = 0; i < successors.length; i++) {
        merge(refined(flow, index, i == 0, field, after), successors[i], before, pending);
      }
    }
    for (int index = 0; index < flow.size(); index++) {
      if (before[index] != null
          && before[index].get(stale)
          && field.equals(fieldAt(flow, index))
          && isRead(flow.insn(index))
          && !isNullTest(flow.insn(index + 1))) {
        found.add(new StaleRead(field, index, before[index]));
      }
    }
  }

  private static @Nullable BitSet only(@Nullable BitSet state, int call) {
    BitSet one = new BitSet();
    one.set(call);
    return state == null ? null : one;
  }

  /** The state on one edge out of an instruction that may test the field. */
  private @Nullable BitSet refined(
      MethodFlow flow, int index, boolean fallsThrough, FieldInfo field, @Nullable BitSet state) {
    int opcode = flow.insn(index).getOpcode();
    boolean tests = false;
    for (int position = 0; position < flow.operandCount(index); position++) {
      AbstractInsnNode source = flow.soleSource(flow.operand(index, position));
      source =
          source != null && source.getOpcode() == Opcodes.ARRAYLENGTH
              ? flow.soleSource(flow.operand(flow.indexOf(source), 0))
              : source;
      tests |= source != null && field.equals(fieldAt(flow, flow.indexOf(source)));
    }
    if (tests && isNullTest(flow.insn(index)) && opcode != Opcodes.INSTANCEOF) {
      return fallsThrough == (opcode == Opcodes.IFNULL) ? new BitSet() : state;
    }
    boolean refines =
        tests
            && (opcode == Opcodes.INSTANCEOF
                || (flow.insn(index) instanceof JumpInsnNode
                    && field.type().getSort() != Type.BOOLEAN)
                || (flow.insn(index) instanceof MethodInsnNode call
                    && (call.getOpcode() == Opcodes.INVOKESTATIC
                        || call.name.matches("containsKey|length|isEmpty"))));
    return refines && state == null ? new BitSet() : state;
  }

  private static void merge(@Nullable BitSet state, int index, BitSet[] before, BitSet pending) {
    if (state != null) {
      BitSet both = (BitSet) state.clone();
      both.or(before[index] == null ? state : before[index]);
      if (!both.equals(before[index])) {
        before[index] = both;
        pending.set(index);
      }
    }
  }

  private boolean mayWrite(MethodFlow flow, int index, FieldInfo field) {
    if (flow.insn(index) instanceof InvokeDynamicInsnNode site && !(site instanceof LambdaInsn)) {
      return effects.mayWriteWhenPrinting(site, field);
    }
    if (!(flow.insn(index) instanceof MethodInsnNode call) || !flow.isReachable(index)) {
      return false;
    }
    // Only this(...) and super(...) build an object of which the caller has refinements.
    boolean fresh =
        call.name.equals("<init>")
            && !(flow.method().isConstructor()
                && flow.operand(index, 0).isOnly(ValueOrigins.ofArgument(0)));
    return fresh ? effects.mayWriteOlder(call, field) : effects.mayWrite(call, field);
  }

  private boolean isOverlooked(MethodFlow flow, int index) {
    MethodInfo callee =
        flow.insn(index) instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    return !(flow.insn(index) instanceof MethodInsnNode)
        || (callee != null && (callee.isConstructor() || effects.hasDeclaredBound(callee)));
  }

  private @Nullable FieldInfo fieldAt(MethodFlow flow, int index) {
    return flow.insn(index) instanceof FieldInsnNode access && flow.isReachable(index)
        ? context.hierarchy().resolve(access)
        : null;
  }

  private static boolean isRead(AbstractInsnNode access) {
    return access.getOpcode() == Opcodes.GETFIELD || access.getOpcode() == Opcodes.GETSTATIC;
  }

  private static boolean isNullTest(AbstractInsnNode insn) {
    return insn.getOpcode() == Opcodes.IFNULL
        || insn.getOpcode() == Opcodes.IFNONNULL
        || insn.getOpcode() == Opcodes.INSTANCEOF;
  }
}
