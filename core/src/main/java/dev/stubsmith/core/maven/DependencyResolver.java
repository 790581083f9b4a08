package dev.stubsmith.core.maven;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Resolves the external dependencies of Maven modules to jars. Maven cannot do that for a reactor
 * that is not built, so it is run on a generated POM that joins those dependencies.
 */
final class DependencyResolver {
  private static final String BUILD_CLASS_PATH =
      "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath";

  private DependencyResolver() {}

  /** The jars that the modules are compiled against. Where versions differ, the first wins. */
  static List<Path> resolve(List<EffectivePom> modules, Path project, Scratch scratch) {
    Set<String> own = modules.stream().map(EffectivePom::id).collect(Collectors.toSet());
    List<PomElement> outside =
        modules.stream()
            .flatMap(module -> module.dependencies().stream())
            .filter(dependency -> !own.contains(EffectivePom.idOf(dependency)))
            .toList();
    if (outside.isEmpty()) {
      return List.of();
    }
    Path folder = scratch.newFolder("dependencies");
    Path pom = folder.resolve("pom.xml");
    Path output = folder.resolve("class-path");
    AtomicFiles.write(pom, joinedPom(modules, outside));
    new MavenCommand(project, scratch)
        .run(
            "resolve the dependencies of",
            "--file=" + pom,
            BUILD_CLASS_PATH,
            "-DincludeScope=compile",
            "-DoutputEncoding=UTF-8",
            "-Dmdep.outputFile=" + output);
    try {
      return Stream.of(Files.readString(output).strip().split(File.pathSeparator, -1))
          .filter(entry -> entry.endsWith(".jar"))
          .map(Path::of)
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("read Maven's class path for", project.resolve("pom.xml"), e);
    }
  }

  private static String joinedPom(List<EffectivePom> modules, List<PomElement> outside) {
    return """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>dev.stubsmith</groupId>
          <artifactId>class-path</artifactId>
          <version>0</version>
          <packaging>pom</packaging>
          <dependencyManagement><dependencies>%s</dependencies></dependencyManagement>
          <dependencies>%s</dependencies>
          <repositories>%s</repositories>
          <pluginRepositories>%s</pluginRepositories>
        </project>
        """
        .formatted(
            distinct(all(modules, "dependencyManagement/dependencies/dependency")),
            distinct(outside),
            distinct(all(modules, "repositories/repository")),
            distinct(all(modules, "pluginRepositories/pluginRepository")));
  }

  private static List<PomElement> all(List<EffectivePom> modules, String path) {
    return modules.stream().flatMap(module -> module.pom().all(path).stream()).toList();
  }

  /** The first of the repositories with one id, or of the dependencies on one artifact. */
  private static String distinct(List<PomElement> elements) {
    Map<List<String>, String> sources = new LinkedHashMap<>();
    for (PomElement element : elements) {
      List<String> key =
          List.of(
              element.text("id").orElse(EffectivePom.idOf(element)),
              element.text("type").orElse("jar"),
              element.text("classifier").orElse(""));
      sources.putIfAbsent(key, element.source());
    }
    return String.join("\n", sources.values());
  }
}
