package dev.stubsmith.gradle;

import groovy.json.JsonOutput;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.gradle.api.DefaultTask;
import org.gradle.api.Project;
import org.gradle.api.file.ConfigurableFileCollection;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.Input;
import org.gradle.api.tasks.InputFiles;
import org.gradle.api.tasks.OutputFile;
import org.gradle.api.tasks.PathSensitive;
import org.gradle.api.tasks.PathSensitivity;
import org.gradle.api.tasks.TaskAction;

/**
 * Describes one compiled project as JSON. Each project has this task, since its configurations may
 * be resolved only by its own tasks.
 */
public class DescribeTask extends DefaultTask {
  private final ConfigurableFileCollection code = getProject().files();
  private final Property<ProjectModel> model =
      getProject().getObjects().property(ProjectModel.class);
  private final Property<File> output = getProject().getObjects().property(File.class);

  /** For Gradle, which makes tasks by reflection. */
  public DescribeTask() {}

  void setUp(Project project) {
    model.set(project.provider(() -> ProjectModel.of(project)));
    output.set(StubsmithPlugin.buildFile(project, "project.json"));
    Callable<?> files = () -> ProjectModel.of(project).code();
    code.from(files);
  }

  /** The project's sources, classes and libraries. */
  @InputFiles
  @PathSensitive(PathSensitivity.ABSOLUTE)
  public ConfigurableFileCollection getCode() {
    return code;
  }

  /** The paths and the compiler's options. */
  @Input
  public String getContent() {
    return JsonOutput.toJson(model.get().describe());
  }

  /** Where the description goes. */
  @OutputFile
  public File getOutput() {
    return output.get();
  }

  /** Writes the description, with a stamp of the code so that the tasks which read it run again. */
  @TaskAction
  public void write() throws IOException {
    StringBuilder stamps = new StringBuilder();
    for (File file : new TreeSet<>(code.getAsFileTree().getFiles())) {
      stamps
          .append(file)
          .append(' ')
          .append(file.length())
          .append(' ')
          .append(Files.getLastModifiedTime(file.toPath()))
          .append('\n');
    }
    Map<String, Object> description = model.get().describe();
    description.put(
        "stamp",
        UUID.nameUUIDFromBytes(stamps.toString().getBytes(StandardCharsets.UTF_8)).toString());
    Files.createDirectories(Objects.requireNonNull(getOutput().toPath().getParent()));
    Files.writeString(getOutput().toPath(), JsonOutput.toJson(description));
  }
}
