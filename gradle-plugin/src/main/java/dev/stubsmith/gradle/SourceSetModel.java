package dev.stubsmith.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.gradle.api.Project;
import org.gradle.api.file.FileCollection;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.compile.CompileOptions;
import org.gradle.api.tasks.compile.JavaCompile;
import org.gradle.util.GradleVersion;

/**
 * What Stubsmith needs to know of a source set. It holds only what the configuration cache can
 * store.
 */
final class SourceSetModel {
  private static final Pattern TEST =
      Pattern.compile("(test|jmh|benchmark).*|.*(Test|Benchmark).*");

  /** Its name and the compiler's options, under the keys of the description. */
  final Map<String, Object> settings;

  /** Likewise its files, which are listed only once it has been compiled. */
  final Map<String, FileCollection> files;

  SourceSetModel(Map<String, Object> settings, Map<String, FileCollection> files) {
    this.settings = settings;
    this.files = files;
  }

  /** The project's source sets that are not of tests. */
  static List<SourceSet> mainSetsOf(Project project) {
    Iterable<?> all =
        project.getPlugins().hasPlugin("java-base")
            ? (Iterable<?>) Objects.requireNonNull(project.property("sourceSets"))
            : List.of();
    return StreamSupport.stream(all.spliterator(), false)
        .map(SourceSet.class::cast)
        .filter(set -> !TEST.matcher(set.getName()).matches())
        .toList();
  }

  static SourceSetModel of(Project project, SourceSet set) {
    JavaCompile compile = (JavaCompile) project.getTasks().getByName(set.getCompileJavaTaskName());
    CompileOptions options = compile.getOptions();
    Map<String, Object> settings =
        new TreeMap<>(Map.of("name", set.getName(), "source", compile.getSourceCompatibility()));
    Optional.ofNullable(options.getEncoding())
        .ifPresent(encoding -> settings.put("encoding", encoding));
    if (isAtLeast("6.6") && options.getRelease().isPresent()) {
      settings.put("release", options.getRelease().get().toString());
    }
    if (isAtLeast("6.3") && options.getGeneratedSourceOutputDirectory().isPresent()) {
      settings.put(
          "processorOutput",
          options.getGeneratedSourceOutputDirectory().get().getAsFile().getPath());
    }
    List<?> arguments = isAtLeast("4.5") ? options.getAllCompilerArgs() : options.getCompilerArgs();
    settings.put("arguments", new ArrayList<>(arguments.stream().map(Object::toString).toList()));
    return new SourceSetModel(
        settings,
        new TreeMap<>(
            Map.of(
                "roots", set.getJava().getSourceDirectories(),
                "files", compile.getSource(),
                "classes", set.getOutput().getClassesDirs(),
                "compile", compile.getClasspath(),
                "runtime", set.getRuntimeClasspath().minus(set.getOutput()))));
  }

  static boolean isAtLeast(String version) {
    return GradleVersion.current().getBaseVersion().compareTo(GradleVersion.version(version)) >= 0;
  }

  Map<String, Object> describe() {
    Map<String, Object> description = new TreeMap<>(settings);
    files.forEach(
        (key, collection) ->
            description.put(key, collection.getFiles().stream().map(File::getPath).toList()));
    return description;
  }
}
