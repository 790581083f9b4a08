package dev.stubsmith.core;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The configuration of a job, as given by the command line or a build plugin.
 *
 * @param kinds the analyses to run, from {@link Inference#kinds}
 * @param cache keeps class files and checkers' warnings from one job to the next
 */
public record Settings(
    ProgramInputs subject,
    AnalysisOptions options,
    List<String> kinds,
    MemberFilter scope,
    int threads,
    ContentCache cache) {
  public Settings {
    for (String kind : kinds) {
      if (!Inference.kinds().contains(kind)) {
        throw new InputException(
            "unknown kind '" + kind + "'; the kinds are " + String.join(", ", Inference.kinds()));
      }
    }
    if (threads < 1) {
      throw new InputException("the number of threads must be at least 1, not " + threads);
    }
  }

  /** The defaults for a program. */
  public static Settings of(ProgramInputs subject) {
    return new Settings(
        subject,
        AnalysisOptions.DEFAULT,
        Inference.kinds(),
        MemberFilter.ALL,
        Runtime.getRuntime().availableProcessors(),
        ContentCache.NONE);
  }

  /** The class of the checker that reads this dialect. */
  public String processor(CheckerChoice checker) {
    return options.dialect() == Dialect.NATIVE ? checker.nativeClass() : checker.stockClass();
  }

  public Settings withOptions(AnalysisOptions changed) {
    return new Settings(subject, changed, kinds, scope, threads, cache);
  }

  public Settings withKinds(List<String> changed) {
    return new Settings(subject, options, changed, scope, threads, cache);
  }

  public Settings withCache(ContentCache changed) {
    return new Settings(subject, options, kinds, scope, threads, changed);
  }

  /** These settings for another JDK; null stands for the running one. */
  public Settings withJavaHome(@Nullable Path javaHome) {
    ProgramInputs moved = new ProgramInputs(subject.inputs(), subject.sourceOptions(), javaHome);
    return new Settings(moved, options, kinds, scope, threads, cache);
  }
}
