package dev.stubsmith.gradle;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gradle.api.Project;
import org.gradle.api.file.FileCollection;

/**
 * What Stubsmith needs to know of a project. It holds only what the configuration cache can store.
 */
final class ProjectModel {

  /** Its path and folders, under the keys of the description. */
  final Map<String, Object> settings;

  final List<SourceSetModel> sourceSets;

  ProjectModel(Map<String, Object> settings, List<SourceSetModel> sourceSets) {
    this.settings = settings;
    this.sourceSets = sourceSets;
  }

  static ProjectModel of(Project project) {
    List<String> jars =
        Stream.ofNullable(project.getTasks().findByName("jar"))
            .flatMap(jar -> jar.getOutputs().getFiles().getFiles().stream())
            .map(File::getPath)
            .toList();
    return new ProjectModel(
        new TreeMap<>(
            Map.of(
                "path", project.getPath(),
                "folder", project.getProjectDir().getPath(),
                "buildFile", project.getBuildFile().getPath(),
                "buildFolder", project.getLayout().getBuildDirectory().get().getAsFile().getPath(),
                "android", project.getExtensions().findByName("android") != null,
                "built", true,
                "jars", new ArrayList<>(jars))),
        new ArrayList<>(
            SourceSetModel.mainSetsOf(project).stream()
                .map(set -> SourceSetModel.of(project, set))
                .toList()));
  }

  /** The sources, classes and libraries. Each knows the tasks that produce it. */
  List<FileCollection> code() {
    return sourceSets.stream()
        .flatMap(
            set ->
                Stream.of("files", "classes", "compile", "runtime")
                    .map(key -> Objects.requireNonNull(set.files.get(key))))
        .toList();
  }

  Map<String, Object> describe() {
    Map<String, Object> description = new TreeMap<>(settings);
    description.put("sourceSets", sourceSets.stream().map(SourceSetModel::describe).toList());
    return description;
  }
}
