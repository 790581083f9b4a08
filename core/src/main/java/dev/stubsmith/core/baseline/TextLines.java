package dev.stubsmith.core.baseline;

import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Path;
import java.util.List;

/**
 * Reads the lines of a ledger or waiver file, in any encoding that an editor may have saved it in.
 */
final class TextLines {
  private TextLines() {}

  /** The lines, without a byte-order mark or the spaces around them. */
  static List<String> of(Path file) {
    String text = StubText.read(file).text().replace("\uFEFF", "").replace('\u00a0', ' ');
    return text.lines().map(String::strip).toList();
  }
}
