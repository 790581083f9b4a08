package dev.stubsmith.sources;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.Input.ClassFiles;
import dev.stubsmith.sources.Input.MavenProject;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import javax.lang.model.SourceVersion;

/** Classifies a command-line argument as one kind of {@link Input}, by its content. */
final class InputClassifier {
  private static final String JDK = "jdk:";

  private static final List<String> GRADLE_SCRIPTS =
      List.of("build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts");

  private InputClassifier() {}

  static Input classify(String argument) {
    if (argument.isEmpty()) {
      throw new InputException("an input's name is empty; write . for the current folder");
    }
    if (argument.startsWith(JDK)) {
      String module = argument.substring(JDK.length());
      if (!SourceVersion.isName(module)) {
        throw new InputException(argument + " names no module; write it like jdk:java.base");
      }
      return new Input.JdkModule(module);
    }
    Path path = pathOf(argument);
    if (Files.isDirectory(path)) {
      return folder(path);
    }
    try {
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    } catch (IOException e) {
      throw InputException.cannot("read", path, e);
    }
    if (!Files.isRegularFile(path)) {
      throw new InputException(path + " is neither a file nor a folder");
    }
    if (argument.endsWith(".java")) {
      return new Input.Sources(path);
    }
    if (path.endsWith("pom.xml")) {
      return new MavenProject(Objects.requireNonNullElse(path.getParent(), Path.of(".")));
    }
    if (GRADLE_SCRIPTS.stream().anyMatch(path::endsWith)) {
      return new Input.GradleProject(Objects.requireNonNullElse(path.getParent(), Path.of(".")));
    }
    if (path.endsWith("gradle-projects.list")) {
      return new Input.GradleProjectList(path);
    }
    if (FolderListing.isMiscasedSource(path)) {
      throw new InputException(FolderListing.describeMiscased(path));
    }
    if (argument.endsWith(".class")) {
      throw new InputException(path + " is a single class file; give its class folder or jar");
    }
    return archive(path);
  }

  private static Path pathOf(String argument) {
    try {
      return Path.of(argument);
    } catch (InvalidPathException e) {
      throw new InputException(
          "cannot read " + argument + ": " + e.getReason() + "\n" + CompileHints.LOCALE, e);
    }
  }

  private static Input folder(Path folder) {
    if (Files.isRegularFile(folder.resolve("pom.xml"))) {
      return new MavenProject(folder);
    }
    if (GRADLE_SCRIPTS.stream().anyMatch(script -> Files.isRegularFile(folder.resolve(script)))) {
      return new Input.GradleProject(folder);
    }
    int sources = 0;
    int classes = 0;
    boolean jars = false;
    for (Path file : FolderListing.filesIn(folder)) {
      String name = String.valueOf(file.getFileName());
      sources += name.endsWith(".java") || FolderListing.isMiscasedSource(file) ? 1 : 0;
      classes += name.endsWith(".class") && name.indexOf('$', 1) < 0 ? 1 : 0;
      jars |= name.endsWith(".jar");
    }
    if (sources + classes == 0) {
      throw new InputException(
          folder + " holds no .java or .class files" + (jars ? "; name each jar as an input" : ""));
    }
    // Classes beside their sources may be stale; a few sources among many classes are resources.
    return sources == 0 || (classes > 2 * sources && classes > 10)
        ? new ClassFiles(folder)
        : new Input.Sources(folder);
  }

  private static Input archive(Path jar) {
    try (Archive archive = Archive.open(jar)) {
      boolean sources = !archive.names(".java").isEmpty();
      boolean classes =
          archive.names(".class").stream().anyMatch(name -> !name.endsWith("module-info.class"));
      if (sources && (!classes || jar.toString().endsWith("-sources.jar"))) {
        return new Input.SourcesJar(jar);
      }
      if (classes) {
        return new ClassFiles(jar);
      }
      throw new InputException(
          jar + " holds no .java or .class files (archives inside it are not opened)");
    }
  }
}
