package dev.stubsmith.linear.index;

import org.jspecify.annotations.Nullable;

/**
 * A symbolic variable of a {@link Relation}: the value or the length of a Java expression.
 *
 * @param path a Java expression as the Checker Framework writes it, such as {@code #1} or {@code
 *     this.cells}; empty for the value that carries the annotation
 * @param length whether the number is the length of that array or string, and not its value
 */
public record Operand(String path, boolean length) implements Comparable<Operand> {
  /** The annotated number. */
  public static final Operand SUBJECT = new Operand("", false);

  /** The length of the annotated array or string. */
  public static final Operand SUBJECT_LENGTH = new Operand("", true);

  public boolean isSubject() {
    return path.isEmpty();
  }

  /** The number of the parameter that this is, from 1; 0 if it is something else. */
  public int parameter() {
    boolean numbered = path.length() > 1 && path.length() < 5 && path.charAt(0) == '#';
    for (int i = 1; numbered && i < path.length(); i++) {
      numbered = path.charAt(i) >= '0' && path.charAt(i) <= '9';
    }
    return numbered ? Integer.parseInt(path.substring(1)) : 0;
  }

  @Override
  public int compareTo(Operand other) {
    int order = path.compareTo(other.path);
    return order != 0 ? order : Boolean.compare(length, other.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Operand that && length == that.length && path.equals(that.path);
  }

  @Override
  public int hashCode() {
    return 1_000_003 * path.hashCode() + (length ? 7919 : 101);
  }

  @Override
  public String toString() {
    return length ? path + ".length" : path;
  }
}
