package dev.stubsmith.audit.differential.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.audit.differential.DifferentialProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuardsDifferentialTest {
  @Test
  void noGuardHidesAFailure(@TempDir Path work) throws IOException, InterruptedException {
    DifferentialProcess run =
        DifferentialProcess.run(work, "guards", "--programs", "25", "--dialect", "native");
    assertThat(run.status()).as(run.output()).isZero();
  }
}
