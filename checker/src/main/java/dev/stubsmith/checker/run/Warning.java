package dev.stubsmith.checker.run;

import java.util.Comparator;

/**
 * One warning that a checker reports on the source code.
 *
 * @param file the source's path below its root, such as {@code shop/Cart.java}
 * @param offset where javac's caret points, in characters from the start of the file
 * @param key the checker's message key, such as {@code dereference.of.nullable}
 * @param message the text after the key; it may have several lines
 */
public record Warning(String file, int line, int offset, String key, String message)
    implements Comparable<Warning> {
  private static final Comparator<Warning> ORDER =
      Comparator.comparing(Warning::file)
          .thenComparingInt(Warning::offset)
          .thenComparing(Warning::key)
          .thenComparing(Warning::message);

  public Warning withKey(String changed) {
    return new Warning(file, line, offset, changed, message);
  }

  @Override
  public int compareTo(Warning other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    String label = "[" + key + "]";
    // Where a checker has no text for a key, it repeats the key.
    String text = message.lines().findFirst().filter(first -> !first.equals(label)).orElse("");
    return (file + ":" + line + ": " + label + " " + text).stripTrailing();
  }
}
