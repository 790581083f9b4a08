package dev.stubsmith.stubs.semantics;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A call that an obligation asks for, as an entry of {@code @AlwaysCalls} names it.
 *
 * @param expression the receiver, such as {@code this.socket} or {@code #1[]}
 * @param name a method's name, or several joined with bars if any one of them will do
 */
public record RequiredCall(String expression, String name) {
  private static final Pattern ENTRY =
      Pattern.compile("\\s*(\\S+)\\.([\\p{javaJavaIdentifierPart}|]+)\\(\\)\\s*");

  public static Optional<RequiredCall> parse(String entry) {
    Matcher parts = ENTRY.matcher(entry);
    return parts.matches()
        ? Optional.of(new RequiredCall(parts.group(1), parts.group(2)))
        : Optional.empty();
  }

  /** The name of the obligation that any one of these methods meets. */
  public static String oneOf(Collection<String> methods) {
    return String.join("|", new TreeSet<>(methods));
  }

  /** The methods that meet the obligation of this name. */
  public static List<String> alternatives(String name) {
    return name.indexOf('|') < 0 ? List.of(name) : List.of(name.split("\\|", -1));
  }

  /** Whether a call of the method meets the obligation of this name. */
  public static boolean isMetBy(String name, String method) {
    return alternatives(name).contains(method);
  }

  @Override
  public String toString() {
    return expression + "." + name + "()";
  }
}
