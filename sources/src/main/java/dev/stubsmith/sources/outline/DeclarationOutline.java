package dev.stubsmith.sources.outline;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One declaration as other files see it.
 *
 * @param name the name by which code refers to it; for a constructor, that of its class
 * @param fingerprint of all that can be seen of it
 * @param types the identifiers in it that may name a class
 * @param words those in its annotations and constant value, which may name any member too
 * @param implicit whether code can use it without naming it, as a lambda does an abstract method
 */
public record DeclarationOutline(
    String name, String fingerprint, Set<String> types, Set<String> words, boolean implicit) {
  private static final Pattern WORD =
      Pattern.compile("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*");

  /**
   * The identifiers in a text. A binary name such as {@code Outer$Inner} counts in its parts too.
   */
  public static Set<String> wordsIn(String text) {
    Set<String> words = new HashSet<>();
    for (Matcher word = WORD.matcher(text); word.find(); ) {
      words.add(word.group());
      if (word.group().indexOf('$') >= 0) {
        words.addAll(List.of(word.group().split("\\$")));
      }
    }
    return words;
  }
}
