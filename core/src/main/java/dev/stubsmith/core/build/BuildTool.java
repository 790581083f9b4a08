package dev.stubsmith.core.build;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The executable of Maven or Gradle, or a project's wrapper for one. */
public record BuildTool(Path executable) {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  /** How a run ended, and the lines that it printed. */
  public record ToolOutput(int status, List<String> lines) {}

  /** The tool on the {@code PATH}, or else in the folder that one of these variables names. */
  public static Optional<BuildTool> installed(
      String name, Map<String, String> environment, String... homeVariables) {
    String path = environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
    Stream<String> homes =
        Stream.of(homeVariables)
            .filter(environment::containsKey)
            .map(variable -> environment.get(variable) + "/bin");
    return Stream.concat(Stream.of(path.split(File.pathSeparator, -1)), homes)
        .filter(folder -> !folder.isEmpty())
        .flatMap(folder -> scriptIn(new File(folder), name).filter(File::canExecute).stream())
        .findFirst()
        .map(BuildTool::of);
  }

  /** The wrapper script in a folder. */
  public static Optional<BuildTool> wrapper(String name, Path folder) {
    return scriptIn(folder.toFile(), name).map(BuildTool::of);
  }

  private static BuildTool of(File script) {
    return new BuildTool(script.toPath().toAbsolutePath());
  }

  private static Optional<File> scriptIn(File folder, String name) {
    return (WINDOWS ? Stream.of(name + ".cmd", name + ".bat") : Stream.of(name))
        .map(file -> new File(folder, file))
        .filter(File::isFile)
        .findFirst();
  }

  /** Runs the tool in a folder, with exactly this environment. */
  public ToolOutput run(
      Path folder, Map<String, String> environment, List<String> arguments, Scratch scratch) {
    // A wrapper that came out of a zip file has lost its permission to be executed.
    List<String> command =
        new ArrayList<>(WINDOWS || Files.isExecutable(executable) ? List.of() : List.of("bash"));
    command.add(executable.toString());
    command.addAll(arguments);
    Path log = scratch.newFolder("build-tool").resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toAbsolutePath().toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    try {
      int status = waitFor(builder.start());
      String printed =
          new String(
              Files.readAllBytes(log), Charset.forName(System.getProperty("native.encoding")));
      return new ToolOutput(
          status,
          printed
              .lines()
              .map(line -> line.replaceAll("\\e\\[[\\d;]*m", "").strip())
              .filter(line -> !line.isEmpty())
              .toList());
    } catch (IOException e) {
      throw InputException.cannot("run", executable, e);
    }
  }

  private static int waitFor(Process process) throws IOException {
    try {
      process.getOutputStream().close();
      return process.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      process.destroy();
    }
  }
}
