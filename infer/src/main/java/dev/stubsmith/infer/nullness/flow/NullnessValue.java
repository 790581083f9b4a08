package dev.stubsmith.infer.nullness.flow;

import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.analysis.Value;

/**
 * A value on the operand stack.
 *
 * @param premises under which a reference is not null
 * @param expression the source expression that gave it, if that is simple enough
 * @param outdated whether the expression may have changed since it was evaluated
 * @param branches for a boolean, what each of its values implies
 */
public record NullnessValue(
    int size,
    Set<NullPremise> premises,
    @Nullable TrackedExpression expression,
    boolean outdated,
    @Nullable BranchStores branches)
    implements Value {
  static final NullnessValue NARROW = new NullnessValue(1, Set.of(), null, false, null);
  static final NullnessValue WIDE = new NullnessValue(2, Set.of(), null, false, null);

  /** The stores for a boolean's two values; null for a value that it cannot have. */
  public record BranchStores(@Nullable NullnessStore whenTrue, @Nullable NullnessStore whenFalse) {
    BranchStores map(UnaryOperator<NullnessStore> change) {
      return new BranchStores(
          whenTrue == null ? null : change.apply(whenTrue),
          whenFalse == null ? null : change.apply(whenFalse));
    }
  }

  @Override
  public int getSize() {
    return size;
  }

  /** The expression, if it still has this value. */
  public @Nullable TrackedExpression current() {
    return outdated ? null : expression;
  }

  /**
   * The store if this boolean has a value, given the store around it; null if it cannot have it.
   */
  public @Nullable NullnessStore given(boolean truth, NullnessStore around) {
    return branches == null ? around : truth ? branches.whenTrue() : branches.whenFalse();
  }

  NullnessValue with(@Nullable BranchStores changed) {
    return new NullnessValue(size, premises, expression, outdated, changed);
  }

  NullnessValue join(NullnessStore around, NullnessValue other, NullnessStore aroundOther) {
    BranchStores joined =
        branches == null && other.branches == null
            ? null
            : new BranchStores(
                NullnessStore.joinReachable(given(true, around), other.given(true, aroundOther)),
                NullnessStore.joinReachable(given(false, around), other.given(false, aroundOther)));
    return new NullnessValue(
        size,
        NullPremise.union(premises, other.premises),
        Objects.equals(expression, other.expression) ? expression : null,
        outdated || other.outdated,
        joined);
  }
}
