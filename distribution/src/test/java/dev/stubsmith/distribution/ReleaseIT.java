package dev.stubsmith.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.ShellWords;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Unpacks the zip, and runs it on a Maven and a Gradle project of two modules each. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it runs the shell script")
class ReleaseIT {
  private static final String COUNTER =
      """
      package lib;

      public class Counter {
        int count;

        public void tick() {
          count++;
        }
      }
      """;
  private static final String GAUGE =
      """
      package app;

      import org.jspecify.annotations.Nullable;

      class Gauge {
        @Nullable String unit;

        int width(lib.Counter counter) {
          if (unit == null) {
            return 0;
          }
          counter.tick();
          return unit.length();
        }
      }
      """;
  private static final String REMOVED = "nullness: 1 warning before, 0 after";

  @TempDir static Path unpacked;
  private static Path home;
  @TempDir Path project;

  @BeforeAll
  static void unzip() throws Exception {
    run(
        unpacked,
        0,
        "unzip -q "
            + ShellWords.quote(System.getProperty("stubsmith.zip"))
            + " && mv stubsmith-* 'stub smith'");
    home = unpacked.resolve("stub smith");
  }

  @BeforeEach
  void writeSources() {
    write("lib/src/main/java/lib/Counter.java", COUNTER);
    write("app/src/main/java/app/Gauge.java", GAUGE);
  }

  private void write(String file, String text) {
    AtomicFiles.write(project.resolve(file), text);
  }

  private static String run(Path folder, int expected, String command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder("bash", "-c", command).directory(folder.toFile());
    builder
        .environment()
        .merge(
            "PATH",
            unpacked.resolve("stub smith/bin") + ":" + System.getProperty("maven.home") + "/bin",
            (path, ours) -> ours + ":" + path);
    builder.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("GRADLE_OPTS", "-XX:TieredStopAtLevel=1");
    builder.environment().put("GRADLE_USER_HOME", unpacked.resolve("gradle-home").toString());
    builder.environment().keySet().removeIf(name -> name.startsWith("STUBSMITH_CACHE"));
    builder.environment().put("XDG_CACHE_HOME", unpacked.resolve("user-cache").toString());
    Process process = builder.redirectErrorStream(true).start();
    process.getOutputStream().close();
    String log = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", command, log).isEqualTo(expected);
    return log;
  }

  private String run(String command) throws Exception {
    return run(project, 0, command);
  }

  /**
   * Runs the four commands on the project's folder, with the project's own build after {@code
   * apply}.
   */
  private void annotateAndBuild(String build) throws Exception {
    run("stubsmith infer .");
    assertThat(run("stubsmith verify . --checker nullness")).contains(REMOVED);
    run("stubsmith apply . --update-build");
    assertThat(project.resolve("lib/src/main/java/lib/Counter.java"))
        .content()
        .contains("@WritesFields(\"count\")");
    assertThat(project.resolve("app/src/main/java/dev")).doesNotExist();
    run(build);
    assertThat(run("stubsmith check .")).contains("No drift");
  }

  @Test
  void aMavenProjectBuildsAfterApply() throws Exception {
    write(
        "pom.xml",
        """
        <project><modelVersion>4.0.0</modelVersion>
          <groupId>shop</groupId><artifactId>all</artifactId><version>1</version><packaging>pom</packaging>
          <modules><module>lib</module><module>app</module><module>old</module></modules>
          <properties><maven.compiler.release>11</maven.compiler.release></properties>
          <dependencies><dependency>
            <groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.1</version>
          </dependency></dependencies>
          <build><plugins>
            <plugin><artifactId>maven-resources-plugin</artifactId><version>3.5.0</version></plugin>
            <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.16.0</version></plugin>
          </plugins></build>
        </project>
        """);
    String module =
        """
        <project><modelVersion>4.0.0</modelVersion>
          <parent><groupId>shop</groupId><artifactId>all</artifactId><version>1</version></parent>
          <artifactId>%s</artifactId>%s
        </project>
        """;
    write("lib/pom.xml", module.formatted("lib", ""));
    write(
        "app/pom.xml",
        module.formatted(
            "app",
            "<dependencies><dependency><groupId>shop</groupId><artifactId>lib</artifactId><version>1</version></dependency></dependencies>"));
    write("lib/src/main/java/module-info.java", "module lib { exports lib; }");
    write(
        "app/src/main/java/module-info.java",
        "module app { requires lib; requires org.jspecify; }");

    write(
        "old/pom.xml",
        module.formatted(
            "old",
            "<build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><configuration><release>8</release><excludes><exclude>module-info.java</exclude></excludes></configuration></plugin></plugins></build>"));
    write("old/src/main/java/module-info.java", "module old { exports old; }");
    write(
        "old/src/main/java/old/Zero.java",
        "package old; public class Zero { static int get() { return 0; } }");

    annotateAndBuild("mvn --batch-mode compile");
    assertThat(project.resolve("old/src/main/java/module-info.java"))
        .as("a declaration that is left to another plugin")
        .content()
        .contains("requires static org.checkerframework.checker.qual;");
  }

