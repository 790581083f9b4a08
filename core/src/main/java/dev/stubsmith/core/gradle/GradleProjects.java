package dev.stubsmith.core.gradle;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.core.build.BuildDescription;
import dev.stubsmith.core.build.BuildModule;
import dev.stubsmith.core.build.CompilerSettings;
import dev.stubsmith.core.build.ModuleDependencies;
import dev.stubsmith.core.build.ModuleSources;
import dev.stubsmith.sources.FolderListing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Reads the JSON in which the init script, or the Gradle plugin, describes each project: one {@link
 * BuildModule} for each source set that is not of tests.
 */
final class GradleProjects {
  private GradleProjects() {}

  /** The projects in {@code folder} or below it are selected; all of them, if it is the root's. */
  static BuildDescription read(
      Path folder, List<Path> files, String compileCommand, Progress progress) {
    List<JsonObject> projects = files.stream().map(GradleProjects::parse).toList();
    Path start = realPath(folder);
    boolean whole =
        projects.stream()
            .anyMatch(
                project ->
                    text(project, "path").orElse("").equals(":")
                        && realPath(path(project, "folder")).equals(start));
    List<BuildModule> modules = new ArrayList<>();
    for (JsonObject project : projects) {
      boolean selected = whole || realPath(path(project, "folder")).startsWith(start);
      if (selected && isOn(project, "android")) {
        progress.warn(
            path(project, "folder")
                + " is an Android project, whose code is not analysed; give its classes as another input");
      }
      // The main source set comes first, since the others may repeat its classes.
      project.getAsJsonArray("sourceSets").asList().stream()
          .map(JsonElement::getAsJsonObject)
          .sorted(Comparator.comparing(set -> !isMain(set)))
          .forEach(set -> modules.add(moduleOf(project, set, selected)));
    }
    return new BuildDescription(folder, compileCommand, modules);
  }

  private static BuildModule moduleOf(JsonObject project, JsonObject set, boolean selected) {
    String name = text(set, "name").orElseThrow();
    String path = text(project, "path").orElseThrow();
    String id =
        (path.equals(":") ? String.valueOf(path(project, "folder").getFileName()) : path)
            + (isMain(set) ? "" : " (" + name + ")");
    Path buildFolder = path(project, "buildFolder");
    List<Path> files = new ArrayList<>(paths(set, "files"));
    Path processorOutput =
        text(set, "processorOutput")
            .map(Path::of)
            .orElse(buildFolder.resolve("generated/sources/annotationProcessor/java/" + name));
    if (Files.isDirectory(processorOutput)) {
      files.addAll(FolderListing.filesIn(processorOutput));
    }
    List<Path> outputs = new ArrayList<>(paths(set, "classes"));
    if (isMain(set)) {
      outputs.addAll(paths(project, "jars"));
    }
    return new BuildModule(
        id,
        path(project, "buildFile"),
        name,
        selected,
        ModuleSources.of(paths(set, "roots"), files, buildFolder),
        paths(set, "classes"),
        outputs,
        new ModuleDependencies(
            libraries(set, "compile"),
            libraries(set, "runtime"),
            text(set, "compileFailure").orElse(""),
            text(set, "runtimeFailure").orElse("")),
        CompilerSettings.of(
            id,
            text(set, "release"),
            text(set, "source"),
            text(set, "encoding"),
            texts(set, "arguments")),
        texts(set, "generators"),
        isOn(project, "built"));
  }

  /** Gradle's class paths may also hold POMs and native libraries, which javac passes over. */
  private static List<Path> libraries(JsonObject set, String name) {
    return paths(set, name).stream()
        .filter(
            entry -> !Files.isRegularFile(entry) || entry.toString().matches("(?i).*\\.(jar|zip)"))
        .toList();
  }

  private static boolean isMain(JsonObject set) {
    return text(set, "name").orElse("").equals("main");
  }

  private static JsonObject parse(Path file) {
    try {
      return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    } catch (JsonParseException | IllegalStateException e) {
      throw new InputException(
          file + " is not a description of a Gradle project: " + e.getMessage(), e);
    }
  }

  private static Path realPath(Path folder) {
    try {
      return Files.exists(folder.toAbsolutePath()) ? folder.toRealPath() : folder;
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
  }

  private static boolean isOn(JsonObject object, String name) {
    return text(object, name).map(Boolean::parseBoolean).orElse(false);
  }

  private static Optional<String> text(JsonObject object, String name) {
    return Optional.ofNullable(object.get(name))
        .filter(JsonElement::isJsonPrimitive)
        .map(JsonElement::getAsString);
  }

  private static Path path(JsonObject object, String name) {
    return Path.of(text(object, name).orElseThrow());
  }

  private static List<String> texts(JsonObject object, String name) {
    return object.has(name)
        ? object.getAsJsonArray(name).asList().stream().map(JsonElement::getAsString).toList()
        : List.of();
  }

  private static List<Path> paths(JsonObject object, String name) {
    return texts(object, name).stream().map(Path::of).toList();
  }
}
