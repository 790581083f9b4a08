package dev.stubsmith.linear;

/**
 * The sort of a polyhedron's variable. A variable is encoded as an {@code int}: a serial number,
 * with the sort in the two low bits.
 */
public enum VariableSort {
  /** An {@code int}, or a narrower integer. */
  INT(0),
  LONG(1),
  /** The length of an array or string. It is implicitly non-negative. */
  LENGTH(2);

  private final int code;

  VariableSort(int code) {
    this.code = code;
  }

  /** The variable of this sort with the given serial number. */
  public int variable(int serial) {
    return serial << 2 | code;
  }

  public static VariableSort of(int variable) {
    int code = variable & 3;
    return code == INT.code ? INT : code == LONG.code ? LONG : LENGTH;
  }

  static boolean isLength(int variable) {
    return (variable & 2) != 0;
  }

  public static int serial(int variable) {
    return variable >> 2;
  }
}
