package dev.stubsmith.common;

import java.util.Comparator;
import java.util.List;

/** A replacement of the range from {@code start} to {@code end}, exclusive, of a text. */
public record TextEdit(int start, int end, String text) {
  /** An insertion before the character at an offset. */
  public TextEdit(int offset, String text) {
    this(offset, offset, text);
  }

  /** The edited text. Edits with one start keep their order, and deletions may overlap. */
  public static String applyAll(String source, List<TextEdit> edits) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (TextEdit edit : edits.stream().sorted(Comparator.comparingInt(TextEdit::start)).toList()) {
      result.append(source, copied, Math.max(copied, edit.start)).append(edit.text);
      copied = Math.max(copied, edit.end);
    }
    return result.append(source, copied, source.length()).toString();
  }
}
