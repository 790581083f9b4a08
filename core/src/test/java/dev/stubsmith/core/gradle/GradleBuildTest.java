package dev.stubsmith.core.gradle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.build.ProjectFolder;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "its wrappers are shell scripts")
class GradleBuildTest {
  private static final Map<String, String> NO_GRADLE = Map.of("PATH", "");

  @TempDir Path root;
  private final Scratch scratch = new Scratch();

  @AfterEach
  void deleteScratch() {
    scratch.close();
  }

  /** Runs the real Gradle that {@code -Dgradle.command} names, behind a wrapper script. */
  @Test
  void aBuildThatNeverRanIsOneProgram() {
    String gradle = System.getProperty("gradle.command", "");
    assumeTrue(!gradle.isEmpty(), "needs -Dgradle.command");
    SourceCompiler.compile(root.resolve("libs"), "package vendor; public class Clock {}");
    ProjectFolder project =
        new ProjectFolder(root)
            .with("gradlew", "exec " + gradle + " --offline \"$@\"\n")
            .with("settings.gradle", "include 'app', 'core:lib', 'docs'")
            .with(
                "core/lib/build.gradle",
                """
            apply plugin: 'java-library'
            sourceCompatibility = 1.8
            compileJava.options.encoding = 'UTF-16LE'
            sourceSets {
              main.java { srcDir 'more'; exclude '**/Old*' }
              plugins { compileClasspath += main.output }
              integrationTest {}
            }
            dependencies { api files('../../libs') }
            """)
            .with(
                "app/build.gradle",
                """
            apply plugin: 'java'
            task generate { doLast { throw new GradleException('no task may run') } }
            compileJava.dependsOn generate
            dependencies { implementation project(':core:lib') }
            """)
            .with(
                "app/src/main/java/app/App.java",
                "package app; class App extends lib.Lib { vendor.Clock clock; }")
            .with("app/src/test/java/app/AppTest.java", "does not compile")
            .with("core/lib/src/integrationTest/java/It.java", "does not compile")
            .with("core/lib/more/lib/Old.java", "does not compile")
            .with(
                "core/lib/src/plugins/java/lib/Plugin.java",
                "package lib; class Plugin extends Lib { void hook() { m++; } }");
    AtomicFiles.write(
        root.resolve("core/lib/src/main/java/lib/Lib.java"),
        "package lib; public class Lib { int n, m; void hook() {} }"
            .getBytes(StandardCharsets.UTF_16LE));
    AtomicFiles.write(
        root.resolve("core/lib/more/lib/Sub.java"),
        "package lib; class Sub extends Lib { sun.security.x509.X500Name name; void hook() { n++; } }"
            .getBytes(StandardCharsets.UTF_16LE));

    try (Workspace workspace = project.open()) {
      assertThat(workspace.sources().files())
          .extracting(SourceFile::name)
          .containsExactly("app/App.java", "lib/Lib.java", "lib/Plugin.java", "lib/Sub.java");
      assertThat(ProjectFolder.annotationsOn(workspace, "lib.Lib", "hook"))
          .containsExactly("@WritesFields({\"m\", \"n\"})");
    }
    assertThat(project.warnings())
        .singleElement()
        .asString()
        .contains(":app was compiled without the task :app:generate", "`./gradlew classes`");
    assertThat(root.resolve(".gradle")).doesNotExist();
    assertThat(root.resolve("app/build")).doesNotExist();
  }

  @Test
  void aFailingWrapperIsNamedWithGradlesReason() {
    ProjectFolder project =
        new ProjectFolder(root)
            .with("settings.gradle.kts", "")
            .with("app/build.gradle.kts", "")
            .with(
                "gradlew",
                "echo 'FAILURE: Build failed'; echo 'Unresolved reference: jaba'; echo '* Try:'; echo 'Run with --info'; exit 1");

    assertThat(Input.of(root.resolve("app").toString())).isInstanceOf(Input.GradleProject.class);
    assertThatThrownBy(() -> GradleBuild.read(root.resolve("app"), NO_GRADLE, scratch, project))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(root.resolve("gradlew").toString(), "Unresolved reference: jaba")
        .hasMessageNotContaining("--info");
  }

  @Test
  void withoutGradleThereIsNoAnswer() {
    ProjectFolder project = new ProjectFolder(root).with("build.gradle", "");

    assertThat(GradleBuild.read(root, NO_GRADLE, scratch, project)).isEmpty();
  }
}
