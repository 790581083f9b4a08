package dev.stubsmith.linear;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WideningFixpointTest {
  private static final int I = VariableSort.INT.variable(0);
  private static final int KEPT = VariableSort.INT.variable(1);
  private static final LinearExpression LENGTH =
      LinearExpression.of(VariableSort.LENGTH.variable(2));

  private final Map<Integer, Polyhedron> states = new HashMap<>();

  /** {@code for (i = 0, kept = 0; i < length; i++) if (?) kept++;} */
  private boolean solveFilterLoop(int budget) {
    WideningFixpoint fixpoint = new WideningFixpoint(4, new JoinCache(4));
    return fixpoint.solve(
        Polyhedron.universe(),
        budget,
        (point, state) -> {
          states.put(point, state.copy());
          Polyhedron other = state.copy();
          if (point == 0) {
            state.assign(I, LinearExpression.ZERO);
            state.assign(KEPT, LinearExpression.ZERO);
            fixpoint.flow(1, state);
          } else if (point == 1) {
            ZeroComparison.LESS.assume(state, LinearExpression.of(I).minus(LENGTH));
            fixpoint.flow(2, state);
            ZeroComparison.GREATER_OR_EQUAL.assume(other, LinearExpression.of(I).minus(LENGTH));
            fixpoint.flow(3, other);
          } else if (point == 2) {
            other.assign(KEPT, LinearExpression.of(KEPT).plus(1));
            for (Polyhedron path : List.of(state, other)) {
              path.assign(I, LinearExpression.of(I).plus(1));
              fixpoint.flow(1, path);
            }
          }
        });
  }

  @Test
  void findsThatOneCounterTrailsAnother() {
    assertThat(solveFilterLoop(100)).isTrue();

    LinearExpression room = LENGTH.minus(LinearExpression.of(KEPT));
    assertThat(states.get(2).minimum(room)).isEqualTo(1);
    assertThat(states.get(3).minimum(room)).isZero();
    assertThat(states.get(3).maximum(LinearExpression.of(KEPT))).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void givesUpPastItsBudget() {
    assertThat(solveFilterLoop(1)).isFalse();
  }
}
