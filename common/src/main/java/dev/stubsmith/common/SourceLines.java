package dev.stubsmith.common;

/** Line boundaries in a text whose lines end in LF, CR or CRLF. */
public final class SourceLines {
  private SourceLines() {}

  public static int startOf(String text, int offset) {
    int at = offset;
    while (at > 0 && !isLineEnd(text.charAt(at - 1))) {
      at--;
    }
    return at;
  }

  public static int endOf(String text, int offset) {
    int at = offset;
    while (at < text.length() && !isLineEnd(text.charAt(at))) {
      at++;
    }
    return at;
  }

  public static String indentAt(String text, int offset) {
    String line = text.substring(startOf(text, offset), endOf(text, offset));
    return line.substring(0, line.length() - line.stripLeading().length());
  }

  /** The line end of the line at an offset or, if that has none, of the first line. */
  public static String separatorAt(String text, int offset) {
    int end = endOf(text, offset) < text.length() ? endOf(text, offset) : endOf(text, 0);
    return text.startsWith("\r\n", end) ? "\r\n" : text.startsWith("\r", end) ? "\r" : "\n";
  }

  /** The line of an offset, from 1. */
  public static int numberOf(String text, int offset) {
    return (int) (text.substring(0, offset) + ".").lines().count();
  }

  public static boolean isLineEnd(char c) {
    return c == '\n' || c == '\r';
  }
}
