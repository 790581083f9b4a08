package dev.stubsmith.common;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;

/** Finds comments and literals in Java source without parsing it. Blanking keeps all offsets. */
public final class JavaText {
  private static final Pattern PACKAGE =
      Pattern.compile("(?:^|[\\s);])package\\s([^;{}]{1,9999});");
  private static final Pattern ESCAPE = Pattern.compile("\\\\u+(\\p{XDigit}{4})");

  private JavaText() {}

  /** The text with spaces for its comments; line ends stay. */
  public static String withoutComments(String text) {
    return blank(text, false);
  }

  /** The text with spaces for its comments and for the insides of its literals. */
  public static String skeleton(String text) {
    return blank(text, true);
  }

  /** The declared package; empty if there is none, or it is malformed. */
  public static String packageOf(String text) {
    Matcher declaration = PACKAGE.matcher(skeleton(text));
    if (!declaration.find()) {
      return "";
    }
    String name = unescaped(declaration.group(1).replaceAll("\\s", ""));
    return SourceVersion.isName(name) ? name : "";
  }

  /** The text with characters for its Unicode escapes, which does move offsets. */
  public static String unescaped(String text) {
    if (text.indexOf('\\') < 0) {
      return text;
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1), 16))));
  }

  private static String blank(String text, boolean literals) {
    char[] result = text.toCharArray();
    int at = 0;
    while (at < result.length) {
      char c = result[at];
      int end = at + 1;
      if (c == '/' && text.startsWith("//", at)) {
        end = SourceLines.endOf(text, at);
        erase(result, at, end);
      } else if (c == '/' && text.startsWith("/*", at)) {
        int close = text.indexOf("*/", at + 2);
        end = close < 0 ? result.length : close + 2;
        erase(result, at, end);
      } else if (c == '"' || c == '\'') {
        end = endOfLiteral(text, at);
        if (literals) {
          erase(result, at + 1, end - 1);
        }
      }
      at = end;
    }
    return new String(result);
  }

  private static int endOfLiteral(String text, int start) {
    boolean block = text.startsWith("\"\"\"", start);
    String quote = text.substring(start, start + (block ? 3 : 1));
    int at = start + quote.length();
    while (at < text.length() && (block || !SourceLines.isLineEnd(text.charAt(at)))) {
      if (text.startsWith(quote, at)) {
        return at + quote.length();
      }
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at, text.length());
  }

  private static void erase(char[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (!SourceLines.isLineEnd(text[at])) {
        text[at] = ' ';
      }
    }
  }
}
