package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.library.OperandUse;
import dev.stubsmith.infer.effects.library.ValueSource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A library's use of an argument, left to the caller, who knows more of what the argument is.
 *
 * @param fallback what the argument may be for any caller
 */
record PendingUse(OperandUse use, List<ValueSource> fallback) implements HeapLocation.Deferred {
  /** Spelt out, since summaries are ordered by it and so need the same hash in every run. */
  @Override
  public int hashCode() {
    return 31 * use.uses() + use.role().hashCode();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PendingUse that
        && use.equals(that.use)
        && fallback.equals(that.fallback);
  }
}
