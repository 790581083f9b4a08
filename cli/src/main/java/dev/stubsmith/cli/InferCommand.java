package dev.stubsmith.cli;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.infer.InferJob;
import java.nio.file.Path;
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
      "  stubsmith infer app.jar --dialect stock --json facts.json"
    })
final class InferCommand implements Callable<Integer> {
  private final Console console;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Where the stubs go (default: stubsmith-out).")
  Path output = Path.of("stubsmith-out");

  @Option(
      names = "--json",
      paramLabel = "FILE",
      description = "Also list every fact about the inputs, with its reason.")
  @Nullable Path json;

  @Mixin ProgramOptions program;

  InferCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    try (Workspace workspace = program.open(console)) {
      console.summary(InferJob.run(workspace, output, json));
    }
    return ExitCode.DONE;
  }
}
