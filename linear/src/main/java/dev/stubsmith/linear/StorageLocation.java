package dev.stubsmith.linear;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An access path, or place: a variable, or a chain of fields from one. In a polyhedron it stands
 * for the integer stored there, or for the length of the array or string.
 */
public final class StorageLocation {
  private final int serial;
  private final @Nullable StorageLocation parent;
  private final Object key;

  StorageLocation(int serial, @Nullable StorageLocation parent, Object key) {
    this.serial = serial;
    this.parent = parent;
    this.key = key;
  }

  public int variable(VariableSort sort) {
    return sort.variable(serial);
  }

  /** The place of the object that has this field. */
  public @Nullable StorageLocation parent() {
    return parent;
  }

  /** The client's identifier of the variable or field. */
  public Object key() {
    return key;
  }

  /** Whether the path goes through a variable or field that has changed. */
  public boolean dependsOn(Predicate<Object> changed) {
    for (StorageLocation place = this; place != null; place = place.parent) {
      if (changed.test(place.key)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int hashCode() {
    return serial;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }
}