  /** A build whose libraries come from what Maven has downloaded, behind a wrapper script. */
  private void writeGradleBuild(String rootScript) {
    String gradle = System.getProperty("gradle.command", "");
    assumeTrue(!gradle.isEmpty(), "needs -Dgradle.command");
    write("gradlew", "exec " + gradle + " --offline --no-daemon --console=plain \"$@\"\n");
    write("settings.gradle", "include 'lib', 'app'\n");
    write(
        "build.gradle",
        rootScript
            + """
        subprojects {
          apply plugin: 'java-library'
          repositories { maven { url '%s' } }
        }
        """
                .formatted(Path.of(System.getProperty("outer.repository")).toUri()));
    write(
        "app/build.gradle",
        "dependencies { implementation project(':lib'), 'org.jspecify:jspecify:1.0.1' }\n");
  }

  @Test
  void aGradleProjectBuildsAfterApply() throws Exception {
    writeGradleBuild("");

    annotateAndBuild("bash gradlew assemble");
  }

  @Test
  void theGradlePluginFailsTheBuildOnDriftUntilItIsAccepted() throws Exception {
    writeGradleBuild(
        """
        buildscript { dependencies { classpath files('%1$s/lib/stubsmith-gradle-plugin.jar') } }
        apply plugin: 'dev.stubsmith'
        dependencies { stubsmithTool files('%1$s/lib/stubsmith.jar') }
        stubsmith { checkers = ['nullness'] }
        """
            .formatted(home));

    assertThat(run("bash gradlew stubsmithCheck stubsmithVerify stubsmithInfer"))
        .contains(REMOVED, "No drift");
    assertThat(run("bash gradlew stubsmithInfer check"))
        .contains(":stubsmithInfer UP-TO-DATE", ":stubsmithCheck UP-TO-DATE");

    write(
        "lib/src/main/java/lib/Counter.java",
        COUNTER
            .replace("count++;", "count += ++ticks;")
            .replace("int count;", "int count, ticks;"));
    assertThat(
            run(
                project,
                1,
                "bash gradlew check -Pstubsmith.format=sarif -Pstubsmith.report=drift.sarif"))
        .contains(
            "lib/src/main/java/lib/Counter.java:7", "gradle stubsmithCheck -Pstubsmith.update");
    assertThat(project.resolve("drift.sarif")).content().contains("\"ruleId\": \"broken\"");

    run("bash gradlew stubsmithCheck stubsmithApply -Pstubsmith.update -Pstubsmith.updateBuild");
    assertThat(project.resolve("lib/src/main/java/lib/Counter.java"))
        .content()
        .contains("@WritesFields({\"count\", \"ticks\"})");
    assertThat(run("bash gradlew build")).contains("No drift");
  }

  @Test
  void theNoticeNamesEveryBundledLibrary() throws IOException {
    List<String> bundled = new ArrayList<>();
    try (Archive jar = Archive.open(home.resolve("lib/stubsmith.jar"))) {
      for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
        if (entry.startsWith(System.getProperty("outer.repository"))
            && !entry.contains("stubsmith")
            && isWithin(Path.of(entry), jar)) {
          bundled.add(Path.of(entry).getParent().getParent().getFileName().toString());
        }
      }
    }

    assertThat(bundled).contains("checker", "picocli");
    assertThat(Files.readString(home.resolve("NOTICE")).split("[\\s,]+", -1)).containsAll(bundled);
    assertThat(home.resolve("licenses/checker/META-INF/LICENSE.txt"))
        .content()
        .contains("classpath exception");
    assertThat(home.resolve("bin/stubsmith.cmd")).content().contains("lib\\stubsmith.jar\" %*\r\n");
  }

  private static boolean isWithin(Path library, Archive jar) {
    try (Archive archive = Archive.open(library)) {
      return archive.names(".class").stream().anyMatch(jar::has);
    }
  }

  @Test
  void theCacheIsOnUnlessRefusedAndTheArchiveIsMade() throws Exception {
    String infer = "XDG_CACHE_HOME=$PWD/cache stubsmith infer lib/src/main/java";

    run(infer + " --no-cache");
    assertThat(project.resolve("cache")).doesNotExist();
    run(infer);

    assertThat(project.resolve("cache/stubsmith")).isNotEmptyDirectory();
    // The launcher goes on without an archive, so only this shows that the training has failed.
    run(
        home,
        0,
        "java -cp lib/stubsmith.jar dev.stubsmith.cli.ArchiveTraining examples "
            + ShellWords.quote(project.toString()));
    assertThat(home.resolve("lib"))
        .isDirectoryContaining(
            file -> file.toString().endsWith(".jsa") && file.toFile().length() > 0);
  }

  @Test
  void anOldJavaIsNamed() throws Exception {
    write("jdk/release", "JAVA_VERSION=\"11.0.2\"\n");
    write("jdk/bin/java", "exit 1\n");

    assertThat(run(project, 2, "chmod +x jdk/bin/java && JAVA_HOME=jdk stubsmith --version"))
        .contains("jdk/bin/java is too old");
  }
}
