package dev.stubsmith.testing;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The options of a run, as words: {@code stock} for that dialect, {@code open} for that world,
 * {@code proposals} for the proposals of {@code --for}, a checker's name for what {@code --for}
 * selects for it. The harness gives the words their meaning, and rejects those that it does not
 * know.
 */
public record Mode(Set<String> words) {
  public static final Mode DEFAULT = new Mode(Set.of());

  /** Reads words with spaces between them, such as {@code stock open}. */
  public static Mode of(String words) {
    return new Mode(
        Stream.of(words.split("\\s+"))
            .filter(word -> !word.isEmpty())
            .collect(Collectors.toUnmodifiableSet()));
  }

  @Override
  public String toString() {
    return words.isEmpty() ? "default" : String.join(" ", new TreeSet<>(words));
  }
}
