package dev.stubsmith.cli;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The inputs and options of every command that reads a program. */
final class ProgramOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "A source folder or file, a sources jar, a class folder, a jar, a Maven or Gradle project's folder, or jdk:MODULE.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = {"-cp", "-classpath", "--class-path"},
      paramLabel = "PATH",
      description = "The libraries that the inputs use.")
  List<String> classPath = new ArrayList<>();

  @Option(
      names = "--release",
      paramLabel = "N",
      description = "The Java release to compile for, and to read multi-release jars as.")
  @Nullable Integer release;

  @Option(
      names = "--encoding",
      paramLabel = "CHARSET",
      description = "Of source files without a byte-order mark (default: UTF-8).")
  @Nullable Charset encoding;

  @Mixin InferenceOptions inference;

  Settings settings(AnalysisOptions defaults) {
    if (release != null && release < 8) {
      throw new InputException("--release must be 8 or later, not " + release);
    }
    SourceOptions options = new SourceOptions(ClassPath.parse(classPath), release, encoding);
    return inference.settings(
        ProgramInputs.of(inputs.stream().map(Input::of).toList(), options), defaults);
  }

  /** Opens the program with the usual defaults. */
  Workspace open(Console console) {
    console.setQuiet(inference.quiet);
    return new Workspace(settings(AnalysisOptions.DEFAULT), console);
  }
}
