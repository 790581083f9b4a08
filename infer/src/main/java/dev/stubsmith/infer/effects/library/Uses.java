package dev.stubsmith.infer.effects.library;

/** The bits of a mask that says what a library may do with an object. */
public final class Uses {
  /** Calls methods that are not meant to change it, such as {@code size} or {@code compare}. */
  public static final int READ = 1;

  /** Calls any other method but {@code close}, or writes its elements. */
  public static final int WRITE = 1 << 1;

  static final int CLOSE = 1 << 2;

  /** Calls {@code hashCode} on it and on its elements. */
  static final int HASH = 1 << 3;

  /** The same for {@code equals} and {@code compareTo}. */
  static final int COMPARE = 1 << 4;

  /** The same for {@code toString} and {@code formatTo}. */
  static final int PRINT = 1 << 5;

  /** Leaves a map's values alone. */
  static final int KEYS_ONLY = 1 << 6;

  /** Leaves the object itself alone: its elements were copied. */
  static final int ELEMENTS_ONLY = 1 << 7;

  /** Leaves its elements alone: a generic type says what they are, and they are counted by that. */
  static final int NO_ELEMENTS = 1 << 8;

  /** Prints an exception's causes too, as a logger does. */
  static final int CAUSES = 1 << 9;

  static final int INSPECT = HASH | COMPARE | PRINT;

  private Uses() {}

  static boolean has(int uses, int any) {
    return (uses & any) != 0;
  }
}
