package dev.stubsmith.audit.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DifferentialMainTest {
  private static final String PROGRAM =
      """
      public class %s {
        static @org.checkerframework.checker.nullness.qual.Nullable String text = "";
        static int ticks;
        %s static void clear() { text = null; }
        public static void run() {
          if (text == null) return;
          clear();
          text.length();
        }
      }
      """;

  @Test
  void printsOnlyTheFailureThatLostItsWarning(@TempDir Path work)
      throws IOException, InterruptedException {
    Path programs = Files.createDirectory(work.resolve("programs"));
    Files.writeString(programs.resolve("Warned.java"), PROGRAM.formatted("Warned", ""));
    Files.writeString(
        programs.resolve("Hidden.java"),
        PROGRAM.formatted("Hidden", "@dev.stubsmith.qual.WritesFields(\"ticks\")"));

    DifferentialProcess run =
        DifferentialProcess.run(
            work, "nullness", "--from", programs.toString(), "--dialect", "native");

    assertThat(run.output())
        .contains("2 programs, of which 2 fail", "HIDDEN in file_hidden", "text.length(); // fails")
        .doesNotContain("file_warned");
    assertThat(run.status()).isEqualTo(1);
  }
}
