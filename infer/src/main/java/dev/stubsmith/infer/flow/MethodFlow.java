package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * One method's control-flow graph and use-def chains. Instructions, labels included, go by their
 * index in {@link MethodInfo#body}. Immutable.
 */
public final class MethodFlow {
  private static final ValueOrigins[] NO_OPERANDS = {};
  private static final int[] NOWHERE = {};

  private final MethodInfo method;
  private final MethodNode body;
  private final ValueOrigins[][] operands;
  private final BitSet reachable;

  MethodFlow(MethodInfo method, ValueOrigins[][] operands, BitSet reachable) {
    this.method = method;
    this.body = method.body();
    this.operands = operands;
    this.reachable = reachable;
  }

  public MethodInfo method() {
    return method;
  }

  public int size() {
    return operands.length;
  }

  public AbstractInsnNode insn(int index) {
    return body.instructions.get(index);
  }

  public int indexOf(AbstractInsnNode insn) {
    return body.instructions.indexOf(insn);
  }

  /** Whether control can get here, if every call may return and every instruction may throw. */
  public boolean isReachable(int index) {
    return reachable.get(index);
  }

  /**
   * How many values the instruction consumes. Loads, stores to locals and stack shuffles have none.
   */
  public int operandCount(int index) {
    return operandsOf(index).length;
  }

  /** An operand, counted from the deepest on the stack: a call's or a field's receiver is 0. */
  public ValueOrigins operand(int index, int position) {
    return operandsOf(index)[position];
  }

  private ValueOrigins[] operandsOf(int index) {
    ValueOrigins[] values = operands[index];
    return values == null ? NO_OPERANDS : values;
  }

  /** The instruction that makes a value, if there is just one; null for an argument too. */
  public @Nullable AbstractInsnNode soleSource(ValueOrigins value) {
    return value.count() == 1 && !ValueOrigins.isArgument(value.get(0)) ? insn(value.get(0)) : null;
  }

  /** Whether an operand of the instruction is always the method's receiver. */
  public boolean isThis(int index, int position) {
    return !method.isStatic()
        && position < operandCount(index)
        && operand(index, position).isOnly(ValueOrigins.ofArgument(0));
  }

  /** Whether the instruction is a constructor's {@code this(...)} or {@code super(...)}. */
  public boolean isConstructorChain(int index) {
    return insn(index) instanceof MethodInsnNode call
        && call.name.equals("<init>")
        && isThis(index, 0);
  }

  /** Whether this is a constructor that calls {@code this(...)}. */
  public boolean delegates() {
    for (int index = 0; method.isConstructor() && index < size(); index++) {
      if (isConstructorChain(index)) {
        return ((MethodInsnNode) insn(index)).owner.equals(method.owner().name());
      }
    }
    return false;
  }

  /**
   * Where control goes when the instruction does not throw; a branch lists its fall-through first.
   */
  public int[] successors(int index) {
    AbstractInsnNode insn = insn(index);
    if (insn instanceof JumpInsnNode jump) {
      int target = indexOf(jump.label);
      return jump.getOpcode() == Opcodes.GOTO ? new int[] {target} : new int[] {index + 1, target};
    }
    if (insn instanceof TableSwitchInsnNode table) {
      return indexes(table.labels, table.dflt);
    }
    if (insn instanceof LookupSwitchInsnNode lookup) {
      return indexes(lookup.labels, lookup.dflt);
    }
    boolean ends = isReturn(index) || insn.getOpcode() == Opcodes.ATHROW || index + 1 == size();
    return ends ? NOWHERE : new int[] {index + 1};
  }

  /** A switch's cases in order, and then its default. */
  private int[] indexes(List<LabelNode> cases, LabelNode otherwise) {
    int[] targets = new int[cases.size() + 1];
    for (int i = 0; i < cases.size(); i++) {
      targets[i] = indexOf(cases.get(i));
    }
    targets[cases.size()] = indexOf(otherwise);
    return targets;
  }

  public boolean isReturn(int index) {
    int opcode = insn(index).getOpcode();
    return opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN;
  }

  /** The catch and finally blocks around an instruction, in the order that the JVM tries them. */
  public List<TryCatchBlockNode> handlers(int index) {
    if (body.tryCatchBlocks.isEmpty()) {
      return List.of();
    }
    List<TryCatchBlockNode> around = new ArrayList<>();
    for (TryCatchBlockNode block : body.tryCatchBlocks) {
      if (indexOf(block.start) <= index && index < indexOf(block.end)) {
        around.add(block);
      }
    }
    return around;
  }

  /** The source line; 0 if the class file has none. */
  public int line(int index) {
    return method.line(index);
  }

  /** A step of evidence at an instruction. */
  public EvidenceStep step(int index, String action) {
    return method.step(line(index), action);
  }
}
