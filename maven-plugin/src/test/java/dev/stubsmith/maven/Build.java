package dev.stubsmith.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The outcome of a real Maven build that has the plugin as it was just packaged. */
record Build(int exitCode, String log) {
  private static final Path REPOSITORY = Path.of(System.getProperty("test.repository"));

  static Build run(Path project, String... arguments) throws IOException, InterruptedException {
    String mvn = File.separatorChar == '\\' ? "mvn.cmd" : "mvn";
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("maven.home"), "bin", mvn).toString());
    command.addAll(
        List.of("--batch-mode", "--no-transfer-progress", "-Dmaven.repo.local=" + REPOSITORY));
    // Of Maven's two settings files, the one that may name the user's mirror stays in force.
    boolean userHasSettings =
        Files.exists(Path.of(System.getProperty("user.home"), ".m2/settings.xml"));
    command.addAll(
        List.of(userHasSettings ? "--global-settings" : "--settings", settings().toString()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(project.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    Process maven = builder.redirectErrorStream(true).start();
    String log = new String(maven.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Build(maven.waitFor(), log);
  }

  /** Copies what the outer build has downloaded, rather than downloading it again. */
  private static Path settings() {
    String repository =
        """
        <id>outer</id><url>%s</url>
        <releases><checksumPolicy>ignore</checksumPolicy></releases>
        <snapshots><enabled>false</enabled></snapshots>
        """
            .formatted(Path.of(System.getProperty("outer.repository")).toUri());
    Path file = REPOSITORY.resolveSibling("test-settings.xml");
    AtomicFiles.write(
        file,
        """
        <settings>
          <profiles><profile><id>outer</id>
            <repositories><repository>%1$s</repository></repositories>
            <pluginRepositories><pluginRepository>%1$s</pluginRepository></pluginRepositories>
          </profile></profiles>
          <activeProfiles><activeProfile>outer</activeProfile></activeProfiles>
        </settings>
        """
            .formatted(repository));
    return file;
  }

  /** The log of a build that must have passed. */
  String passed() {
    assertThat(exitCode).as(log).isZero();
    return log;
  }

  /** The log of a build that must have failed. */
  String failed() {
    assertThat(exitCode).as(log).isEqualTo(1);
    return log;
  }
}
