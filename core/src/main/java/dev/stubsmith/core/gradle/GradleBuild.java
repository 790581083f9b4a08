package dev.stubsmith.core.gradle;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Resources;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.build.BuildDescription;
import dev.stubsmith.core.build.BuildTool;
import dev.stubsmith.sources.FolderListing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Asks Gradle about a project, through an init script. Gradle runs the build scripts to configure
 * the project, but none of its tasks.
 */
public final class GradleBuild {
  private static final int ERRORS_SHOWN = 8;

  /** The script's tasks read the projects as they run, and must see all of them. */
  private static final List<String> FLAGS =
      List.of(
          "--quiet",
          "--no-daemon",
          "--console=plain",
          "-Dorg.gradle.configuration-cache=false",
          "-Dorg.gradle.unsafe.configuration-cache=false",
          "-Dorg.gradle.unsafe.isolated-projects=false",
          "-Dorg.gradle.configureondemand=false");

  private GradleBuild() {}

  /**
   * Runs the project's wrapper or, if it has none or that fails, the Gradle that this environment
   * has.
   *
   * @return empty if there is neither
   */
  public static Optional<BuildDescription> read(
      Path folder, Map<String, String> given, Scratch scratch, Progress progress) {
    progress.step("asking Gradle about " + folder);
    List<BuildTool> tools =
        Stream.of(
                BuildTool.wrapper("gradlew", rootOf(folder)),
                BuildTool.installed("gradle", given, "GRADLE_HOME"))
            .flatMap(Optional::stream)
            .toList();
    List<String> failures = new ArrayList<>();
    for (BuildTool tool : tools) {
      Path answers = scratch.newFolder("gradle");
      Map<String, String> environment = new HashMap<>(given);
      environment.put("STUBSMITH_ANSWER", answers.toString());
      BuildTool.ToolOutput output = tool.run(folder, environment, arguments(scratch), scratch);
      List<Path> files = FolderListing.filesIn(answers);
      if (output.status() == 0 && !files.isEmpty()) {
        failures.forEach(
            failure -> progress.warn("using " + tool.executable() + ", since " + failure));
        String command =
            tool.executable().getFileName().toString().startsWith("gradlew")
                ? "./gradlew classes"
                : "gradle classes";
        return Optional.of(GradleProjects.read(folder, files, command, progress));
      }
      failures.add(tool.executable() + " failed:\n" + errors(output.lines()));
    }
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    throw new InputException(
        "Gradle could not read "
            + folder
            + "; without it, give the source folders and -cp.\n"
            + String.join("\n", failures));
  }

  /** Reads the descriptions that the Gradle plugin's tasks have written, which a file lists. */
  public static BuildDescription described(Path list, Progress progress) {
    try {
      return GradleProjects.read(
          Path.of(""),
          Files.readAllLines(list).stream().map(Path::of).toList(),
          "gradle classes",
          progress);
    } catch (IOException e) {
      throw InputException.cannot("read", list, e);
    }
  }

  private static List<String> arguments(Scratch scratch) {
    Path script = scratch.newFolder("script").resolve("describe.gradle");
    AtomicFiles.write(script, Resources.read(GradleBuild.class, "describe.gradle"));
    List<String> arguments = new ArrayList<>(FLAGS);
    arguments.addAll(
        List.of(
            "--project-cache-dir",
            scratch.newFolder("cache").toString(),
            "--init-script",
            script.toString(),
            ":stubsmithProbe"));
    return arguments;
  }

  /** The folder of the settings script, where the wrapper is. */
  private static Path rootOf(Path folder) {
    for (Path at = folder.toAbsolutePath().normalize(); at != null; at = at.getParent()) {
      if (Files.exists(at.resolve("settings.gradle"))
          || Files.exists(at.resolve("settings.gradle.kts"))) {
        return at;
      }
    }
    return folder;
  }

  /** Gradle's errors, up to its advice on switches that our user cannot pass. */
  private static String errors(List<String> lines) {
    int start =
        Math.max(
            0,
            IntStream.range(0, lines.size())
                    .filter(i -> lines.get(i).startsWith("FAILURE:"))
                    .findFirst()
                    .orElse(-1)
                + 1);
    return lines.stream()
        .skip(start)
        .takeWhile(line -> !line.startsWith("* Try:"))
        .filter(line -> !line.startsWith("at "))
        .limit(ERRORS_SHOWN)
        .map(line -> "  " + line)
        .collect(Collectors.joining("\n"));
  }
}
