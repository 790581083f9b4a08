package dev.stubsmith.rewrite.place;

import dev.stubsmith.rewrite.parse.TokenCursor.WrittenAnnotation;
import java.util.List;

/**
 * A position in a source file where an annotation can be inserted.
 *
 * @param written the annotations that are there already
 * @param sharers how many members an annotation here applies to
 * @param receiver the parameter to write after the annotation, where a method has no {@code this}
 *     yet
 */
public record InsertionPoint(
    int offset, Style style, List<WrittenAnnotation> written, int sharers, String receiver) {
  /** At one offset, insertions come in this order. */
  public enum Style {
    /** A line of its own; the offset is the start of the line that it goes above. */
    OWN_LINE,
    NEW_RECEIVER,
    INLINE,
    ON_TYPE
  }

  InsertionPoint(int offset, Style style, List<WrittenAnnotation> written) {
    this(offset, style, written, 1, "");
  }

  InsertionPoint sharedBy(int members) {
    return new InsertionPoint(offset, style, written, members, receiver);
  }
}
