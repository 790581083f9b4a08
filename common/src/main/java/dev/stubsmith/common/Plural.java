package dev.stubsmith.common;

/** Counted nouns for messages. */
public final class Plural {
  private Plural() {}

  /** Such as "1 file" or "2 files". */
  public static String of(int number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
