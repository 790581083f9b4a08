package dev.stubsmith.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gradle.api.InvalidUserDataException;
import org.gradle.api.Project;
import org.gradle.api.provider.Provider;

/**
 * Turns the extension's settings, and the project properties that override them, into an {@link
 * Invocation}.
 */
final class InvocationBuilder {
  private final Project project;
  private final StubsmithExtension settings;
  private final List<String> arguments = new ArrayList<>();
  private final List<File> reads = new ArrayList<>();
  private final List<File> outputFiles = new ArrayList<>();
  private final List<File> outputFolders = new ArrayList<>();

  InvocationBuilder(Project project, StubsmithExtension settings) {
    this.project = project;
    this.settings = settings;
  }

  Invocation infer() {
    start("infer");
    File stubs = file("stubs", settings.getStubs()).orElse(usualStubs());
    add(
        "--output",
        Optional.of(stubs),
        stubs.getName().endsWith(".jar") ? outputFiles : outputFolders);
    add("--json", file("json"), outputFiles);
    return finish(false);
  }

  Invocation verify() {
    start("verify");
    List<String> checkers = list("checkers", settings.getCheckers());
    List<String> chosen = checkers.isEmpty() ? list("for", settings.getForCheckers()) : checkers;
    if (chosen.isEmpty()) {
      throw new InvalidUserDataException(
          "stubsmithVerify needs a checker: set stubsmith.checkers, or give -Pstubsmith.checkers=nullness");
    }
    chosen.forEach(checker -> arguments.add("--checker=" + checker));
    add("--stubs", file("stubs"), reads);
    add("--prune", file("prune"), outputFolders);
    add("--json", file("json"), outputFiles);
    add("--html", file("html", settings.getHtml()), outputFiles);
    return finish(false);
  }

  Invocation apply() {
    start("apply");
    add("--stubs", file("stubs"), reads);
    property("suppress").ifPresent(checkers -> arguments.add("--suppress=" + checkers));
    addValue("--nullable", "nullable", settings.getNullable());
    addSwitch("--dry-run", "dryRun");
    addSwitch("--qual-sources", "qualSources");
    addSwitch("--update-build", "updateBuild");
    return finish(true);
  }

  Invocation check() {
    start("check");
    Optional<File> stubs = file("stubs", settings.getStubs());
    add("--stubs", stubs, reads);
    if (stubs.isEmpty()) {
      reads.add(usualStubs());
    }
    add("--waivers", file("waivers", settings.getWaivers()), reads);
    add("--report", file("report", settings.getReport()), outputFiles);
    addValue("--fail-on", "failOn", settings.getFailOn());
    addValue("--format", "format", settings.getFormat());
    arguments.add("--from-gradle");
    return finish(addSwitch("--update", "update"));
  }

  private void start(String command) {
    arguments.add(command);
    addValue("--dialect", "dialect", settings.getDialect());
    addValue("--world", "world", settings.getWorld());
    addValue("--max-fields", "maxFields", settings.getMaxFields());
    addSwitch("--no-cache", "noCache");
    list("for", settings.getForCheckers()).forEach(checker -> arguments.add("--for=" + checker));
    list("kinds", settings.getKinds()).forEach(kind -> arguments.add("--kinds=" + kind));
    list("includes", settings.getIncludes())
        .forEach(pattern -> arguments.add("--include=" + pattern));
    list("excludes", settings.getExcludes())
        .forEach(pattern -> arguments.add("--exclude=" + pattern));
    list("trust", settings.getTrust())
        .forEach(path -> add("--trust", Optional.of(project.file(path)), reads));
  }

  private Invocation finish(boolean changesInputs) {
    File javaHome =
        file("javaHome", settings.getJavaHome()).orElse(new File(System.getProperty("java.home")));
    return new Invocation(
        arguments,
        reads,
        outputFiles,
        outputFolders,
        changesInputs,
        javaHome,
        list("jvmArgs", settings.getJvmArgs()));
  }

  private File usualStubs() {
    return project.file("stubsmith-out");
  }

  private void add(String option, Optional<File> file, List<File> role) {
    file.ifPresent(
        given -> {
          arguments.add(option + "=" + project.relativePath(given));
          role.add(given);
        });
  }

  private void addValue(String option, String name, Provider<?> setting) {
    property(name)
        .or(() -> Optional.ofNullable(setting.getOrNull()).map(Object::toString))
        .ifPresent(value -> arguments.add(option + "=" + value));
  }

  private boolean addSwitch(String option, String name) {
    return property(name).filter(value -> !value.equals("false")).isPresent()
        && arguments.add(option);
  }

  private Optional<File> file(String name) {
    return property(name).map(project::file);
  }

  private Optional<File> file(String name, Provider<File> setting) {
    return file(name).or(() -> Optional.ofNullable(setting.getOrNull()).map(project::file));
  }

  /** Groovy may have put its own kind of string into a list of strings. */
  private List<String> list(String name, Provider<? extends List<?>> setting) {
    List<?> items =
        property(name)
            .<List<?>>map(text -> List.of(text.split(",", -1)))
            .orElseGet(() -> setting.isPresent() ? setting.get() : List.of());
    return new ArrayList<>(
        items.stream().map(Object::toString).filter(item -> !item.isEmpty()).toList());
  }

  private Optional<String> property(String name) {
    return Optional.ofNullable(project.findProperty("stubsmith." + name)).map(Object::toString);
  }
}
