package dev.stubsmith.infer.program;

/** Where a class comes from. */
public enum ClassOrigin {
  /** An input other than a JDK module. */
  PROJECT,
  /** A JDK module that is an input. */
  JDK_INPUT,
  /** The class path. */
  LIBRARY,
  /** A JDK module that is no input. */
  JDK;

  public boolean isInput() {
    return this == PROJECT || this == JDK_INPUT;
  }

  public boolean isJdk() {
    return this == JDK || this == JDK_INPUT;
  }
}
