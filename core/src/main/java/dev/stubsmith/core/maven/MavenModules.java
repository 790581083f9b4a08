package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.build.BuildModule;
import dev.stubsmith.core.build.CompilerSettings;
import dev.stubsmith.core.build.ModuleDependencies;
import dev.stubsmith.core.build.ModuleSources;
import dev.stubsmith.core.maven.EffectivePom.Execution;
import dev.stubsmith.sources.FolderListing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns a module's POM into one {@link BuildModule} for each run of the compiler plugin on main
 * code.
 */
final class MavenModules {
  private static final String COMPILER = "maven-compiler-plugin";
  private static final String BUILD_HELPER = "build-helper-maven-plugin";
  private static final Pattern OTHER_COMPILER =
      Pattern.compile(
          "(kotlin|scala|aspectj|clojure)-maven-plugin|maven-scala-plugin|gmaven(plus)?-plugin");

  /** Plugins and goals that add no code, or none that the POM does not show. Any other may. */
  private static final Pattern ADDS_NO_CODE =
      Pattern.compile(
          "(maven-(compiler|resources|remote-resources|enforcer|checkstyle|pmd|clean|toolchains|artifact|bundle|site|source|javadoc|failsafe)-plugin"
              + "|(build-helper|jacoco|spotless|buildnumber|git-commit-id|flatten|license|formatter|impsort|properties|animal-sniffer|sortpom|bnd)-maven-plugin"
              + "|apache-rat-plugin|git-commit-id-plugin|fmt-maven-plugin|forbiddenapis|stubsmith-maven-plugin):.*"
              + "|maven-dependency-plugin:(properties|copy|copy-dependencies|build-classpath)");

  private final EffectivePom pom;
  private final List<Execution> executions;
  private final Path target;

  MavenModules(EffectivePom pom) {
    this.pom = pom;
    this.executions = pom.executions().stream().filter(Execution::mayRunEarly).toList();
    this.target = pom.folder("directory");
  }

  List<BuildModule> read() {
    Map<Execution, Set<Path>> runs = new LinkedHashMap<>();
    for (Execution execution : pom.executions()) {
      if (execution.compilesMainCode() && !isOn(execution, "skipMain")) {
        Set<Path> files = filesOf(execution);
        // Builds for Java 8 compile everything once with module-info.java, and again without.
        List<Set<Path>> redone =
            runs.values().stream()
                .filter(
                    earlier ->
                        earlier.stream()
                            .allMatch(
                                file -> files.contains(file) || file.endsWith("module-info.java")))
                .toList();
        runs.values().removeAll(redone);
        redone.forEach(files::addAll);
        runs.values().forEach(files::removeAll);
        runs.put(execution, files);
      }
    }
    if (runs.isEmpty() && !pom.pom().text("packaging").orElse("jar").equals("pom")) {
      // Some other plugin compiles it, such as Tycho's or AspectJ's.
      Execution unconfigured = new Execution(COMPILER, PomElement.parse("<execution/>"));
      runs.put(unconfigured, filesOf(unconfigured));
    }
    List<BuildModule> modules = new ArrayList<>();
    runs.forEach((execution, files) -> modules.add(moduleOf(execution, files, modules.isEmpty())));
    return modules;
  }

  private BuildModule moduleOf(Execution execution, Set<Path> files, boolean first) {
    String id = first ? pom.id() : pom.id() + "@" + execution.id();
    Path output = pom.folder("outputDirectory");
    List<Path> all = new ArrayList<>(files);
    List<Path> compile = new ArrayList<>(pom.paths("compile"));
    if (first) {
      all.addAll(otherLanguages());
    } else {
      compile.add(0, output);
    }
    return new BuildModule(
        id,
        pom.file(),
        "main",
        pom.isSelected(),
        ModuleSources.of(rootsOf(execution), all, target),
        List.of(setting(execution, "outputDirectory").map(pom::resolve).orElse(output)),
        List.of(output),
        new ModuleDependencies(
            compile,
            pom.paths("runtime"),
            pom.answer().text("compileFailure").orElse(""),
            pom.answer().text("runtimeFailure").orElse("")),
        settingsOf(id, execution),
        first ? generators(execution) : List.of(),
        pom.isBuilt());
  }

  private List<Path> rootsOf(Execution compiler) {
    List<String> named = compiler.list("compileSourceRoots");
    List<Path> roots =
        new ArrayList<>(
            named.stream().filter(root -> !root.contains("${")).map(pom::resolve).toList());
    if (roots.size() < named.size() || named.isEmpty()) {
      roots.addAll(pom.paths("root"));
      executions.stream()
          .filter(
              execution ->
                  execution.plugin().equals(BUILD_HELPER)
                      && execution.goals().contains("add-source"))
          .forEach(helper -> helper.list("sources").forEach(root -> roots.add(pom.resolve(root))));
      roots.add(target.resolve("generated-sources"));
    }
    return roots.stream().filter(Files::isDirectory).distinct().toList();
  }

