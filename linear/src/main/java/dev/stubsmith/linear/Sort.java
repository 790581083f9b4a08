package dev.stubsmith.linear;

/** What a variable holds. A variable is a number whose low bits give its sort. */
public enum Sort {
  /** An {@code int}, or a narrower integer. */
  INT,
  LONG,
  /** The length of an array or string. It is never negative, without anyone saying so. */
  LENGTH;

  private static final Sort[] ALL = values();

  /** The variable of this sort with the given serial number. */
  public int variable(int serial) {
    return serial << 2 | ordinal();
  }

  public static Sort of(int variable) {
    return ALL[variable & 3];
  }

  public static int serial(int variable) {
    return variable >> 2;
  }
}
