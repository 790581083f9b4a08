package dev.stubsmith.infer.effects.heap;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The objects that a value may be. Ordered by inclusion, with {@link #ANY} on top. It is empty for
 * null, for primitives, and for strings and boxes, which nothing can write. Immutable.
 */
public final class PointsToSet implements Iterable<AbstractObject> {
  public static final PointsToSet NONE = new PointsToSet(new AbstractObject[0]);
  public static final PointsToSet ANY =
      new PointsToSet(new AbstractObject[] {AbstractObject.Any.OBJECT});

  private static final int MAX_SIZE = 16;
  private static final Set<String> IMMUTABLE =
      Set.of(
          "java/lang/String",
          "java/lang/Boolean",
          "java/lang/Byte",
          "java/lang/Character",
          "java/lang/Short",
          "java/lang/Integer",
          "java/lang/Long",
          "java/lang/Float",
          "java/lang/Double");

  private final AbstractObject[] members;

  private PointsToSet(AbstractObject[] members) {
    this.members = members;
  }

  public static PointsToSet of(AbstractObject only) {
    return only == AbstractObject.Any.OBJECT ? ANY : new PointsToSet(new AbstractObject[] {only});
  }

  /** Whether values of the type can be written, or lead to something that can. */
  public static boolean tracks(Type type) {
    return type.getSort() == Type.ARRAY
        || (type.getSort() == Type.OBJECT && !IMMUTABLE.contains(type.getInternalName()));
  }

  public boolean isEmpty() {
    return members.length == 0;
  }

  private boolean isAny() {
    return members.length == 1 && members[0] == AbstractObject.Any.OBJECT;
  }

  public boolean containsAll(PointsToSet other) {
    return isAny() || countMissing(other) == 0;
  }

  private int countMissing(PointsToSet other) {
    int missing = 0;
    for (int i = 0; members != other.members && i < other.members.length; i++) {
      missing += contains(other.members[i]) ? 0 : 1;
    }
    return missing;
  }

  private boolean contains(AbstractObject wanted) {
    for (AbstractObject member : members) {
      if (member.equals(wanted)) {
        return true;
      }
    }
    return false;
  }

  public PointsToSet union(PointsToSet other) {
    if (isEmpty() || other.isAny()) {
      return other;
    }
    int size = members.length + (isAny() ? 0 : countMissing(other));
    if (size == members.length || size > MAX_SIZE) {
      return size > MAX_SIZE ? ANY : this;
    }
    AbstractObject[] both = new AbstractObject[size];
    System.arraycopy(members, 0, both, 0, members.length);
    for (int i = 0, next = members.length; next < size; i++) {
      if (!contains(other.members[i])) {
        both[next++] = other.members[i];
      }
    }
    return new PointsToSet(both);
  }

  int size() {
    return members.length;
  }

  AbstractObject get(int index) {
    return members[index];
  }

  /** The union of what the function gives for each member. */
  public PointsToSet flatMap(Function<AbstractObject, PointsToSet> function) {
    PointsToSet all = NONE;
    for (AbstractObject ref : members) {
      all = all.union(function.apply(ref));
    }
    return all;
  }

  @Override
  public Iterator<AbstractObject> iterator() {
    return Arrays.asList(members).iterator();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PointsToSet that
        && members.length == that.members.length
        && countMissing(that) == 0;
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (AbstractObject ref : members) {
      hash += ref.hashCode();
    }
    return hash;
  }

  @Override
  public String toString() {
    return Arrays.toString(members);
  }
}
