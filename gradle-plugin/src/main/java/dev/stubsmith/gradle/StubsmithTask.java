package dev.stubsmith.gradle;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.gradle.api.DefaultTask;
import org.gradle.api.GradleException;
import org.gradle.api.Task;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.provider.Property;
import org.gradle.api.provider.Provider;
import org.gradle.api.specs.Spec;
import org.gradle.api.tasks.Classpath;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.OutputDirectories;
import org.gradle.api.tasks.OutputFiles;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;

/**
 * Runs one of Stubsmith's commands on all the projects together. It never uses the project as it
 * runs.
 */
public class StubsmithTask extends DefaultTask {
  private final ConfigurableFileCollection tool = getProject().files();
  private final ConfigurableFileCollection descriptions = getProject().files();
  private final ConfigurableFileCollection reads = getProject().files();
  private final Property<Invocation> invocation =
      getProject().getObjects().property(Invocation.class);
  private final Property<File> log = getProject().getObjects().property(File.class);
  private final File folder = getProject().getProjectDir();

  /** For Gradle, which makes tasks by reflection. */
  public StubsmithTask() {}

  void setUp(Provider<Invocation> given, Provider<File> logFile) {
    invocation.set(given);
    log.set(logFile);
    // As trees, so that a folder which does not exist yet is an empty input.
    Callable<List<Object>> trees =
        () ->
            given.get().reads.stream()
                .<Object>map(file -> file.isFile() ? file : getProject().fileTree(file))
                .toList();
    reads.from(trees);
    getOutputs().upToDateWhen(new UnlessInputsChange());
  }

  /** Stubsmith's command line and its libraries. */
  @Classpath
  public ConfigurableFileCollection getTool() {
    return tool;
  }

  /**
   * What {@link DescribeTask} has written for each project; it changes whenever their code does.
   */
  @InputFiles
  @PathSensitive(PathSensitivity.NONE)
  public ConfigurableFileCollection getDescriptions() {
    return descriptions;
  }

  /** The stubs and waivers that the command reads. */
  @InputFiles
  @PathSensitive(PathSensitivity.RELATIVE)
  public ConfigurableFileCollection getReads() {
    return reads;
  }

  /** The command and its options. */
  @Input
  public List<String> getArguments() {
    return invocation.get().arguments;
  }

  /** The JDK, whose classes are analysed too. */
  @Input
  public String getJavaHome() {
    return invocation.get().javaHome.getPath();
  }

  /** A copy of what the command printed as its result, and the reports that it was asked for. */
  @OutputFiles
  public Map<String, File> getOutputFiles() {
    Map<String, File> files = byNumber(invocation.get().outputFiles);
    files.put("log", log.get());
    return files;
  }

  /** The folders of stubs that the command writes. */
  @OutputDirectories
  public Map<String, File> getOutputFolders() {
    return byNumber(invocation.get().outputFolders);
  }

  private static Map<String, File> byNumber(List<File> files) {
    Map<String, File> named = new TreeMap<>();
    files.forEach(file -> named.put("output" + named.size(), file));
    return named;
  }

  /** Runs the command, and fails the build unless it exits with 0. */
  @TaskAction
  public void run() throws IOException, InterruptedException {
    Path result = log.get().toPath();
    Path messages = getTemporaryDir().toPath().resolve("messages.txt");
    Files.createDirectories(Objects.requireNonNull(result.getParent()));
    Process process =
        new ProcessBuilder(command())
            .directory(folder)
            .redirectOutput(result.toFile())
            .redirectError(messages.toFile())
            .start();
    try {
      process.getOutputStream().close();
      int status = process.waitFor();
      String printed = read(messages);
      if (getArguments().contains("--dry-run")) {
        getLogger().lifecycle("Wrote the diff to {}", result);
      } else {
        getLogger().lifecycle("{}", read(result));
      }
      if (status != 0) {
        throw new GradleException(
            status == 1
                ? "Stubsmith has findings; see above, or " + result + "\n" + printed
                : printed);
      }
      if (!printed.isEmpty()) {
        getLogger().warn("{}", printed);
      }
    } finally {
      process.destroy();
    }
  }

  private List<String> command() throws IOException {
    Path list = getTemporaryDir().toPath().resolve("gradle-projects.list");
    Files.write(list, descriptions.getFiles().stream().map(File::getPath).toList());
    // A class path can be longer than a command line may be.
    Path classPath = getTemporaryDir().toPath().resolve("class-path");
    Files.writeString(
        classPath,
        "-cp \"" + tool.getAsPath().replace("\\", "\\\\").replace("\"", "\\\"") + "\"",
        Charset.forName(System.getProperty("native.encoding")));
    List<String> command =
        new ArrayList<>(
            List.of(new File(getJavaHome(), "bin/java").getPath(), "-XX:TieredStopAtLevel=1"));
    command.addAll(invocation.get().jvmArgs);
    command.addAll(List.of("@" + classPath, "dev.stubsmith.cli.Main"));
    command.addAll(getArguments());
    command.add(list.toString());
    return command;
  }

  /** What the command printed, with the options that it advises spelled for Gradle. */
  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
        .strip()
        .replace("--update-build", "-Pstubsmith.updateBuild")
        .replace("--qual-sources", "-Pstubsmith.qualSources");
  }

  /** A class and not a lambda, so that the configuration cache can store it. */
  private static final class UnlessInputsChange implements Spec<Task> {
    @Override
    public boolean isSatisfiedBy(Task task) {
      return !((StubsmithTask) task).invocation.get().changesInputs;
    }
  }
}
