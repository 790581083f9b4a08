package dev.stubsmith.stubs.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Converts between offsets and lines. A line ends at LF, CR or CRLF. */
final class LineIndex {
  private final List<Integer> starts = new ArrayList<>(List.of(0));

  LineIndex(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", i + 1))) {
        starts.add(i + 1);
      }
    }
  }

  int lineOf(int offset) {
    int found = Collections.binarySearch(starts, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }

  int offsetOf(int line, int column) {
    return starts.get(line - 1) + column - 1;
  }
}
