package dev.stubsmith.stubs.edit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Changes to a text, given by offsets into the original. They must not overlap. */
final class Splices {
  private record Splice(int start, int end, String text) {}

  private final String text;
  private final String lineEnd;
  private final List<Splice> splices = new ArrayList<>();

  Splices(String text) {
    this.text = text;
    Matcher first = Pattern.compile("\r\n?|\n").matcher(text);
    lineEnd = first.find() ? first.group() : "\n";
  }

  /** Inserts text, whose line ends become the file's. */
  void insert(int at, String addition) {
    replace(at, at, addition);
  }

  void replace(int start, int end, String replacement) {
    splices.add(new Splice(start, end, replacement.replace("\n", lineEnd)));
  }

  /** Deletes a stretch with the spaces after it; with its lines, if it has them to itself. */
  void delete(int start, int end) {
    int after = skipSpaces(end);
    boolean wholeLines = startsLine(start) && endsLine(end);
    replace(wholeLines ? lineStart(start) : start, wholeLines ? nextLine(after) : after, "");
  }

  /** Like {@link #delete}, and takes along one of the blank lines that set the stretch off. */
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
    return after == text.length() || isLineEnd(text.charAt(after));
  }

  /** The indentation of the offset's line. */
  String indentAt(int at) {
    return text.substring(lineStart(at), skipSpaces(lineStart(at)));
  }

  int lineStart(int at) {
    int start = at;
    while (start > 0 && !isLineEnd(text.charAt(start - 1))) {
      start--;
    }
    return start;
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

  private static boolean isLineEnd(char c) {
    return c == '\n' || c == '\r';
  }

  /** The changed text. Deletions may share text, as two neighbours share a blank line. */
  String result() {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (Splice splice : splices.stream().sorted(Comparator.comparingInt(Splice::start)).toList()) {
      result.append(text, copied, Math.max(copied, splice.start())).append(splice.text());
      copied = Math.max(copied, splice.end());
    }
    return result.append(text, copied, text.length()).toString();
  }
}
