package dev.stubsmith.infer.relations.graph;

import static org.objectweb.asm.Opcodes.*;

import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.linear.IntegerOperator;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.VariableSort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Translates the bytecode instructions that neither call nor jump into {@link IntegerOp}s. */
final class InstructionTranslator {
  private static final Type REFERENCE = Type.getObjectType(Hierarchy.OBJECT);

  /** The element types of IALOAD to SALOAD. */
  private static final List<Type> TYPES =
      List.of(
          Type.INT_TYPE,
          Type.LONG_TYPE,
          Type.FLOAT_TYPE,
          Type.DOUBLE_TYPE,
          REFERENCE,
          Type.BYTE_TYPE,
          Type.CHAR_TYPE,
          Type.SHORT_TYPE);

  private final TranslationState state;
  private final SignatureTranslator signature;
  private final FieldTranslator fields;

  private final Map<Integer, LinearExpression> storedConstants = new HashMap<>();
  private final Set<Integer> flags = new LinkedHashSet<>();

  InstructionTranslator(
      TranslationState state, SignatureTranslator signature, FieldTranslator fields) {
    this.state = state;
    this.signature = signature;
    this.fields = fields;
  }

  /** The variables that one instruction sets to 0 on one path and to 1 on another. */
  Set<Integer> flags() {
    return flags;
  }

  void translate(AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    switch (opcode) {
      case NOP, CHECKCAST -> {}
      case ACONST_NULL ->
          state.push(new StackValue(state.unknown(REFERENCE).amount(), null, 1, true));
      case ICONST_M1, ICONST_0, ICONST_1, ICONST_2, ICONST_3, ICONST_4, ICONST_5 ->
          constant(opcode - ICONST_0, 1);
      case LCONST_0, LCONST_1 -> constant(opcode - LCONST_0, 2);
      case BIPUSH, SIPUSH -> constant(((IntInsnNode) insn).operand, 1);
      case LDC -> constant(((LdcInsnNode) insn).cst);
      case ILOAD -> load(insn, VariableSort.INT);
      case LLOAD -> load(insn, VariableSort.LONG);
      case ALOAD -> load(insn, VariableSort.LENGTH);
      case ISTORE -> store(insn, VariableSort.INT);
      case LSTORE -> store(insn, VariableSort.LONG);
      case ASTORE -> store(insn, VariableSort.LENGTH);
      case IINC -> {
        IincInsnNode increment = (IincInsnNode) insn;
        LinearExpression old =
            LinearExpression.of(state.local(increment.var).variable(VariableSort.INT));
        state.store(increment.var, VariableSort.INT, old.plus(increment.incr));
        signature.stored(increment.var);
      }
      case IALOAD, LALOAD, FALOAD, DALOAD, AALOAD, BALOAD, CALOAD, SALOAD -> {
        StackValue array = access();
        StackValue element = state.unknown(TYPES.get(opcode - IALOAD));
        fields.readElement(array, element);
        state.push(element);
      }
      case IASTORE, LASTORE, FASTORE, DASTORE, AASTORE, BASTORE, CASTORE, SASTORE -> {
        StackValue value = state.pop();
        fields.escape(value);
        access();
        fields.writeElement(insn, value);
        if (!value.amount().isConstant() && opcode != AASTORE) {
          // CF refines the element by what is stored in it.
          state.emit(new IntegerOp.Derivation(List.of(value.amount()), true));
          state.unknown(Type.INT_TYPE);
        }
      }
      case POP, FSTORE, DSTORE, MONITORENTER, MONITOREXIT -> state.pop();
      case POP2 -> take(2);
      case DUP, DUP_X1, DUP_X2 -> duplicate(1, opcode - DUP);
      case DUP2, DUP2_X1, DUP2_X2 -> duplicate(2, opcode - DUP2);
      case SWAP -> state.stack.addAll(List.of(state.pop(), state.pop()));
      case IADD, LADD, ISUB, LSUB, LCMP -> add(insn);
      case INEG, LNEG -> negate(insn);
      case IMUL, LMUL -> binary(IntegerOperator.MULTIPLY);
      case IDIV, LDIV -> binary(IntegerOperator.DIVIDE);
      case IREM, LREM -> binary(IntegerOperator.REMAINDER);
      case ISHL, LSHL -> binary(IntegerOperator.SHIFT_LEFT);
      case ISHR, LSHR -> binary(IntegerOperator.SHIFT_RIGHT);
      case IUSHR, LUSHR -> binary(IntegerOperator.UNSIGNED_SHIFT_RIGHT);
      case IAND, LAND -> binary(IntegerOperator.AND);
      case IOR, LOR -> binary(IntegerOperator.OR);
      case IXOR, LXOR -> binary(IntegerOperator.XOR);
      case I2L -> state.push(StackValue.of(state.pop().amount(), 2));
      case L2I -> unary(IntegerOperator.TO_INT);
      case I2B -> unary(IntegerOperator.TO_BYTE);
      case I2C -> unary(IntegerOperator.TO_CHAR);
      case I2S -> unary(IntegerOperator.TO_SHORT);
      case GETFIELD, GETSTATIC -> fields.read((FieldInsnNode) insn);
      case PUTFIELD, PUTSTATIC -> fields.write((FieldInsnNode) insn);
      case NEWARRAY, ANEWARRAY -> newArray(insn, 1);
      case MULTIANEWARRAY -> newArray(insn, ((MultiANewArrayInsnNode) insn).dims);
      case ARRAYLENGTH -> state.push(StackValue.of(state.pop().amount(), 1));
      default -> opaque(opcode);
    }
  }

