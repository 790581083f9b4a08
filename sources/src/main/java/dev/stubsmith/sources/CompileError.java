package dev.stubsmith.sources;

import java.util.List;

/**
 * One error diagnostic from javac.
 *
 * @param file its source's location; empty if it has none
 * @param code such as {@code compiler.err.cant.resolve}
 * @param text as javac prints it, with the line of source
 */
public record CompileError(String file, String code, String text) {
  private static final int SHOWN = 20;

  /** The first errors, each ending its line, and the number of the rest. */
  public static String describe(List<CompileError> errors) {
    StringBuilder text = new StringBuilder();
    errors.stream().limit(SHOWN).forEach(error -> text.append(error.text()).append('\n'));
    if (errors.size() > SHOWN) {
      text.append("... and ").append(errors.size() - SHOWN).append(" more errors\n");
    }
    return text.toString();
  }
}