  private Set<Path> filesOf(Execution compiler) {
    PathPatterns patterns = new PathPatterns(compiler.list("includes"), compiler.list("excludes"));
    List<Path> roots = rootsOf(compiler);
    Set<Path> files = new TreeSet<>();
    for (Path root : roots) {
      PathPatterns own =
          pom.declaredSource(root)
              .map(
                  source ->
                      new PathPatterns(source.texts("includes/*"), source.texts("excludes/*")))
              .orElse(patterns);
      FolderListing.filesIn(root).stream()
          .filter(file -> file.toString().endsWith(".java"))
          .filter(
              file -> patterns.selects(root.relativize(file)) && own.selects(root.relativize(file)))
          .forEach(files::add);
    }
    if (!pom.isBuilt() && !generators(compiler).isEmpty()) {
      lastCompiledBy(compiler).stream()
          .filter(file -> roots.stream().noneMatch(file::startsWith))
          .forEach(files::add);
    }
    return files;
  }

  /**
   * The compiler plugin's record of its last inputs, which has the roots that other plugins add.
   */
  private List<Path> lastCompiledBy(Execution compiler) {
    Path list =
        target.resolve(
            "maven-status/" + COMPILER + "/compile/" + compiler.id() + "/inputFiles.lst");
    try {
      String text =
          Files.exists(list) ? new String(Files.readAllBytes(list), StandardCharsets.UTF_8) : "";
      // The record of a project that was copied names the files of the original.
      return text.lines()
          .map(pom::resolve)
          .filter(file -> file.startsWith(pom.base()) && Files.isRegularFile(file))
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("read", list, e);
    }
  }

  private List<Path> otherLanguages() {
    Set<Path> folders = new LinkedHashSet<>();
    for (Execution execution : executions) {
      if (isOtherCompiler(execution)
          || setting(execution, "compilerId").orElse("").contains("groovy")) {
        folders.addAll(pom.paths("root"));
        Stream.of("java", "kotlin", "groovy", "scala", "aspect", "clojure")
            .forEach(name -> folders.add(pom.resolve("src/main/" + name)));
        execution.list("sourceDirs").forEach(folder -> folders.add(pom.resolve(folder)));
      }
    }
    return folders.stream()
        .filter(Files::isDirectory)
        .flatMap(folder -> FolderListing.filesIn(folder).stream())
        .filter(ModuleSources::isOtherLanguage)
        .toList();
  }

  private static boolean isOtherCompiler(Execution execution) {
    return OTHER_COMPILER.matcher(execution.plugin()).matches()
        && execution.goals().stream().anyMatch(goal -> goal.equals("compile"));
  }

  private List<String> generators(Execution compiler) {
    Stream<String> goals =
        executions.stream()
            .flatMap(
                execution ->
                    execution.goals().stream().map(goal -> execution.plugin() + ":" + goal))
            .filter(goal -> !ADDS_NO_CODE.matcher(goal).matches());
    Stream<String> processors =
        compiler.element().texts("configuration/annotationProcessorPaths/*/artifactId").stream()
            .map(name -> "the annotation processor in " + name);
    return Stream.concat(goals, processors).distinct().toList();
  }

  private CompilerSettings settingsOf(String id, Execution compiler) {
    List<String> arguments =
        new ArrayList<>(compiler.element().texts("configuration/compilerArgs/*"));
    setting(compiler, "compilerArgument").ifPresent(arguments::add);
    for (PomElement argument : compiler.element().all("configuration/compilerArguments/*")) {
      arguments.add(
          "-" + argument.name() + (argument.text().isEmpty() ? "" : "=" + argument.text()));
    }
    if (isOn(compiler, "enablePreview")) {
      arguments.add("--enable-preview");
    }
    return CompilerSettings.of(
        id,
        setting(compiler, "release"),
        setting(compiler, "source"),
        setting(compiler, "encoding").or(() -> pom.property("project.build.sourceEncoding")),
        arguments);
  }

  private boolean isOn(Execution compiler, String name) {
    return setting(compiler, name).map(Boolean::parseBoolean).orElse(false);
  }

  /** A parameter of the compiler plugin. One that is written empty switches its property off. */
  private Optional<String> setting(Execution compiler, String name) {
    String path = "configuration/" + name;
    Optional<String> value =
        compiler.element().all(path).isEmpty()
            ? pom.property("maven.compiler." + name)
            : compiler.element().text(path);
    return value.filter(text -> !text.contains("${"));
  }
}
