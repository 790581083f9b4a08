package dev.stubsmith.infer.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class WorklistSolverTest {
  /** Each key's value is the greatest key that it reaches; {@code top} can get no worse. */
  private record Reach(IntFunction<List<Integer>> edges, int top, Set<Integer> evaluated)
      implements Equations<Integer, Integer> {
    Reach(IntFunction<List<Integer>> edges, int top) {
      this(edges, top, ConcurrentHashMap.newKeySet());
    }

    @Override
    public Integer initial(Integer key) {
      return -1;
    }

    @Override
    public Integer evaluate(Integer key, Function<Integer, Integer> others) {
      evaluated.add(key);
      return edges.apply(key).stream().map(others).reduce(key, Math::max);
    }

    @Override
    public Integer unknown(Integer key) {
      return top;
    }

    @Override
    public boolean isFinal(Integer value) {
      return value == top;
    }
  }

  @Property(tries = 200, seed = "20261220")
  void findsTheLeastFixedPointOfAnyGraph(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(40);
    List<List<Integer>> edges =
        Stream.generate(() -> random.ints(random.nextInt(3), 0, size).boxed().toList())
            .limit(size)
            .toList();
    try (Workers workers = new Workers(1 + random.nextInt(3))) {
      WorklistSolver<Integer, Integer> solver =
          new WorklistSolver<>(new Reach(edges::get, size - 1), workers);
      // One root at a time, so that each also meets the half-explored leftovers of those before.
      for (int root = 0; root < size; root++) {
        assertThat(solver.solve(List.of(root)).get(root))
            .isEqualTo(Collections.max(reachable(root, edges)));
      }
    }
  }

  private static List<Integer> reachable(int root, List<List<Integer>> edges) {
    List<Integer> found = new ArrayList<>(List.of(root));
    for (int i = 0; i < found.size(); i++) {
      edges.get(found.get(i)).stream().filter(next -> !found.contains(next)).forEach(found::add);
    }
    return found;
  }

  @Test
  void exploresNothingBelowAValueThatCannotGetWorse() {
    Reach equations =
        new Reach(
            key -> key == 0 ? List.of(1, 1000) : key == 1000 ? List.of() : List.of(key + 1), 1000);
    try (Workers workers = new Workers(1)) {
      WorklistSolver<Integer, Integer> solver =
          new WorklistSolver<>(equations, workers).solve(List.of(0));

      assertThat(solver.get(0)).isEqualTo(1000);
      assertThat(equations.evaluated()).containsExactlyInAnyOrder(0, 1, 1000);
      assertThat(solver.find(1)).as("a value that was left unfinished").isNull();
    }
  }

  @Test
  void aCrashNamesItsKey() {
    try (Workers workers = new Workers(2)) {
      WorklistSolver<Integer, Integer> solver =
          new WorklistSolver<>(new Reach(List.of(List.of(7))::get, 9), workers);

      assertThatThrownBy(() -> solver.solve(List.of(0)))
          .isInstanceOf(BugException.class)
          .hasMessageContaining("processing 7");
    }
  }
}
