package dev.stubsmith.cli;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.explain.ExplainJob;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "explain",
    description = "Show why a member gets its annotations, and what prevents the others.",
    footer = {
      "%nExamples:",
      "  stubsmith explain src --member 'shop.Cart#add'",
      "  stubsmith explain app.jar --member 'Cart#add(String, int)'"
    })
final class ExplainCommand implements Callable<Integer> {
  private final Console console;

  @Mixin ProgramOptions program;

  @Option(
      names = "--member",
      required = true,
      paramLabel = "CLASS#NAME",
      description = "A method or field; or a class, for all its members.")
  String member = "";

  ExplainCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    try (Workspace workspace = program.open(console)) {
      console.result(ExplainJob.run(workspace, member));
    }
    return ExitCode.DONE;
  }
}
