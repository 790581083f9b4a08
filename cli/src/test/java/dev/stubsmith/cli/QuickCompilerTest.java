package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import javax.management.JMException;
import org.junit.jupiter.api.Test;

class QuickCompilerTest {
  @Test
  void theJvmAcceptsTheDirective() throws IOException, JMException {
    assertThat(QuickCompiler.prefer()).contains("1 compiler directives added");
  }
}
