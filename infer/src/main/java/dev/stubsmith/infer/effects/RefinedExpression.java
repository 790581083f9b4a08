package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.effects.heap.ArrayAccess;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** An expression whose value a checker's dataflow can remember, recovered from bytecode. */
sealed interface RefinedExpression {
  /** How many steps of an expression are recovered. */
  int MAX_DEPTH = 4;

  /** A variable, or a value that no call can change. */
  record Unchanging(ValueOrigins origins) implements RefinedExpression {
    @Override
    public List<RefinedExpression> parts() {
      return List.of();
    }
  }

  /** A field; its one part is the receiver, unless it is static. */
  record FieldContent(FieldInfo field, List<RefinedExpression> parts)
      implements RefinedExpression {}

  /** An element of an array; its parts are the array and the index. */
  record ElementValue(List<HeapLocation.ArrayElements> kinds, List<RefinedExpression> parts)
      implements RefinedExpression {}

  /** The result of a method; its parts are the arguments. */
  record MethodResult(MethodInfo method, List<RefinedExpression> parts)
      implements RefinedExpression {}

  /** The expressions that it is made of. */
  List<RefinedExpression> parts();

  /** Whether it, or any part of it, passes the test. */
  default boolean contains(Predicate<RefinedExpression> test) {
    return test.test(this) || parts().stream().anyMatch(part -> part.contains(test));
  }

  /** Whether both end in the same field, kind of element or method, and so may be spelt alike. */
  default boolean resembles(RefinedExpression other) {
    if (this instanceof FieldContent one && other instanceof FieldContent two) {
      return one.field().equals(two.field());
    } else if (this instanceof MethodResult one && other instanceof MethodResult two) {
      return one.method().equals(two.method());
    }
    return this instanceof ElementValue one
        && other instanceof ElementValue two
        && !Collections.disjoint(one.kinds(), two.kinds());
  }

  /** What an instruction reads, assigns or calls; null if it is none of these. */
  static @Nullable RefinedExpression at(MethodFlow flow, int index, Hierarchy hierarchy) {
    return at(flow, index, hierarchy, MAX_DEPTH);
  }

  private static @Nullable RefinedExpression at(
      MethodFlow flow, int index, Hierarchy hierarchy, int depth) {
    AbstractInsnNode insn = flow.insn(index);
    if (!flow.isReachable(index)) {
      return null;
    } else if (insn instanceof FieldInsnNode access) {
      FieldInfo field = hierarchy.resolve(access);
      return field == null
          ? null
          : new FieldContent(
              field, operands(flow, index, field.isStatic() ? 0 : 1, hierarchy, depth));
    } else if (insn instanceof MethodInsnNode call) {
      MethodInfo callee = call.desc.endsWith(")V") ? null : hierarchy.resolve(call);
      return callee == null
          ? null
          : new MethodResult(
              callee, operands(flow, index, flow.operandCount(index), hierarchy, depth));
    }
    List<HeapLocation.ArrayElements> kinds = ArrayAccess.kinds(flow, index);
    return kinds.isEmpty()
        ? null
        : new ElementValue(kinds, operands(flow, index, 2, hierarchy, depth));
  }

  private static List<RefinedExpression> operands(
      MethodFlow flow, int index, int count, Hierarchy hierarchy, int depth) {
    List<RefinedExpression> parts = new ArrayList<>(count);
    for (int position = 0; position < Math.min(count, flow.operandCount(index)); position++) {
      ValueOrigins value = flow.operand(index, position);
      RefinedExpression part =
          depth > 0 && flow.soleSource(value) != null
              ? at(flow, value.get(0), hierarchy, depth - 1)
              : null;
      parts.add(part == null ? new Unchanging(value) : part);
    }
    return parts;
  }
}
