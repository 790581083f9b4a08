package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields, arrays and containers that hold a method's result, so that the caller need not close
 * it.
 *
 * @param arguments those that may be the result itself
 * @param holders the arguments that may hold the result
 * @param links the ways in which they, or statics, hold it
 * @param lent whether the result is ever anything but null or an argument
 */
public record ResultHolders(
    Set<Integer> arguments, Set<Integer> holders, Set<HolderLink> links, boolean lent) {
  public static final ResultHolders NONE = new ResultHolders(Set.of(), Set.of(), Set.of(), false);

  /**
   * A field, or the elements of an array or a container.
   *
   * @param field for elements, the field in which their array or container lies, if that is known
   */
  public record HolderLink(Kind kind, @Nullable FieldInfo field) {
    public enum Kind {
      FIELD,
      ARRAY,
      CONTAINER
    }

    public static HolderLink of(FieldInfo field) {
      return new HolderLink(Kind.FIELD, field);
    }

    public String describe() {
      if (field == null) {
        return kind == Kind.ARRAY ? "an array" : "a container";
      }
      return kind == Kind.FIELD ? "the field " + field.name() : field.name();
    }
  }

  public ResultHolders join(ResultHolders other) {
    return new ResultHolders(
        OwnershipProof.union(arguments, other.arguments),
        OwnershipProof.union(holders, other.holders),
        OwnershipProof.union(links, other.links),
        lent || other.lent);
  }
}
