package dev.stubsmith.infer.analysis;

import dev.stubsmith.common.InputException;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The choices that change what is inferred.
 *
 * @param maxFields the most entries that a {@code @WritesFields} may have
 * @param trust stub files, folders and jars whose promises may be relied on
 * @param checkers the short names of the checkers that {@code --for} names; without any, every
 *     annotation is proved and all are written
 */
public record AnalysisOptions(
    Dialect dialect, World world, int maxFields, List<Path> trust, List<String> checkers) {
  private static final List<String> CHECKERS = List.of("index", "nullness", "resourceleak");
  public static final AnalysisOptions DEFAULT =
      new AnalysisOptions(Dialect.NATIVE, World.CLOSED, 8, List.of());

  public AnalysisOptions {
    if (maxFields < 0) {
      throw new InputException("the limit on fields must not be negative, but is " + maxFields);
    }
    checkers =
        checkers.stream()
            .map(name -> name.strip().toLowerCase(Locale.ROOT))
            .distinct()
            .sorted()
            .toList();
    for (String checker : checkers) {
      if (!CHECKERS.contains(checker)) {
        throw new InputException(
            "unknown checker '"
                + checker
                + "' for --for; the checkers are "
                + String.join(", ", CHECKERS));
      }
    }
  }

  public AnalysisOptions(Dialect dialect, World world, int maxFields, List<Path> trust) {
    this(dialect, world, maxFields, trust, List.of());
  }

  /** Whether {@code --for} names the checker, which turns on its proposals. */
  public boolean isFor(String checker) {
    return checkers.contains(checker);
  }

  public AnalysisOptions forCheckers(List<String> changed) {
    return new AnalysisOptions(dialect, world, maxFields, trust, changed);
  }

  public AnalysisOptions with(Dialect changed) {
    return new AnalysisOptions(changed, world, maxFields, trust, checkers);
  }

  public AnalysisOptions with(World changed) {
    return new AnalysisOptions(dialect, changed, maxFields, trust, checkers);
  }
}
