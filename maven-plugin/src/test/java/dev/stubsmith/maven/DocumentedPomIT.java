package dev.stubsmith.maven;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocumentedPomIT {
  private static final String GAUGE =
      """
      package shop;

      import org.checkerframework.checker.nullness.qual.Nullable;

      class Gauge {
        @Nullable String unit;
        int reads;

        void count() {
          reads++;
        }

        int width() {
          if (unit == null) return 0;
          count();
          return unit.length();
        }
      }
      """;

  @TempDir Path project;

  @Test
  void theManualsPomRunsTheCheckerWithTheStubsAndThenChecksThem() throws Exception {
    String manual = Files.readString(Path.of("../docs/maven.md"));
    String pom = manual.substring(manual.indexOf("<project"), manual.indexOf("</project>") + 10);
    assertThat(pom).contains(">" + System.getProperty("stubsmith.version") + "<");
    AtomicFiles.write(project.resolve("pom.xml"), pom);
    AtomicFiles.write(project.resolve("src/main/java/shop/Gauge.java"), GAUGE);

    Files.createDirectory(project.resolve("stubsmith-out"));
    assertThat(Build.run(project, "compile", "-Pchecker").failed())
        .contains("dereference.of.nullable");

    assertThat(Build.run(project, "stubsmith:infer").passed()).contains("-AmergeStubsWithSource");
    assertThat(Build.run(project, "verify", "-Pchecker", "-Dstubsmith.failOn=any").passed())
        .contains("No drift");
    assertThat(
            Build.run(
                    project,
                    "stubsmith:verify",
                    "-Dstubsmith.checker=nullness",
                    "-Dstubsmith.html=review.html")
                .passed())
        .contains("nullness: 1 warning before, 0 after");
    assertThat(project.resolve("review.html")).content().contains("WritesFields");
  }
}
