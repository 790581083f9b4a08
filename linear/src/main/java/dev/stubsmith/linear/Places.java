package dev.stubsmith.linear;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers the places of one method. */
public final class Places {
  private final Map<Object, Place> roots = new HashMap<>();
  private final Map<Place, Map<Object, Place>> fields = new HashMap<>();
  private final List<Place> all = new ArrayList<>();

  /** A local variable, a temporary or a static field. */
  public Place root(Object key) {
    return find(roots, null, key);
  }

  public Place field(Place object, Object key) {
    return find(fields.computeIfAbsent(object, unused -> new HashMap<>()), object, key);
  }

  public Place of(int variable) {
    return all.get(Sort.serial(variable));
  }

  /** Every variable is less than this. */
  public int variableLimit() {
    return Sort.INT.variable(all.size());
  }

  private Place find(Map<Object, Place> among, @Nullable Place parent, Object key) {
    Place place = among.get(key);
    if (place == null) {
      place = new Place(all.size(), parent, key);
      among.put(key, place);
      all.add(place);
    }
    return place;
  }
}
