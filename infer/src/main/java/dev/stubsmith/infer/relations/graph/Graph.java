package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.linear.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A method as steps on integer variables.
 *
 * @param blocks in the order of the code, the entry first
 * @param inlets in the order of translation
 */
public record Graph(MethodInfo method, List<Block> blocks, List<Inlet> inlets, Places places) {
  /**
   * Translates a method that has a body; null if it is too tangled or would not verify.
   *
   * @param bounds those in force on a {@link MethodInfo} or {@link FieldInfo}
   */
  public static @Nullable Graph of(
      MethodInfo method, Surroundings surroundings, Function<Object, List<Bound>> bounds) {
    return new Translator(new Machine(method, surroundings, bounds)).translate();
  }

  public List<Op.Goal> goals() {
    List<Op.Goal> goals = new ArrayList<>();
    for (Block block : blocks) {
      for (Op op : block.ops) {
        if (op instanceof Op.Goal goal) {
          goals.add(goal);
        }
      }
    }
    return goals;
  }
}
