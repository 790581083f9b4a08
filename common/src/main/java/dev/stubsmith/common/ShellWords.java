package dev.stubsmith.common;

import java.util.regex.Pattern;

/** POSIX shell quoting, for commands that people will paste. */
public final class ShellWords {
  private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");

  private ShellWords() {}

  /** One word that the shell reads back as exactly this text. */
  public static String quote(String text) {
    return PLAIN.matcher(text).matches() ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
