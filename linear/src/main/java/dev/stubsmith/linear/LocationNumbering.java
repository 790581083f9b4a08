package dev.stubsmith.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Interns the {@link StorageLocation}s of one method and numbers them densely, so that sets of
 * their variables can be bit sets.
 */
public final class LocationNumbering {
  private final Map<Object, StorageLocation> roots = new HashMap<>();
  private final Map<StorageLocation, Map<Object, StorageLocation>> fields = new HashMap<>();
  private final List<StorageLocation> all = new ArrayList<>();

  /** A local variable, a temporary or a static field. */
  public StorageLocation root(Object key) {
    return find(roots, null, key);
  }

  public StorageLocation field(StorageLocation object, Object key) {
    return find(fields.computeIfAbsent(object, unused -> new HashMap<>()), object, key);
  }

  public StorageLocation of(int variable) {
    return all.get(VariableSort.serial(variable));
  }

  /** The places so far. */
  public List<StorageLocation> all() {
    return Collections.unmodifiableList(all);
  }

  /** Every variable is less than this. */
  public int variableLimit() {
    return VariableSort.INT.variable(all.size());
  }

  private StorageLocation find(
      Map<Object, StorageLocation> among, @Nullable StorageLocation parent, Object key) {
    StorageLocation place = among.get(key);
    if (place == null) {
      place = new StorageLocation(all.size(), parent, key);
      among.put(key, place);
      all.add(place);
    }
    return place;
  }
}