  /** Floating point, and the rest that says nothing about integers. */
  private void opaque(int opcode) {
    switch (opcode) {
      case NEW -> replace(0, REFERENCE);
      case FCONST_0, FCONST_1, FCONST_2, FLOAD -> replace(0, Type.FLOAT_TYPE);
      case DCONST_0, DCONST_1, DLOAD -> replace(0, Type.DOUBLE_TYPE);
      case INSTANCEOF, F2I, D2I -> replace(1, Type.INT_TYPE);
      case F2L, D2L -> replace(1, Type.LONG_TYPE);
      case I2F, L2F, D2F, FNEG -> replace(1, Type.FLOAT_TYPE);
      case I2D, L2D, F2D, DNEG -> replace(1, Type.DOUBLE_TYPE);
      case FCMPL, FCMPG, DCMPL, DCMPG -> replace(2, Type.INT_TYPE);
      case FADD, FSUB, FMUL, FDIV, FREM -> replace(2, Type.FLOAT_TYPE);
      case DADD, DSUB, DMUL, DDIV, DREM -> replace(2, Type.DOUBLE_TYPE);
      default -> throw new TranslationState.MalformedCode();
    }
  }

  private void replace(int operands, Type result) {
    state.pop(operands);
    state.push(state.unknown(result));
  }

  private void constant(Object constant) {
    if (constant instanceof Integer number) {
      constant(number, 1);
    } else if (constant instanceof Long number) {
      constant(number, 2);
    } else if (constant instanceof String text) {
      constant(text.length(), 1);
    } else if (constant instanceof ConstantDynamic dynamic) {
      replace(0, Type.getType(dynamic.getDescriptor()));
    } else {
      replace(0, constant instanceof Double ? Type.DOUBLE_TYPE : REFERENCE);
    }
  }

  private void constant(long value, int size) {
    if (Interval.TRACKED.contains(value)) {
      state.push(StackValue.of(LinearExpression.constant(value), size));
    } else {
      StackValue large = state.unknown(Type.LONG_TYPE);
      state.learn(Interval.beyondTracked(large.amount(), value), null);
      state.push(large);
    }
  }

  private void load(AbstractInsnNode insn, VariableSort sort) {
    int slot = ((VarInsnNode) insn).var;
    StackValue value =
        StackValue.of(
            LinearExpression.of(state.local(slot).variable(sort)),
            sort == VariableSort.LONG ? 2 : 1);
    state.push(sort == VariableSort.LENGTH ? value.at(state.local(slot)) : value);
  }

  private void store(AbstractInsnNode insn, VariableSort sort) {
    int slot = ((VarInsnNode) insn).var;
    StackValue value = state.pop();
    fields.escape(value);
    LinearExpression amount = value.amount();
    if (sort == VariableSort.INT
        && amount.isConstant()
        && amount.constant() >>> 1 == 0
        && !amount.equals(storedConstants.computeIfAbsent(state.index, unused -> amount))) {
      flags.add(state.local(slot).variable(sort));
    }
    state.store(slot, sort, amount);
    signature.stored(slot);
  }

