package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.linear.FlagPartition;
import dev.stubsmith.linear.LocationNumbering;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A method's control-flow graph in an intermediate language of integer assignments, assumptions and
 * assertions. The assertions are called its goals.
 *
 * @param blocks in the order of the code, the entry first
 * @param sources in the order of translation
 * @param partition by the boolean variables that are assigned a comparison
 * @param forStockChecker whether proofs must be simple enough for CF's type rules to confirm
 */
public record IntegerCfg(
    MethodInfo method,
    List<BasicBlock> blocks,
    List<BoundSource> sources,
    LocationNumbering places,
    FlagPartition partition,
    boolean forStockChecker) {
  /**
   * Translates a method that has a body; null if it needs too many blocks or would not verify.
   *
   * @param bounds those in force on a {@link MethodInfo} or {@link FieldInfo}
   */
  public static @Nullable IntegerCfg of(
      MethodInfo method, TranslationContext context, Function<Object, List<Bound>> bounds) {
    if (method.isConstructor() && context.flowOf(method) == null) {
      return null;
    }
    return new CfgTranslator(new TranslationState(method, context, bounds)).translate();
  }

  /** The same graph, for an analysis that joins all states. */
  public IntegerCfg unpartitioned() {
    return new IntegerCfg(method, blocks, sources, places, FlagPartition.NONE, forStockChecker);
  }

  /** The same graph, for a proof that no checker has to confirm. */
  public IntegerCfg unrestricted() {
    return new IntegerCfg(method, blocks, sources, places, partition, false);
  }

  public List<IntegerOp.Assertion> goals() {
    List<IntegerOp.Assertion> goals = new ArrayList<>();
    for (BasicBlock block : blocks) {
      for (IntegerOp op : block.ops) {
        if (op instanceof IntegerOp.Assertion goal) {
          goals.add(goal);
        }
      }
    }
    return goals;
  }
}
