package dev.stubsmith.cli;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.review.ReviewPage;
import dev.stubsmith.core.verify.Verification;
import dev.stubsmith.core.verify.VerifyJob;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = "Run checkers without and with the annotations, and compare their warnings.",
    footer = {
      "%nExamples:",
      "  stubsmith verify src --checker nullness,index",
      "  stubsmith verify src --checker nullness --for nullness --html review.html",
      "  stubsmith verify src --checker resourceleak --prune stubs",
      "  stubsmith verify src --checker nullness --stubs stubs --json report.json"
    })
final class VerifyCommand implements Callable<Integer> {
  private final Console console;

  @Mixin ProgramOptions program;

  @Option(
      names = "--checker",
      required = true,
      split = ",",
      paramLabel = "CHECKER",
      description = "Any of nullness, index, resourceleak, or a checker's class name.")
  List<String> checkers = new ArrayList<>();

  @Option(
      names = "--stubs",
      paramLabel = "DIR",
      description = "The stubs to try: a folder, a file or a jar (default: infer them now).")
  @Nullable Path stubs;

  @Option(
      names = "--prune",
      paramLabel = "DIR",
      description = "Write here just the annotations that remove a warning, and what they need.")
  @Nullable Path prune;

  @Option(names = "--json", paramLabel = "FILE", description = "Also write the result as JSON.")
  @Nullable Path json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description =
          "Also write a page for reviewing the annotations and the warnings in a browser.")
  @Nullable Path html;

  VerifyCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    List<CheckerChoice> chosen = CheckerChoice.allNamed(checkers);
    if (json != null) {
      AtomicFiles.requireWritable(json);
    }
    if (html != null) {
      AtomicFiles.requireWritable(html);
    }
    try (Workspace workspace = program.open(console)) {
      Verification verification = new VerifyJob(workspace, chosen).run(stubs, prune);
      console.result(verification.toText());
      if (json != null) {
        AtomicFiles.write(json, verification.toJson());
      }
      if (html != null) {
        AtomicFiles.write(html, ReviewPage.of(workspace, verification));
      }
      return conclude(verification);
    }
  }

  private int conclude(Verification verification) {
    Optional<String> failure = verification.failure(stubs);
    if (failure.isPresent()) {
      console.error("stubsmith: " + failure.get());
      return verification.stubsFailed() && stubs == null ? ExitCode.BUG : ExitCode.BAD_INPUT;
    }
    return verification.isWorse() ? ExitCode.FINDINGS : ExitCode.DONE;
  }
}
