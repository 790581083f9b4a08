package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Frame;

/** An ASM interpreter that tags the locals and stack slots which must alias the tracked value. */
public final class AliasInterpreter extends BasicInterpreter {
  public enum AliasTag {
    NONE,
    /** The value, under the name by which the walk began. */
    SELF,
    /** The value, through a cast or another local variable. */
    COPY,
    /** Another object that stands for the same resource. */
    WRAPPER
  }

  /** Compared by identity, which tells the copies of one {@code new} from those of another. */
  private static final class TaggedValue extends BasicValue {
    final AliasTag mark;

    TaggedValue(AliasTag mark) {
      super(BasicValue.REFERENCE_VALUE.getType());
      this.mark = mark;
    }
  }

  private final MethodNode body;

  AliasInterpreter(MethodNode body) {
    super(Opcodes.ASM9);
    this.body = body;
  }

  static BasicValue value(AliasTag mark) {
    return new TaggedValue(mark);
  }

  static AliasTag of(BasicValue value) {
    return value instanceof TaggedValue marked ? marked.mark : AliasTag.NONE;
  }

  /** All that tells one frame from another at the same instruction. */
  static BitSet summary(Frame<BasicValue> frame) {
    BitSet bits = new BitSet();
    for (int slot = 0; slot < slots(frame); slot++) {
      AliasTag mark = of(get(frame, slot));
      bits.set(2 * slot, mark == AliasTag.SELF || mark == AliasTag.WRAPPER);
      bits.set(2 * slot + 1, mark == AliasTag.COPY || mark == AliasTag.WRAPPER);
    }
    return bits;
  }

  static void replace(Frame<BasicValue> frame, Predicate<BasicValue> which, AliasTag mark) {
    for (int slot = 0; slot < slots(frame); slot++) {
      if (!which.test(get(frame, slot))) {
        continue;
      }
      if (slot < frame.getLocals()) {
        frame.setLocal(slot, value(mark));
      } else {
        frame.setStack(slot - frame.getLocals(), value(mark));
      }
    }
  }

  Frame<BasicValue> entry(MethodInfo method) {
    Frame<BasicValue> frame = new Frame<>(body.maxLocals, body.maxStack);
    for (int slot = 0; slot < body.maxLocals; slot++) {
      frame.setLocal(slot, BasicValue.UNINITIALIZED_VALUE);
    }
    int slot = 0;
    for (Type type : method.argumentTypes()) {
      frame.setLocal(slot, newValue(type));
      slot += type.getSize();
    }
    return frame;
  }

  @Override
  public BasicValue newOperation(AbstractInsnNode insn) throws AnalyzerException {
    return insn.getOpcode() == Opcodes.NEW ? value(AliasTag.NONE) : super.newOperation(insn);
  }

  @Override
  public BasicValue unaryOperation(AbstractInsnNode insn, BasicValue value)
      throws AnalyzerException {
    if (insn.getOpcode() != Opcodes.CHECKCAST) {
      return super.unaryOperation(insn, value);
    }
    return of(value) == AliasTag.SELF ? value(AliasTag.COPY) : value;
  }

  @Override
  public BasicValue copyOperation(AbstractInsnNode insn, BasicValue value) {
    boolean copied =
        insn.getOpcode() == Opcodes.ASTORE
            && of(value) == AliasTag.SELF
            && isNamed((VarInsnNode) insn);
    return copied ? value(AliasTag.COPY) : value;
  }

  /** The copy that {@code try (resource)} makes has no name, and the checker sees through it. */
  private boolean isNamed(VarInsnNode store) {
    if (body.localVariables == null || body.localVariables.isEmpty()) {
      return true;
    }
    int index = body.instructions.indexOf(store);
    return body.localVariables.stream()
        .anyMatch(
            local ->
                local.index == store.var
                    && !local.name.startsWith("twrVar")
                    && body.instructions.indexOf(local.start) <= index + 1
                    && index < body.instructions.indexOf(local.end));
  }

  private static int slots(Frame<BasicValue> frame) {
    return frame.getLocals() + frame.getStackSize();
  }

  private static BasicValue get(Frame<BasicValue> frame, int slot) {
    return slot < frame.getLocals()
        ? frame.getLocal(slot)
        : frame.getStack(slot - frame.getLocals());
  }
}
