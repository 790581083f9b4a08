package dev.stubsmith.infer.effects.heap;

import org.jspecify.annotations.Nullable;

/** One location of one object. For a static field the object is {@link AbstractObject.Any}. */
public record HeapCell(AbstractObject object, HeapLocation location) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HeapCell that
        && location.equals(that.location)
        && object.equals(that.object);
  }

  @Override
  public int hashCode() {
    return 31 * object.hashCode() + location.hashCode();
  }
}
