package dev.stubsmith.linear.index;

import dev.stubsmith.linear.LinearExpression;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The transfer function of a call to a {@link KnownMethod}: its model, instantiated with the call's
 * operands. Inference and the checker both use it, so that they agree on what a call proves.
 *
 * @param operands the value or length of the receiver (any value if there is none), then of each
 *     argument
 */
public record KnownCall(KnownMethod method, List<LinearExpression> operands) {
  /** The left operand of the method's operator. */
  public LinearExpression left() {
    return operands.get(1);
  }

  /** The right operand of the method's operator; a unary operator ignores it. */
  public LinearExpression right() {
    return operands.get(operands.size() - 1);
  }

  /**
   * The inequalities that hold once the call has returned this result.
   *
   * @param ghosts the values of the receiver's ghost fields; null where it cannot be named
   */
  public List<LinearExpression> postconditions(
      LinearExpression result, Function<GhostField, @Nullable LinearExpression> ghosts) {
    List<LinearExpression> known = new ArrayList<>();
    for (Relation relation : method.ensures()) {
      LinearExpression inequality =
          relation.bind(
              it ->
                  it.isSubject()
                      ? result
                      : it.path().startsWith("this.")
                          ? ghosts.apply(new GhostField(it))
                          : operands.get(it.parameter()));
      if (inequality != null) {
        known.add(inequality);
      }
    }
    return known;
  }

  /** The inequalities that hold once the call has returned this boolean. */
  public List<LinearExpression> postconditions(boolean result) {
    return (result ? method.ifTrue() : method.ifFalse()).stream().map(this::bind).toList();
  }

  /** Instantiates a relation that does not mention the result, such as a precondition. */
  public LinearExpression bind(Relation relation) {
    return Objects.requireNonNull(relation.bind(it -> operands.get(it.parameter())));
  }
}
