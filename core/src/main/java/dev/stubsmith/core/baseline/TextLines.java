package dev.stubsmith.core.baseline;

import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Path;
import java.util.List;

/** Reads the small text files that lie among stubs, however an editor has saved them. */
final class TextLines {
  private TextLines() {}

  /** The lines, without a byte-order mark or the spaces around them. */
  static List<String> of(Path file) {
    String text = StubText.read(file).text().replace("\uFEFF", "").replace('\u00a0', ' ');
    return text.lines().map(String::strip).toList();
  }
}
