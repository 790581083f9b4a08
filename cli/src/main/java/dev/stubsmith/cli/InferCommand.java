package dev.stubsmith.cli;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.infer.InferJob;
import dev.stubsmith.core.wpi.WpiJob;
import dev.stubsmith.infer.fact.Fact;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "infer",
    description = "Infer annotations and write them as stubs.",
    footer = {
      "%nExamples:",
      "  stubsmith infer src/main/java -cp 'lib/*'",
      "  stubsmith infer app.jar --dialect stock --json facts.json",
      "  stubsmith infer src/main/java --wpi nullness"
    })
final class InferCommand implements Callable<Integer> {
  private final Console console;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Where the stubs go: a folder (default: stubsmith-out), or a file named *.jar.")
  Path output = Path.of("stubsmith-out");

  @Option(
      names = "--json",
      paramLabel = "FILE",
      description = "Also list every fact about the inputs, with its reason.")
  @Nullable Path json;

  @Option(
      names = "--wpi",
      split = ",",
      paramLabel = "CHECKER",
      description =
          "Add the Checker Framework's own inference for nullness, index, resourceleak, or a checker's class name. It takes minutes.")
  List<String> wpi = new ArrayList<>();

  @Option(
      names = "--max-rounds",
      paramLabel = "N",
      description = "The most rounds of --wpi (default: 10).")
  int maxRounds = WpiJob.DEFAULT_MAX_ROUNDS;

  @Mixin ProgramOptions program;

  InferCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    try (Workspace workspace = program.open(console)) {
      List<Fact> facts = wpi.isEmpty() ? workspace.facts() : factsWithWpi(workspace);
      console.summary(InferJob.write(workspace, facts, output, json));
    }
    return ExitCode.DONE;
  }

  private List<Fact> factsWithWpi(Workspace workspace) {
    AtomicFiles.requireWritable(output);
    if (json != null) {
      AtomicFiles.requireWritable(json);
    }
    return WpiJob.facts(workspace, CheckerChoice.allNamed(wpi), maxRounds);
  }
}
