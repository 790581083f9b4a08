package dev.stubsmith.checker.run;

import java.util.List;

/**
 * The output of one checker run. The warnings are complete only if nothing crashed.
 *
 * @param warnings sorted by file and position
 * @param stubProblems what the checker could not parse or match in the stubs, with file and line
 */
public record CheckerResult(
    List<Warning> warnings, List<String> stubProblems, List<CheckerCrash> crashes) {
  /** The result of several runs, each on some of the files. */
  static CheckerResult join(List<CheckerResult> parts) {
    return new CheckerResult(
        parts.stream().flatMap(part -> part.warnings.stream()).sorted().toList(),
        parts.stream().flatMap(part -> part.stubProblems.stream()).distinct().sorted().toList(),
        parts.stream().flatMap(part -> part.crashes.stream()).toList());
  }
}
