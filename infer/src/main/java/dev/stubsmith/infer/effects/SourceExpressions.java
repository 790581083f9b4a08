package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.LimitExceededException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/**
 * Recovers how the source spells each operand: a root, and then fields. The root is a local's slot,
 * a static field, or for anything else an object equal to no other. Unlike {@link ValueOrigins},
 * this tells two variables apart even if they hold one object, as a checker does.
 */
final class SourceExpressions {
  private static final int MAX_FIELDS = 8;

  private final InsnList instructions;
  private final Hierarchy hierarchy;
  private final Map<AbstractInsnNode, List<? extends SourceValue>> operands = new HashMap<>();

  private SourceExpressions(InsnList instructions, Hierarchy hierarchy) {
    this.instructions = instructions;
    this.hierarchy = hierarchy;
  }

  static Optional<SourceExpressions> of(MethodInfo method, Hierarchy hierarchy) {
    SourceExpressions expressions = new SourceExpressions(method.body().instructions, hierarchy);
    try {
      new Analyzer<>(expressions.new Recorder()).analyze(method.owner().name(), method.body());
      return Optional.of(expressions);
    } catch (AnalyzerException | LimitExceededException unanalysable) {
      return Optional.empty();
    }
  }

  List<Object> operand(int index, int position) {
    return spell(instructions.get(index), position, 0);
  }

  /** The field that an instruction reads or assigns, or the array that it indexes. */
  List<Object> accessedBy(int index) {
    AbstractInsnNode insn = instructions.get(index);
    List<Object> words = spell(insn, 0, 0);
    if (insn instanceof FieldInsnNode access) {
      words.add(field(access));
    }
    return words;
  }

  private List<Object> spell(AbstractInsnNode user, int position, int depth) {
    List<? extends SourceValue> used = operands.getOrDefault(user, List.of());
    Set<AbstractInsnNode> sources = position < used.size() ? used.get(position).insns : Set.of();
    AbstractInsnNode source = sources.size() == 1 ? sources.iterator().next() : null;
    List<Object> words = new ArrayList<>();
    if (source instanceof FieldInsnNode access && depth < MAX_FIELDS) {
      if (access.getOpcode() == Opcodes.GETFIELD) {
        words.addAll(spell(access, 0, depth + 1));
      }
      words.add(field(access));
    } else {
      words.add(source instanceof VarInsnNode local ? (Object) local.var : new Object());
    }
    return words;
  }

  private Object field(FieldInsnNode access) {
    return Objects.requireNonNullElse(hierarchy.resolve(access), access);
  }

  private final class Recorder extends SourceInterpreter {
    Recorder() {
      super(Opcodes.ASM9);
    }

    @Override
    public SourceValue copyOperation(AbstractInsnNode insn, SourceValue value) {
      return insn instanceof VarInsnNode ? super.copyOperation(insn, value) : value;
    }

    @Override
    public SourceValue unaryOperation(AbstractInsnNode insn, SourceValue value) {
      operands.put(insn, List.of(value));
      return insn.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(insn, value);
    }

    @Override
    public SourceValue binaryOperation(
        AbstractInsnNode insn, SourceValue first, SourceValue second) {
      operands.put(insn, List.of(first, second));
      return super.binaryOperation(insn, first, second);
    }

    @Override
    public SourceValue naryOperation(AbstractInsnNode insn, List<? extends SourceValue> values) {
      operands.put(insn, values);
      return super.naryOperation(insn, values);
    }
  }
}
