package dev.stubsmith.rewrite.text;

import java.util.Comparator;
import java.util.List;

/** Text to put before the character at an offset. */
public record TextInsertion(int offset, String text) {
  /** Those with one offset keep their order. */
  public static String applyAll(String source, List<TextInsertion> insertions) {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (TextInsertion each :
        insertions.stream().sorted(Comparator.comparingInt(TextInsertion::offset)).toList()) {
      result.append(source, copied, each.offset).append(each.text);
      copied = each.offset;
    }
    return result.append(source, copied, source.length()).toString();
  }
}
