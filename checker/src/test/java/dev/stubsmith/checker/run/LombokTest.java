package dev.stubsmith.checker.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

class LombokTest {
  @TempDir Path root;

  /**
   * Lombok claims a file's annotations if all are its own, and the checker must run all the same.
   */
  @Test
  @EnabledIfSystemProperty(named = "lombok.jar", matches = ".+")
  void theCheckerSeesWhatLombokAddsUnderTheProjectsConfiguration() {
    AtomicFiles.write(
        root.resolve("lombok.config"),
        "lombok.accessors.fluent = true\nlombok.accessors.chain = false\n");
    AtomicFiles.write(root.resolve("src/lombok.config"), "lombok.accessors.chain = true\n");
    AtomicFiles.write(
        root.resolve("src/zoo/Pet.java"),
        """
        package zoo;
        @lombok.Getter @lombok.Setter class Pet {
          int age;
          String name() { return age(1).age() > 0 ? "old" : null; }
        }
        """);
    Path lombok = Path.of(System.getProperty("lombok.jar"));
    SourceOptions options = SourceOptions.DEFAULT.plusClassPath(List.of(lombok));
    SourceSet sources = SourceSet.read(List.of(new Input.Sources(root)), options, Progress.SILENT);

    try (Scratch scratch = new Scratch()) {
      CheckerResult result =
          CheckerRun.of(
                  CheckerChoice.NULLNESS.stockClass(), Compilation.of(sources, options, scratch))
              .execute();

      assertThat(result.crashes()).isEmpty();
      assertThat(result.warnings())
          .extracting(warning -> warning.line() + " " + warning.key())
          .containsExactly("4 return");
    }
  }
}
