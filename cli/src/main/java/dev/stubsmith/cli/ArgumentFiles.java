package dev.stubsmith.cli;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.read.StubText;
import java.io.IOException;
import java.io.StreamTokenizer;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Expands the {@code @FILE}s that start with a byte-order mark, as PowerShell writes them. Picocli
 * would misread those; it expands all others, by the same rules for words, quotes and comments.
 */
final class ArgumentFiles {
  private ArgumentFiles() {}

  static String[] expandMarked(String... arguments) {
    List<String> expanded = new ArrayList<>();
    for (String argument : arguments) {
      String text = argument.startsWith("@") ? textOf(argument.substring(1)) : "";
      expanded.addAll(text.startsWith("\uFEFF") ? words(text.substring(1)) : List.of(argument));
    }
    return expanded.toArray(String[]::new);
  }

  /** Empty where picocli is to deal with the name. A pipe can be read only once. */
  private static String textOf(String name) {
    try {
      Path file = Path.of(name);
      return Files.isRegularFile(file) ? StubText.read(file).text() : "";
    } catch (InvalidPathException | InputException unreadable) {
      return "";
    }
  }

  private static List<String> words(String text) {
    StreamTokenizer tokens = new StreamTokenizer(new StringReader(text));
    tokens.resetSyntax();
    tokens.wordChars(' ' + 1, 255);
    tokens.whitespaceChars(0, ' ');
    tokens.quoteChar('"');
    tokens.quoteChar('\'');
    tokens.commentChar('#');
    List<String> words = new ArrayList<>();
    try {
      while (tokens.nextToken() != StreamTokenizer.TT_EOF) {
        words.add(tokens.sval);
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return words;
  }
}
