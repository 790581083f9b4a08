package dev.stubsmith.cli;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.infer.InferJob;
import dev.stubsmith.core.pack.PackWriter;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.stubs.write.StubJar;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "jdk",
    description = "Build a pack of stubs for the API of a JDK.",
    footer = {
      "%nExamples:",
      "  stubsmith jdk --modules java.base --dialect stock -o java.base-stubs.jar",
      "  stubsmith jdk --java-home /opt/jdk-25 -o jdk25-stubs.jar"
    })
final class JdkCommand implements Callable<Integer> {
  private final Console console;

  @Option(names = "--java-home", paramLabel = "DIR", description = "Default: the running JDK.")
  @Nullable Path javaHome;

  @Option(
      names = "--modules",
      split = ",",
      paramLabel = "MODULE",
      description = "Default: all java.* modules.")
  List<String> modules = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "PACK.jar",
      description = "The pack to write.")
  Path output = Path.of("");

  @Mixin InferenceOptions inference;

  JdkCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (!StubJar.isJarName(output)) {
      throw new InputException("cannot write " + output + ": a pack is a file named *.jar");
    }
    console.setQuiet(inference.quiet);
    AnalysisOptions defaults = AnalysisOptions.DEFAULT.with(World.OPEN);
    Settings settings = inference.settings(PackWriter.ofJdk(javaHome, modules), defaults);
    try (Workspace workspace = new Workspace(settings, console)) {
      console.summary(InferJob.run(workspace, output, null));
    }
    return ExitCode.DONE;
  }
}
