package dev.stubsmith.sources;

import java.nio.file.Path;

/** One INPUT of the command line. */
public sealed interface Input {
  /** Finds out what an argument names; an {@code InputException} says why it is unusable. */
  static Input of(String argument) {
    return InputClassifier.classify(argument);
  }

  /** A {@code .java} file, or a folder with such files at any depth. */
  record Sources(Path path) implements Input {}

  /** A jar or zip of {@code .java} files. */
  record SourcesJar(Path path) implements Input {}

  /** A folder or jar of class files. */
  record ClassFiles(Path path) implements Input {}

  /** A folder with a {@code pom.xml}. */
  record MavenProject(Path path) implements Input {}

  /** A folder with a Gradle build script or settings script. */
  record GradleProject(Path path) implements Input {}

  /** The file in which the Gradle plugin lists its descriptions of a running build's projects. */
  record GradleProjectList(Path path) implements Input {}

  /** A module of the JDK. Whether it exists is found out on reading it. */
  record JdkModule(String name) implements Input {}
}
