package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Runs single goals of the installed Maven for a project, with the user's settings. No lifecycle
 * phase runs, so none of the project's own plugins, processors or tests do; nor does its wrapper.
 */
final class MavenCommand {
  private static final int ERRORS_SHOWN = 8;
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private final Path project;
  private final Scratch scratch;

  MavenCommand(Path project, Scratch scratch) {
    this.project = project;
    this.scratch = scratch;
  }

  /**
   * Runs Maven in the project's folder.
   *
   * @param purpose completes "Maven could not", should it fail
   */
  void run(String purpose, String... arguments) {
    List<String> command = new ArrayList<>(List.of(executable(), "--batch-mode", "--quiet"));
    command.addAll(List.of(arguments));
    Path log = scratch.newFolder("maven").resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(project.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    Map<String, String> environment = builder.environment();
    // Profiles that depend on the JDK must see the one that compiles the sources.
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.merge("MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (given, ours) -> ours + " " + given);
    // Maven would look for .mvn/maven.config above the POM that it is given, which may be ours.
    configurationRoot().ifPresent(root -> environment.putIfAbsent("MAVEN_BASEDIR", root));
    try {
      if (waitFor(builder.start()) != 0) {
        throw new InputException(
            "Maven could not " + purpose + " " + project.resolve("pom.xml") + ":\n" + errors(log));
      }
    } catch (IOException e) {
      throw InputException.cannot("run Maven for", project.resolve("pom.xml"), e);
    }
  }

  private int waitFor(Process maven) throws IOException {
    try {
      maven.getOutputStream().close();
      return maven.waitFor();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      maven.destroy();
    }
  }

  private String executable() {
    List<String> folders = new ArrayList<>();
    for (String variable : List.of("MAVEN_HOME", "M2_HOME")) {
      Optional.ofNullable(System.getenv(variable)).ifPresent(home -> folders.add(home + "/bin"));
    }
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    folders.addAll(0, List.of(path.split(File.pathSeparator, -1)));
    for (String folder : folders) {
      File mvn = new File(folder, WINDOWS ? "mvn.cmd" : "mvn");
      if (!folder.isEmpty() && mvn.isFile() && mvn.canExecute()) {
        return mvn.getAbsolutePath();
      }
    }
    throw new InputException(
        project
            + " is a Maven project, but mvn is neither on the PATH nor in MAVEN_HOME;"
            + " install Maven, or give the source folders and -cp");
  }

  private Optional<String> configurationRoot() {
    for (Path at = project.toAbsolutePath().normalize(); at != null; at = at.getParent()) {
      if (Files.isDirectory(at.resolve(".mvn"))) {
        return Optional.of(at.toString());
      }
    }
    return Optional.empty();
  }

  /** Maven's errors, up to its advice on switches that our user cannot pass. */
  private static String errors(Path log) throws IOException {
    return new String(Files.readAllBytes(log), Charset.defaultCharset())
        .lines()
        .map(line -> line.replaceAll("\\e\\[[\\d;]*m|\\[ERROR]|-> \\[Help \\d+]", "").strip())
        .takeWhile(line -> !line.startsWith("To see the full stack trace"))
        .filter(line -> !line.isEmpty() && !line.startsWith("WARNING:"))
        .limit(ERRORS_SHOWN)
        .map(line -> "  " + line)
        .collect(Collectors.joining("\n"));
  }
}
