package dev.stubsmith.core.maven;

import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One module as Maven sees it.
 *
 * @param answer what the probe says of it
 * @param pom its model: inherited, interpolated, and with its active profiles applied
 */
record EffectivePom(PomElement answer, PomElement pom) {
  /** One execution of a plugin. Its configuration has the plugin's merged in. */
  record Execution(String plugin, PomElement element) {
    String id() {
      return element.text("id").orElse("default");
    }

    List<String> goals() {
      return element.texts("goals/goal");
    }

    /** Whether it may run before the classes are final. An unknown phase may be any. */
    boolean mayRunEarly() {
      return element
          .text("phase")
          .map(phase -> phase.replaceFirst("^(before|after):", ""))
          .map(EARLY_PHASES::contains)
          .orElse(true);
    }

    /** Whether it runs the compiler plugin on code that goes into the module's jar. */
    boolean compilesMainCode() {
      return plugin.equals("maven-compiler-plugin")
          && goals().contains("compile")
          && (mayRunEarly() || element.text("phase").orElse("").endsWith("package"));
    }

    /** The items of a list parameter, which may also be written as one text with commas. */
    List<String> list(String parameter) {
      List<String> items = element.texts("configuration/" + parameter + "/*");
      return items.isEmpty()
          ? element.text("configuration/" + parameter).stream()
              .flatMap(text -> Stream.of(text.split("\\s*,\\s*", -1)))
              .toList()
          : items;
    }
  }

  private static final Set<String> EARLY_PHASES =
      Set.of(
          "validate",
          "initialize",
          "sources",
          "generate-sources",
          "process-sources",
          "resources",
          "generate-resources",
          "process-resources",
          "compile",
          "process-classes");

  static EffectivePom of(PomElement answer) {
    return new EffectivePom(answer, PomElement.parse(answer.text("model").orElseThrow()));
  }

  String id() {
    return pom.text("groupId").orElse("") + ":" + pom.text("artifactId").orElse("");
  }

  Path file() {
    return Path.of(answer.text("file").orElseThrow()).normalize();
  }

  Path base() {
    return Objects.requireNonNull(file().getParent());
  }

  boolean isSelected() {
    return answer.texts("selected").contains("true");
  }

  boolean isBuilt() {
    return answer.texts("built").contains("true");
  }

  /** The paths that the probe lists under a name. */
  List<Path> paths(String name) {
    return answer.texts(name).stream().map(this::resolve).toList();
  }

  Path resolve(String path) {
    return base().resolve(path.replace('\\', '/')).normalize();
  }

  /** A folder that Maven gives every module, such as {@code outputDirectory}. */
  Path folder(String name) {
    return resolve(pom.text("build/" + name).orElseThrow());
  }

  Optional<String> property(String name) {
    return pom.text("properties/" + name);
  }

  /**
   * Maven 4's {@code <source>} element for a root. Plugins see it only in the POM as it is written.
   */
  Optional<PomElement> declaredSource(Path root) {
    if (!pom.text("modelVersion").orElse("4.0.0").matches("4\\.[1-9].*")) {
      return Optional.empty();
    }
    return PomElement.parse(StubText.read(file()).text().replace("\uFEFF", ""))
        .all("build/sources/source")
        .stream()
        .filter(
            source ->
                source.text("scope").orElse("main").equals("main")
                    && source.text("lang").orElse("java").equals("java"))
        .filter(
            source ->
                resolve(
                        source
                            .text("directory")
                            .orElse("src/main/java")
                            .replace("${project.basedir}", "."))
                    .equals(root))
        .findFirst();
  }

  List<String> modulesOfProfiles() {
    return pom.texts("profiles/profile/modules/module");
  }

  List<Execution> executions() {
    return pom.all("build/plugins/plugin").stream()
        .flatMap(
            plugin ->
                plugin.all("executions/execution").stream()
                    .map(
                        execution ->
                            new Execution(plugin.text("artifactId").orElse(""), execution)))
        .filter(execution -> !execution.goals().isEmpty())
        .toList();
  }
}
