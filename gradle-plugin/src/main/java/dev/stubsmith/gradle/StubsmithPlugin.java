package dev.stubsmith.gradle;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Function;
import org.gradle.api.Action;
import org.gradle.api.Plugin;
import org.gradle.api.Project;
import org.gradle.api.Task;
import org.gradle.api.artifacts.Configuration;
import org.gradle.api.provider.Provider;

/** Adds Stubsmith's tasks to a project. They take it and the projects below it as one program. */
public class StubsmithPlugin implements Plugin<Project> {
  private static final String DESCRIBE = "stubsmithDescribe";
  private static final String INFER = "stubsmithInfer";
  private static final String CHECK = "stubsmithCheck";

  /** For Gradle, which makes plugins by reflection. */
  public StubsmithPlugin() {}

  @Override
  public void apply(Project project) {
    StubsmithExtension settings =
        project.getExtensions().create("stubsmith", StubsmithExtension.class, project.getObjects());
    Configuration tool = project.getConfigurations().create("stubsmithTool");
    tool.setCanBeConsumed(false);
    tool.setDescription("Stubsmith's command line.");
    tool.defaultDependencies(
        dependencies ->
            dependencies.add(
                project.getDependencies().create("dev.stubsmith:stubsmith-cli:" + version())));
    for (Project each : project.getAllprojects()) {
      if (each.getTasks().findByName(DESCRIBE) == null) {
        addTask(each, DESCRIBE, DescribeTask.class, task -> task.setUp(each));
      }
    }
    addCommand(
        project,
        INFER,
        "Infers annotations, and writes them as stubs.",
        tool,
        settings,
        InvocationBuilder::infer);
    addCommand(
        project,
        "stubsmithVerify",
        "Runs checkers without and with the annotations, and compares their warnings.",
        tool,
        settings,
        InvocationBuilder::verify);
    addCommand(
        project,
        "stubsmithApply",
        "Writes the annotations into the source files.",
        tool,
        settings,
        InvocationBuilder::apply);
    addCommand(
        project,
        CHECK,
        "Finds annotations that the code no longer keeps.",
        tool,
        settings,
        InvocationBuilder::check);
    project.getPluginManager().apply("base");
    project.getTasks().getByName("check").dependsOn(CHECK);
    if (project.getParent() != null
        && project.getRootProject().getSubprojects().size() > project.getAllprojects().size()) {
      project
          .getLogger()
          .warn(
              "Stubsmith sees only {} and the projects below it. If others use them, apply it to the root project, or set stubsmith.world to open.",
              project.getPath());
    }
  }

  private static void addCommand(
      Project project,
      String name,
      String description,
      Configuration tool,
      StubsmithExtension settings,
      Function<InvocationBuilder, Invocation> command) {
    addTask(
        project,
        name,
        StubsmithTask.class,
        task -> {
          task.setGroup("stubsmith");
          task.setDescription(description);
          task.getTool().from(tool);
          for (Project each : project.getAllprojects()) {
            task.getDescriptions()
                .from(buildFile(each, "project.json"))
                .builtBy(each.absoluteProjectPath(DESCRIBE));
          }
          task.setUp(
              project.provider(() -> command.apply(new InvocationBuilder(project, settings))),
              buildFile(project, name + ".txt"));
          if (!name.equals(INFER)) {
            task.mustRunAfter(INFER);
          }
        });
  }

  @SuppressWarnings("deprecation") // Before Gradle 4.9 a task can only be created at once.
  private static <T extends Task> void addTask(
      Project project, String name, Class<T> type, Action<T> configure) {
    if (SourceSetModel.isAtLeast("4.9")) {
      project.getTasks().register(name, type, configure);
    } else {
      project.getTasks().create(name, type, configure);
    }
  }

  static Provider<File> buildFile(Project project, String name) {
    return project.provider(
        () -> project.getLayout().getBuildDirectory().file("stubsmith/" + name).get().getAsFile());
  }

  private static String version() {
    Properties properties = new Properties();
    try (InputStream in = StubsmithPlugin.class.getResourceAsStream("version.properties")) {
      properties.load(Objects.requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Objects.requireNonNull(properties.getProperty("version"));
  }
}
