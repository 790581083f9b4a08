package dev.stubsmith.infer.analysis;

import dev.stubsmith.common.InputException;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import java.nio.file.Path;
import java.util.List;

/**
 * The choices that change what is inferred.
 *
 * @param maxFields the most entries that a {@code @WritesFields} may have
 * @param trust stub files, folders and jars whose promises may be relied on
 */
public record AnalysisOptions(Dialect dialect, World world, int maxFields, List<Path> trust) {
  public static final AnalysisOptions DEFAULT =
      new AnalysisOptions(Dialect.NATIVE, World.CLOSED, 8, List.of());

  public AnalysisOptions {
    if (maxFields < 0) {
      throw new InputException("the limit on fields must not be negative, but is " + maxFields);
    }
  }

  public AnalysisOptions with(Dialect changed) {
    return new AnalysisOptions(changed, world, maxFields, trust);
  }

  public AnalysisOptions with(World changed) {
    return new AnalysisOptions(dialect, changed, maxFields, trust);
  }
}
