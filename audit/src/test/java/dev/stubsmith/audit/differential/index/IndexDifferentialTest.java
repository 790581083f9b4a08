package dev.stubsmith.audit.differential.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.audit.differential.DifferentialProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexDifferentialTest {
  @Test
  void noRemovedWarningMarksALineThatThrows(@TempDir Path work)
      throws IOException, InterruptedException {
    // In so few programs the stock dialect removes no warning, so its run could show nothing.
    DifferentialProcess run =
        DifferentialProcess.run(work, "index", "--programs", "20", "--dialect", "native");
    assertThat(run.status()).as(run.output()).isZero();
  }
}
