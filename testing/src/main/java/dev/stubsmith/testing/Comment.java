package dev.stubsmith.testing;

import dev.stubsmith.sources.SourceFile;
import java.util.List;
import java.util.regex.Pattern;

/** A comment in a fixture, from offset {@code start} up to {@code end}. */
record Comment(SourceFile file, int start, int end) {
  private static final Pattern LITERAL_OR_COMMENT =
      Pattern.compile(
          "(?s)\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\])*+\"|'(?:\\\\.|[^'\\\\])*+'|//[^\r\n]*|/\\*.*?\\*/");

  static List<Comment> allIn(SourceFile file) {
    return LITERAL_OR_COMMENT
        .matcher(file.text())
        .results()
        .filter(token -> token.group().startsWith("/"))
        .map(token -> new Comment(file, token.start(), token.end()))
        .toList();
  }

  /** The text between the delimiters. */
  String body() {
    return file.text()
        .substring(start + 2, file.text().startsWith("//", start) ? end : end - 2)
        .strip();
  }

  boolean followsCode() {
    return !file.text().substring(file.text().lastIndexOf('\n', start) + 1, start).isBlank();
  }

  /** The file and line, as in {@code shop/Cart.java:12}. */
  String position() {
    return file.name() + ":" + file.text().substring(0, end).lines().count();
  }

  IllegalArgumentException error(String problem) {
    return new IllegalArgumentException(position() + ": " + problem + ": " + body());
  }
}