  /** Pops an index and an array, and returns the array. */
  private StackValue access() {
    LinearExpression index = state.pop().amount();
    StackValue array = state.pop();
    LinearExpression room = array.amount().minus(index).plus(-1);
    state.require(index, null, () -> "indexes an array, which needs 0 <= index");
    state.require(room, null, () -> "indexes an array, which needs index < length");
    state.learnFromSuccess(index);
    state.learnFromSuccess(room);
    return array;
  }

  private void newArray(AbstractInsnNode insn, int dimensions) {
    List<StackValue> sizes = state.pop(dimensions);
    for (StackValue size : sizes) {
      state.require(size.amount(), null, () -> "makes an array, which needs 0 <= size");
    }
    sizes.forEach(size -> state.learnFromSuccess(size.amount()));
    LinearExpression length = sizes.get(0).amount();
    boolean copiesLength =
        length.size() == 1 && VariableSort.of(length.variableAt(0)) == VariableSort.LENGTH;
    boolean hasInitialiser = insn.getNext() != null && insn.getNext().getOpcode() == DUP;
    if (!state.context.isRelational() && !copiesLength && !hasInitialiser) {
      // CF learns only that the size fits the array, and so not that two arrays of it are alike.
      StackValue array = state.unknown(REFERENCE);
      state.learn(array.amount().minus(length), null);
      state.push(array);
    } else if (length.isConstant() && length.constant() >= 0) {
      state.push(StackValue.of(length, 1));
    } else {
      int array = state.temporary(0, VariableSort.LENGTH);
      state.emit(new IntegerOp.Assign(array, length));
      state.push(StackValue.of(LinearExpression.of(array), 1));
    }
  }

  private void add(AbstractInsnNode insn) {
    LinearExpression right = state.pop().amount();
    StackValue left = state.pop();
    int opcode = insn.getOpcode();
    LinearExpression result =
        opcode == IADD || opcode == LADD ? left.amount().plus(right) : left.amount().minus(right);
    if (opcode == LCMP) {
      // The difference has the comparison's sign, and that is all a branch looks at.
      int next = insn.getNext() == null ? NOP : insn.getNext().getOpcode();
      state.push(
          next >= IFEQ && next <= IFLE ? StackValue.of(result, 1) : state.unknown(Type.INT_TYPE));
    } else if (result.isConstant()
        && left.size() == 1
        && !Interval.INT.contains(result.constant())) {
      replace(0, Type.INT_TYPE);
    } else {
      state.push(StackValue.of(result, left.size()));
    }
  }

  private void negate(AbstractInsnNode insn) {
    StackValue value = state.pop();
    // In -x - 1 the subtraction undoes an overflow.
    AbstractInsnNode next = insn.getNext();
    if (next != null
        && next.getOpcode() == ICONST_1
        && next.getNext() != null
        && next.getNext().getOpcode() == ISUB) {
      state.push(StackValue.of(value.amount().negated(), 1));
    } else {
      state.compute(IntegerOperator.NEGATE, value.amount(), LinearExpression.ZERO, value.size());
    }
  }

  private void binary(IntegerOperator operator) {
    LinearExpression right = state.pop().amount();
    StackValue left = state.pop();
    state.compute(operator, left.amount(), right, left.size());
  }

  private void unary(IntegerOperator operator) {
    state.compute(operator, state.pop().amount(), LinearExpression.ZERO, 1);
  }

  private void duplicate(int slots, int slotsBelow) {
    List<StackValue> copied = take(slots);
    List<StackValue> below = take(slotsBelow);
    state.stack.addAll(copied);
    state.stack.addAll(below);
    state.stack.addAll(copied);
  }

  /** Pops the values that fill this many slots, the deepest first. */
  private List<StackValue> take(int slots) {
    List<StackValue> values = new ArrayList<>(2);
    for (int left = slots; left > 0; left -= values.get(0).size()) {
      values.add(0, state.pop());
    }
    return values;
  }
}
