package dev.stubsmith.rewrite;

import dev.stubsmith.rewrite.Cursor.Written;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * All that a declaration has before its type, or a constructor before its name.
 *
 * @param written its annotations
 * @param openings where each leading annotation starts, and then what follows them
 * @param modifiersEnd where the type parameters start, or else the type
 */
record Header(List<Written> written, List<Integer> openings, int modifiersEnd, int typeStart) {
  private static final Set<String> MODIFIERS =
      Set.of(
          "public",
          "protected",
          "private",
          "static",
          "final",
          "abstract",
          "default",
          "native",
          "synchronized",
          "transient",
          "volatile",
          "strictfp");

  static Header read(Cursor cursor) {
    List<Written> written = new ArrayList<>(cursor.annotations());
    List<Integer> openings = new ArrayList<>();
    written.forEach(annotation -> openings.add(annotation.start()));
    openings.add(cursor.offset());
    while (MODIFIERS.contains(cursor.copy().word())) {
      cursor.word();
      written.addAll(cursor.annotations());
    }
    int modifiersEnd = cursor.offset();
    cursor.skipGroup('<', '>');
    written.addAll(cursor.annotations());
    return new Header(written, openings, modifiersEnd, cursor.offset());
  }
}
