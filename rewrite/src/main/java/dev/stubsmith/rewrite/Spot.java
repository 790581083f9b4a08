package dev.stubsmith.rewrite;

import dev.stubsmith.rewrite.Cursor.Written;
import java.util.List;

/**
 * A place for an annotation.
 *
 * @param written the annotations that are there already
 * @param sharers how many members an annotation here applies to
 * @param receiver the parameter to write after the annotation, where a method has no {@code this}
 *     yet
 */
record Spot(int offset, Style style, List<Written> written, int sharers, String receiver) {
  /** At one offset, insertions come in this order. */
  enum Style {
    /** A line of its own; the offset is the start of the line that it goes above. */
    OWN_LINE,
    NEW_RECEIVER,
    INLINE,
    ON_TYPE
  }

  Spot(int offset, Style style, List<Written> written) {
    this(offset, style, written, 1, "");
  }

  Spot sharedBy(int members) {
    return new Spot(offset, style, written, members, receiver);
  }
}
