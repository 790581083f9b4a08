package dev.stubsmith.cli;

import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.core.MemberFilter;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that infers. */
final class InferenceOptions {
  @Option(
      names = "--dialect",
      paramLabel = "native|stock",
      description = "Annotations for Stubsmith's checkers (default), or for the stock ones.")
  @Nullable Dialect dialect;

  @Option(
      names = "--world",
      paramLabel = "closed|open",
      description =
          "Whether the inputs and class path are all the code there is (default: closed; open for jdk).")
  @Nullable World world;

  @Option(
      names = "--kinds",
      split = ",",
      paramLabel = "KIND",
      description = "Any of writes, throws, ownership, relations, nullness (default: all).")
  List<String> kinds = new ArrayList<>();

  @Option(
      names = "--for",
      split = ",",
      paramLabel = "CHECKER",
      description =
          "The checkers that you run: any of nullness, index, resourceleak. Turns on their proposals, and writes only what can matter to them.")
  List<String> checkers = new ArrayList<>();

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description =
          "Stubs (a file, folder or jar) whose promises about libraries may be relied on.")
  List<Path> trust = new ArrayList<>();

  @Option(
      names = "--include",
      split = ",",
      paramLabel = "PATTERN",
      description = "Annotate only these packages, classes or Class#members; * is a wildcard.")
  List<String> include = new ArrayList<>();

  @Option(
      names = "--exclude",
      split = ",",
      paramLabel = "PATTERN",
      description = "Do not annotate these.")
  List<String> exclude = new ArrayList<>();

  @Option(
      names = "--max-fields",
      paramLabel = "N",
      description = "The most entries in a @WritesFields (default: 8).")
  @Nullable Integer maxFields;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--no-cache", description = "Neither read nor write cached results.")
  boolean noCache;

  @Option(
      names = {"-q", "--quiet"},
      description = "No progress, warnings or summary.")
  boolean quiet;

  /** {@code defaults} gives the dialect, world and limit where the command line does not. */
  Settings settings(ProgramInputs subject, AnalysisOptions defaults) {
    AnalysisOptions options =
        new AnalysisOptions(
            Objects.requireNonNullElse(dialect, defaults.dialect()),
            Objects.requireNonNullElse(world, defaults.world()),
            Objects.requireNonNullElse(maxFields, defaults.maxFields()),
            trust,
            checkers.isEmpty() ? defaults.checkers() : checkers);
    return new Settings(
        subject,
        options,
        kinds.isEmpty() ? Inference.kinds() : kinds,
        new MemberFilter(include, exclude),
        threads,
        noCache ? ContentCache.NONE : ContentCache.ofUser(System.getenv()));
  }
}
