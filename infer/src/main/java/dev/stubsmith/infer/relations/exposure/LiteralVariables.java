package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A must-analysis of the variables that hold a literal, on every path. CF gives such a value a
 * qualifier of its own, whose meet with any other upper bound is bottom: an index for every array.
 */
final class LiteralVariables {
  private final IdentityHashMap<IntegerOp, BitSet> beforeUses = new IdentityHashMap<>();

  LiteralVariables(IntegerCfg graph) {
    List<BasicBlock> blocks = graph.blocks();
    Map<BasicBlock, BitSet> before = new HashMap<>(Map.of(blocks.get(0), new BitSet()));
    BitSet pending = new BitSet();
    for (int number = 0; number >= 0; number = pending.nextSetBit(0)) {
      pending.clear(number);
      BitSet literals = (BitSet) Objects.requireNonNull(before.get(blocks.get(number))).clone();
      for (IntegerOp op : blocks.get(number).ops()) {
        if (op instanceof IntegerOp.Guard || op instanceof IntegerOp.Compute) {
          beforeUses.put(op, (BitSet) literals.clone());
        }
        if (op instanceof IntegerOp.Definition definition) {
          literals.set(
              definition.variable(),
              op instanceof IntegerOp.Assign assign
                  && !SourceNames.isSequence(assign.variable())
                  && isLiteral(assign.value(), literals));
        }
      }
      for (BasicBlock next : blocks.get(number).successors()) {
        BitSet known = before.putIfAbsent(next, (BitSet) literals.clone());
        int count = known == null ? -1 : known.cardinality();
        if (known != null) {
          known.and(literals);
        }
        if (known == null || known.cardinality() < count) {
          pending.set(next.number());
        }
      }
    }
  }

  /** Whether an operand of a guard or an operator is a literal, or a variable that holds one. */
  boolean isLiteral(LinearExpression operand, IntegerOp use) {
    return isLiteral(operand, beforeUses.getOrDefault(use, new BitSet()));
  }

  private static boolean isLiteral(LinearExpression value, BitSet literals) {
    return value.isConstant()
        || (literals.get(value.variableAt(0))
            && value.equals(LinearExpression.of(value.variableAt(0))));
  }
}
