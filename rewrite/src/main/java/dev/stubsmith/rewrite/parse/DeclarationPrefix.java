package dev.stubsmith.rewrite.parse;

import dev.stubsmith.rewrite.parse.TokenCursor.WrittenAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The annotations, modifiers and type parameters that precede a declaration's type, or a
 * constructor's name.
 *
 * @param written its annotations
 * @param openings where a declaration annotation may go: at the start, and after each leading
 *     annotation of Java's own. Any other may be a type annotation, and checkers want those last.
 * @param modifiersEnd where the type parameters start, or else the type
 */
public record DeclarationPrefix(
    List<WrittenAnnotation> written, List<Integer> openings, int modifiersEnd, int typeStart) {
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

  private static final Set<String> JAVAS_OWN =
      Set.of("Override", "Deprecated", "SuppressWarnings", "SafeVarargs", "FunctionalInterface");

  public static DeclarationPrefix read(TokenCursor cursor) {
    List<WrittenAnnotation> written = new ArrayList<>(cursor.annotations());
    List<Integer> openings = new ArrayList<>();
    int plain =
        (int) written.stream().takeWhile(each -> JAVAS_OWN.contains(each.simpleName())).count();
    written.stream().limit(plain + 1L).forEach(annotation -> openings.add(annotation.start()));
    if (plain == written.size()) {
      openings.add(cursor.offset());
    }
    while (MODIFIERS.contains(cursor.copy().word())) {
      cursor.word();
      written.addAll(cursor.annotations());
    }
    int modifiersEnd = cursor.offset();
    cursor.skipGroup('<', '>');
    written.addAll(cursor.annotations());
    return new DeclarationPrefix(written, openings, modifiersEnd, cursor.offset());
  }
}
