package dev.stubsmith.gradle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.ShellWords;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs whole builds on Gradle 8's engine: the plugin under the configuration cache, and the folder
 * as an input.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "its wrapper is a shell script")
class Gradle8IT {
  private static final String JAVA =
      ShellWords.quote(System.getProperty("java.home") + "/bin/java")
          + " -XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final Path TOOL = Path.of(System.getProperty("stubsmith.jar")).toAbsolutePath();
  private static final String COUNTER =
      "package lib; public class Counter { int a, b; public void tick() { a++; } }";

  @TempDir Path temporary;
  private Path project;

  private void write(String file, String text) {
    AtomicFiles.write(project.resolve(file), text);
  }

  @BeforeEach
  void writeBuild() {
    project = temporary.resolve("shop");
    String opens =
        Stream.of("lang", "lang.invoke", "util", "util.concurrent.atomic", "nio.charset", "net")
            .map(name -> " --add-opens=java.base/java." + name + "=ALL-UNNAMED")
            .collect(Collectors.joining());
    write(
        "gradlew",
        "GRADLE_USER_HOME=%s exec %s %s -cp %s %s --offline \"$@\"\n"
            .formatted(
                ShellWords.quote(temporary.resolve("home").toString()),
                JAVA,
                opens + " --add-opens=java.prefs/java.util.prefs=ALL-UNNAMED",
                ShellWords.quote(System.getProperty("java.class.path")),
                EmbeddedGradle.class.getName()));
    write("settings.gradle", "include 'lib', 'app'\n");
    write(
        "build.gradle",
        """
        buildscript { dependencies { classpath files('%s') } }
        apply plugin: 'dev.stubsmith'
        dependencies { stubsmithTool files('%s') }
        subprojects {
          apply plugin: 'java-library'
          compileJava.options.release = 11
          compileJava.options.incremental = false
          compileJava.options.fork = true
          compileJava.options.forkOptions.executable = System.getProperty('java.home') + '/bin/javac'
        }
        """
            .formatted(System.getProperty("stubsmith.plugin"), TOOL));
    write(
        "app/build.gradle",
        """
        def generate = tasks.register('generate') {
          def folder = layout.buildDirectory.dir('made')
          outputs.dir(folder)
          doLast { folder.get().file('Made.java').asFile.text = 'package app; class Made extends Till { void close() { sales++; } }' }
        }
        sourceSets.main.java.srcDir(generate)
        dependencies { implementation project(':lib') }
        """);
    write("lib/src/main/java/lib/Counter.java", COUNTER);
    write(
        "app/src/main/java/app/Till.java",
        "package app; class Till { int sales; void close() {} void sell(lib.Counter counter) { counter.tick(); } }");
  }

  private String run(int expected, String command) throws Exception {
    Process process =
        new ProcessBuilder("bash", "-c", command)
            .directory(project.toFile())
            .redirectErrorStream(true)
            .start();
    String log = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as("%s%n%s", command, log).isEqualTo(expected);
    return log;
  }

  @Test
  void aCachedConfigurationSeesChangedAndGeneratedCode() throws Exception {
    String stubsmith = JAVA + " -jar " + ShellWords.quote(TOOL.toString());
    assertThat(run(0, stubsmith + " infer ."))
        .contains(":app was compiled without the task :app:generate");
    Path stub = project.resolve("stubsmith-out/project/app/Till.astub");
    assertThat(stub).content().contains("\"lib.Counter.a\"").doesNotContain("sales");

    String infer = "bash gradlew --configuration-cache stubsmithInfer stubsmithCheck";
    assertThat(run(0, infer)).contains("No drift", "Configuration cache entry stored");
    assertThat(stub).content().contains("@WritesFields(\"sales\")");

    assertThat(run(0, infer))
        .contains(
            ":stubsmithInfer UP-TO-DATE",
            ":stubsmithCheck UP-TO-DATE",
            "Configuration cache entry reused");

    write(
        "lib/src/main/java/lib/Sub.java",
        "package lib; class Sub extends Counter { public void tick() { b++; } }");
    assertThat(run(0, infer)).contains("Configuration cache entry reused");
    assertThat(stub).content().contains("\"lib.Counter.b\"");
  }
}
