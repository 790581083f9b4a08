package dev.stubsmith.rewrite;

import java.util.Comparator;
import java.util.List;

/** Text to put before the character at an offset. */
record Insertion(int offset, String text) {
  /** Those with one offset keep their order. */
  static String applyAll(String source, List<Insertion> insertions) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (Insertion each :
        insertions.stream().sorted(Comparator.comparingInt(Insertion::offset)).toList()) {
      result.append(source, copied, each.offset).append(each.text);
      copied = each.offset;
    }
    return result.append(source, copied, source.length()).toString();
  }
}
