package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a method's result may come from, none of it being the caller's to close.
 *
 * @param arguments those that may be the result itself
 * @param holders the arguments that may hold the result
 * @param links the ways in which they, or statics, hold it
 * @param lent whether the result is ever anything but null or an argument
 */
record Holding(Set<Integer> arguments, Set<Integer> holders, Set<Link> links, boolean lent) {
  static final Holding NONE = new Holding(Set.of(), Set.of(), Set.of(), false);

  /**
   * A field, or the elements of an array or a container.
   *
   * @param field for elements, the field in which their array or container lies, if that is known
   */
  record Link(Kind kind, @Nullable FieldInfo field) {
    enum Kind {
      FIELD,
      ARRAY,
      CONTAINER
    }

    static Link of(FieldInfo field) {
      return new Link(Kind.FIELD, field);
    }

    String describe() {
      if (field == null) {
        return kind == Kind.ARRAY ? "an array" : "a container";
      }
      return kind == Kind.FIELD ? "the field " + field.name() : field.name();
    }
  }

  Holding join(Holding other) {
    return new Holding(
        Proof.union(arguments, other.arguments),
        Proof.union(holders, other.holders),
        Proof.union(links, other.links),
        lent || other.lent);
  }
}
