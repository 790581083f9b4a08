package dev.stubsmith.checker.run;

import java.util.List;

/**
 * The {@code @SuppressWarnings} strings that silence a warning: its message key, and the prefixes
 * of the subchecker that gave it. The rules are those of CF's {@code SourceChecker}.
 */
public record SuppressionKey(List<String> prefixes, String key) {
  /** The flag that makes a checker put the prefixes into each {@linkplain Warning#key key}. */
  public static final String OPTION = "-AshowSuppressWarningsStrings";

  private static final String ANY_CHECKER = "allcheckers";

  /**
   * Reads the key of a warning from a run with {@link #OPTION}: {@code [index,
   * allcheckers]:return}.
   */
  public static SuppressionKey of(Warning warning) {
    int end = warning.key().indexOf("]:");
    return end < 0
        ? new SuppressionKey(List.of(), warning.key())
        : new SuppressionKey(
            List.of(warning.key().substring(1, end).split(", ", -1)),
            warning.key().substring(end + 2));
  }

  public boolean isSilencedBy(String string) {
    int colon = string.indexOf(':');
    if (colon < 0) {
      return prefixes.contains(string) || string.equals("all") || hasPart(string);
    }
    return prefixes.contains(string.substring(0, colon)) && hasPart(string.substring(colon + 1));
  }

  private boolean hasPart(String part) {
    return ("." + key + ".").contains("." + part + ".");
  }

  /**
   * The string for just this key, under the checker's own name where the subchecker answers to it.
   */
  public String exactString(CheckerChoice checker) {
    if (prefixes.contains(checker.shortName())) {
      return checker.shortName() + ":" + key;
    }
    return prefixes.stream()
        .filter(prefix -> !prefix.equals(ANY_CHECKER))
        .findFirst()
        .map(prefix -> prefix + ":" + key)
        .orElse(key);
  }
}
