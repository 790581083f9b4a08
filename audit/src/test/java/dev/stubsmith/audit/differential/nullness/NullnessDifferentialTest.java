package dev.stubsmith.audit.differential.nullness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.audit.differential.DifferentialProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NullnessDifferentialTest {
  @Test
  void noRemovedWarningMarksALineThatThrows(@TempDir Path work)
      throws IOException, InterruptedException {
    DifferentialProcess run = DifferentialProcess.run(work, "nullness", "--programs", "14");
    assertThat(run.status()).as(run.output()).isZero();
  }
}
