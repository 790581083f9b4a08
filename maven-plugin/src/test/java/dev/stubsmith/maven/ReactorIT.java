package dev.stubsmith.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two modules with Lombok, never installed. The steps share a test, since each build is slow. */
class ReactorIT {
  @TempDir Path project;

  @BeforeEach
  void copyProject() throws IOException {
    Path fixture = Path.of("src/test/resources/reactor");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        AtomicFiles.write(project.resolve(fixture.relativize(file)), Files.readAllBytes(file));
      }
    }
    AtomicFiles.write(
        project.resolve(".mvn/maven.config"),
        "-Dstubsmith.version=" + System.getProperty("stubsmith.version"));
  }

  @Test
  void driftAcrossModulesFailsTheBuildUntilItIsAccepted() throws Exception {
    Path stub = project.resolve("stubsmith-out/project/app/Till.astub");
    Build.run(project, "stubsmith:infer").passed();
    assertThat(stub).content().contains("@WritesFields(\"lib.Counter.count\")");

    Path counter = project.resolve("lib/src/main/java/lib/Counter.java");
    Files.writeString(counter, Files.readString(counter).replace("setCount(0)", "setResets(1)"));
    Build drifted =
        Build.run(
            project, "-T2", "verify", "-Dstubsmith.format=sarif", "-Dstubsmith.report=drift.sarif");
    assertThat(drifted.failed())
        .containsOnlyOnce("id: broken app.Till#close(Counter) @WritesFields")
        .contains("lib/src/main/java/lib/Counter.java:10: lib.Counter#reset() calls")
        .contains("mvn compile stubsmith:check@drift -Dstubsmith.update");
    assertThat(project.resolve("drift.sarif")).content().contains("\"ruleId\": \"broken\"");

    assertThat(Build.run(project, "verify", "-pl", "lib").passed())
        .contains("this build has a part");

    Build.run(project, "compile", "stubsmith:check@drift", "-Dstubsmith.update").passed();
    assertThat(stub).content().contains("@WritesFields(\"lib.Counter.resets\")");
  }

  @Test
  void appliedAnnotationsCompileAndPassTheCheck() throws Exception {
    Build.run(project, "stubsmith:apply", "-Dstubsmith.kinds=writes,throws").passed();
    assertThat(project.resolve("app/src/main/java/app/Till.java"))
        .content()
        .contains("  @WritesFields(\"lib.Counter.count\")\n  void close(");

    assertThat(Build.run(project, "verify").passed()).containsOnlyOnce("No drift: ");
  }
}
