package dev.stubsmith.cli;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.apply.ApplyJob;
import dev.stubsmith.core.apply.BuildChanges;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "apply",
    description = "Write the annotations into the source files, changing nothing else.",
    footer = {
      "%nExamples:",
      "  stubsmith apply src/main/java --dry-run > annotations.patch",
      "  stubsmith apply src/main/java --kinds throws --include 'shop.*'",
      "  stubsmith apply src/main/java --stubs reviewed"
    })
final class ApplyCommand implements Callable<Integer> {
  private final Console console;

  @Mixin ProgramOptions program;

  @Option(
      names = "--stubs",
      paramLabel = "DIR",
      description = "Take the annotations from these stubs instead of inferring them.")
  @Nullable Path stubs;

  @Option(names = "--dry-run", description = "Change no file; print a diff for git apply.")
  boolean dryRun;

  @Option(
      names = "--qual-sources",
      description =
          "Also write the source files of Stubsmith's annotations into the project, so that it needs no stubsmith-qual.")
  boolean qualSources;

  @Option(
      names = "--update-build",
      description =
          "As --qual-sources, and add checker-qual to the build files and module declarations that lack it.")
  boolean updateBuild;

  @Option(
      names = "--suppress",
      split = ",",
      paramLabel = "CHECKER",
      description =
          "Run these checkers on the result, and suppress each warning that is left, marked as unreviewed.")
  List<String> suppress = new ArrayList<>();

  @Option(
      names = "--nullable",
      paramLabel = "ANNOTATION",
      description =
          "The @Nullable to write: jspecify, checker, jetbrains, jakarta, jsr305 or a qualified name (default: the project's own, or else JSpecify's).")
  @Nullable String nullable;

  ApplyCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    List<CheckerChoice> checkers = CheckerChoice.allNamed(suppress);
    try (Workspace workspace = program.open(console)) {
      ApplyJob job =
          new ApplyJob(workspace, stubs, BuildChanges.of(qualSources, updateBuild), nullable);
      job.suppress(checkers);
      if (dryRun) {
        console.result(job.diff(Path.of("")));
        console.aside(job.summary(false));
      } else {
        job.write();
        console.summary(job.summary(true));
      }
      return job.leavesWarnings() ? ExitCode.FINDINGS : ExitCode.DONE;
    }
  }
}
