package dev.stubsmith.audit.differential.leaks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.audit.differential.DifferentialProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaksDifferentialTest {
  @Test
  void someWarningIsLeftOfEachLeak(@TempDir Path work) throws IOException, InterruptedException {
    DifferentialProcess run =
        DifferentialProcess.run(
            work,
            ProposingGenerator.class.getName(),
            "--programs",
            "16",
            "--dialect",
            "native",
            "--sample",
            "4");
    assertThat(run.status()).as(run.output()).isZero();
  }
}
