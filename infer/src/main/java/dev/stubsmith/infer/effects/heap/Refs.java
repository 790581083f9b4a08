package dev.stubsmith.infer.effects.heap;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The objects that a value may be. Ordered by inclusion, with {@link #ANY} on top. It is empty for
 * null, for primitives, and for strings and boxes, which nothing can write. Immutable.
 */
public final class Refs implements Iterable<Ref> {
  public static final Refs NONE = new Refs(List.of());
  public static final Refs ANY = of(Ref.Any.OBJECT);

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

  private final List<Ref> members;

  private Refs(List<Ref> members) {
    this.members = members;
  }

  public static Refs of(Ref only) {
    return new Refs(List.of(only));
  }

  /** Whether values of the type can be written, or lead to something that can. */
  public static boolean tracks(Type type) {
    return type.getSort() == Type.ARRAY
        || (type.getSort() == Type.OBJECT && !IMMUTABLE.contains(type.getInternalName()));
  }

  public boolean isEmpty() {
    return members.isEmpty();
  }

  private boolean isAny() {
    return members.size() == 1 && members.get(0) == Ref.Any.OBJECT;
  }

  public boolean containsAll(Refs other) {
    return other.isEmpty() || isAny() || members.containsAll(other.members);
  }

  public Refs union(Refs other) {
    if (isEmpty() || other.isAny()) {
      return other;
    }
    if (containsAll(other)) {
      return this;
    }
    List<Ref> both = new ArrayList<>(members);
    for (Ref ref : other.members) {
      if (!members.contains(ref)) {
        both.add(ref);
      }
    }
    return both.size() > MAX_SIZE ? ANY : new Refs(both);
  }

  /** The union of what the function gives for each member. */
  public Refs flatMap(Function<Ref, Refs> function) {
    Refs all = NONE;
    for (Ref ref : members) {
      all = all.union(function.apply(ref));
    }
    return all;
  }

  @Override
  public Iterator<Ref> iterator() {
    return members.iterator();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Refs that
        && members.size() == that.members.size()
        && members.containsAll(that.members);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (Ref ref : members) {
      hash += ref.hashCode();
    }
    return hash;
  }

  @Override
  public String toString() {
    return members.toString();
  }
}
