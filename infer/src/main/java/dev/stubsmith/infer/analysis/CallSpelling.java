package dev.stubsmith.infer.analysis;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The operands of a call, as they are and as CF compares them. It takes {@code super} and {@code
 * Outer.this} for {@code this}, and {@code a + b} for {@code b + a} even if they are strings.
 */
record CallSpelling(List<String> exact, List<String> compared) {
  private static final String THIS = "this";

  /** How many steps of an operand's expression are spelt out. */
  private static final int MAX_DEPTH = 3;

  /** In the recipe of a concatenation, the place of an operand. */
  private static final String OPERAND = "\u0001";

  /** The calls that CF takes for an earlier one, though they differ from it. */
  static List<MethodInsnNode> confusedIn(MethodFlow flow) {
    Map<String, List<Integer>> byMethod = new HashMap<>();
    List<MethodInsnNode> confused = new ArrayList<>();
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof MethodInsnNode call
          && !call.desc.endsWith("V")
          && !isOnBuilder(call)
          && flow.isReachable(index)) {
        byMethod.computeIfAbsent(call.name, name -> new ArrayList<>()).add(index);
      }
    }
    for (List<Integer> calls : byMethod.values()) {
      Map<List<String>, List<String>> first = new HashMap<>();
      for (int index : calls.size() > 1 ? calls : List.<Integer>of()) {
        CallSpelling spelling = of(flow, index);
        List<String> earlier = first.putIfAbsent(spelling.compared, spelling.exact);
        if (earlier != null && !earlier.equals(spelling.exact)) {
          confused.add((MethodInsnNode) flow.insn(index));
        }
      }
    }
    return confused;
  }

  private static CallSpelling of(MethodFlow flow, int call) {
    MethodInsnNode insn = (MethodInsnNode) flow.insn(call);
    boolean onSuper =
        insn.getOpcode() == Opcodes.INVOKESPECIAL
            && !insn.owner.equals(flow.method().owner().name());
    List<String> exact = new ArrayList<>(List.of(onSuper ? "super" : THIS));
    List<String> compared = new ArrayList<>();
    for (int position = 0; position < flow.operandCount(call); position++) {
      String self = ReceiverUse.classOfThis(flow, call, position);
      List<String> parts = self == null ? parts(flow, flow.operand(call, position)) : List.of(self);
      exact.addAll(parts);
      compared.add(self == null ? parts.stream().sorted().toList().toString() : THIS);
    }
    return new CallSpelling(exact, compared);
  }

  /** The operands of a concatenation, in order; any other value is its own one part. */
  private static List<String> parts(MethodFlow flow, ValueOrigins value) {
    AbstractInsnNode source = flow.soleSource(value);
    List<String> parts = new ArrayList<>();
    if (source instanceof InvokeDynamicInsnNode joined && joined.name.startsWith("makeConcat")) {
      int index = flow.indexOf(joined);
      String recipe = joined.bsmArgs.length > 0 ? joined.bsmArgs[0].toString() : "";
      String[] texts = recipe.split(OPERAND, -1);
      for (int position = 0; position <= flow.operandCount(index); position++) {
        if (position < texts.length && !texts[position].isEmpty()) {
          parts.add(texts[position]);
        }
        if (position < flow.operandCount(index)) {
          parts.add(name(flow, flow.operand(index, position)));
        }
      }
      return parts;
    }
    // Before Java 9, it is a chain of calls on a builder. A loop can make that a cycle.
    while (source instanceof MethodInsnNode call
        && isOnBuilder(call)
        && parts.size() < flow.size()) {
      int index = flow.indexOf(call);
      parts.add(0, flow.operandCount(index) > 1 ? name(flow, flow.operand(index, 1)) : "");
      source = flow.soleSource(flow.operand(index, 0));
    }
    return parts.isEmpty() ? List.of(name(flow, value)) : parts;
  }

  private static boolean isOnBuilder(MethodInsnNode call) {
    return call.owner.equals("java/lang/StringBuilder")
        && call.getOpcode() == Opcodes.INVOKEVIRTUAL;
  }

  /** A text that is the same wherever the source spells the value alike. */
  private static String name(MethodFlow flow, ValueOrigins value) {
    return name(flow, value, MAX_DEPTH);
  }

  private static String name(MethodFlow flow, ValueOrigins value, int depth) {
    AbstractInsnNode source = flow.soleSource(value);
    // A variable keeps its value, whatever a later expression of the same spelling gives.
    if (source == null || isStored(source)) {
      return value.toString();
    }
    StringBuilder name =
        new StringBuilder(
            source instanceof FieldInsnNode read
                ? read.name
                : source instanceof MethodInsnNode call
                    ? call.name
                    : source instanceof LdcInsnNode constant
                        ? constant.cst.toString()
                        : "#" + source.getOpcode());
    int index = flow.indexOf(source);
    for (int position = 0; depth > 0 && position < flow.operandCount(index); position++) {
      name.append('(').append(name(flow, flow.operand(index, position), depth - 1)).append(')');
    }
    return name.toString();
  }

  private static boolean isStored(AbstractInsnNode source) {
    AbstractInsnNode next = source.getNext();
    next = next != null && next.getOpcode() == Opcodes.CHECKCAST ? next.getNext() : next;
    return next != null && next.getOpcode() >= Opcodes.ISTORE && next.getOpcode() <= Opcodes.ASTORE;
  }
}
