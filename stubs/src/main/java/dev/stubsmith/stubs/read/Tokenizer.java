package dev.stubsmith.stubs.read;

import dev.stubsmith.common.SourceLines;

/** Splits Java text into words, literals and single characters, passing over comments. */
public final class Tokenizer {
  private final String text;
  private int start;
  private int end;

  public Tokenizer(String text) {
    this.text = text;
  }

  /** The next token; empty at the end of the text. */
  public String next() {
    skipBlanks();
    start = end;
    if (end == text.length()) {
      return "";
    }
    char first = text.charAt(end);
    if (text.startsWith("\"\"\"", end)) {
      skipQuoted("\"\"\"");
    } else if (first == '"' || first == '\'') {
      skipQuoted(String.valueOf(first));
    } else if (isWordPart(first)) {
      while (end < text.length() && isWordPart(text.charAt(end))) {
        end++;
      }
    } else {
      end++;
    }
    return text.substring(start, end);
  }

  /** Where the last token starts. */
  public int start() {
    return start;
  }

  /** Where the last token ends. */
  public int end() {
    return end;
  }

  /** Passes over all up to the bracket that closes the one just read. */
  public void skipGroup(String open, String close) {
    for (int depth = 1; depth > 0; ) {
      String token = next();
      if (token.isEmpty()) {
        return;
      }
      depth += token.equals(open) ? 1 : token.equals(close) ? -1 : 0;
    }
  }

  static boolean isWordPart(char c) {
    return Character.isJavaIdentifierPart(c) || Character.isSurrogate(c) || c == '\\';
  }

  private void skipBlanks() {
    while (end < text.length()) {
      if (Character.isWhitespace(text.charAt(end)) || text.charAt(end) == '\uFEFF') {
        end++;
      } else if (text.startsWith("//", end)) {
        end = SourceLines.endOf(text, end);
      } else if (text.startsWith("/*", end)) {
        int close = text.indexOf("*/", end + 2);
        end = close < 0 ? text.length() : close + 2;
      } else {
        return;
      }
    }
  }

  private void skipQuoted(String quote) {
    end += quote.length();
    while (end < text.length() && !text.startsWith(quote, end)) {
      end += text.charAt(end) == '\\' ? 2 : 1;
    }
    end = Math.min(end + quote.length(), text.length());
  }
}
