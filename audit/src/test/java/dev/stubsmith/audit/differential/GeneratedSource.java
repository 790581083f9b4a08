package dev.stubsmith.audit.differential;

/**
 * The text of a program: one compilation unit, with one public class and no package declaration.
 * Each public static method of that class that takes nothing is run on freshly loaded classes; if
 * there is none, {@code main} is. A run must undo its changes to the JDK's global state, the
 * standard streams aside.
 *
 * @param group only programs of one group are analysed together; give programs different groups if
 *     one's overriders would cost the other its annotations
 */
public record GeneratedSource(String text, String group) {
  /** A program that can be analysed with any other. */
  public GeneratedSource(String text) {
    this(text, "");
  }
}
