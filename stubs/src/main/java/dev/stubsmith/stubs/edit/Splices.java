package dev.stubsmith.stubs.edit;

import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import java.util.ArrayList;
import java.util.List;

/**
 * A batch of line-aware {@link TextEdit}s to one text, given by offsets into the original. Only
 * deletions may overlap, as when two neighbours share a blank line.
 */
final class Splices {

  private final String text;
  private final String lineEnd;
  private final List<TextEdit> edits = new ArrayList<>();

  Splices(String text) {
    this.text = text;
    lineEnd = SourceLines.separatorAt(text, 0);
  }

  /** Inserts text, whose line ends become the file's. */
  void insert(int at, String addition) {
    replace(at, at, addition);
  }

  void replace(int start, int end, String replacement) {
    edits.add(new TextEdit(start, end, replacement.replace("\n", lineEnd)));
  }

  /** Deletes a range with the spaces after it; with its lines, if it has them to itself. */
  void delete(int start, int end) {
    int after = skipSpaces(end);
    boolean wholeLines = startsLine(start) && endsLine(end);
    replace(wholeLines ? lineStart(start) : start, wholeLines ? nextLine(after) : after, "");
  }

  /** Like {@link #delete}, and takes along one of the blank lines that set the range off. */
  void deleteParagraph(int start, int end) {
    delete(start, end);
    if (startsLine(start) && endsLine(end)) {
      int before = lineStart(start);
      int previous =
          before == 0 ? 0 : lineStart(before - (text.startsWith("\r\n", before - 2) ? 2 : 1));
      int next = nextLine(skipSpaces(end));
      if (previous < before && endsLine(previous)) {
        replace(previous, before, "");
      } else if (endsLine(next)) {
        replace(next, nextLine(skipSpaces(next)), "");
      }
    }
  }

  /** Whether only spaces precede the offset on its line. */
  boolean startsLine(int at) {
    return text.substring(lineStart(at), at).isBlank();
  }

  /** Whether only spaces follow the offset on its line. */
  boolean endsLine(int at) {
    int after = skipSpaces(at);
    return after == text.length() || SourceLines.isLineEnd(text.charAt(after));
  }

  /** The indentation of the offset's line. */
  String indentAt(int at) {
    return text.substring(lineStart(at), skipSpaces(lineStart(at)));
  }

  int lineStart(int at) {
    return SourceLines.startOf(text, at);
  }

  private int nextLine(int endOfLine) {
    return Math.min(text.length(), endOfLine + (text.startsWith("\r\n", endOfLine) ? 2 : 1));
  }

  private int skipSpaces(int at) {
    int end = at;
    while (end < text.length() && (text.charAt(end) == ' ' || text.charAt(end) == '\t')) {
      end++;
    }
    return end;
  }

  String result() {
    return TextEdit.applyAll(text, edits);
  }
}
