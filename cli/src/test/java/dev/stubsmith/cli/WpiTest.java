package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WpiTest {
  @Test
  void addsWhatWpiFindsToOurStubsAndJson(@TempDir Path folder) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Till.java"),
            """
            class Till {
              String clerk = "";
              void leave() { clerk = null; }
              String clerk() { return clerk; }
              static void refuse() { throw new IllegalStateException(); }
              String present() { String now = clerk; if (now == null) refuse(); return now; }
            }
            """);
    Path json = folder.resolve("facts.json");

    Cli cli =
        Cli.run(
            "infer",
            source,
            "--wpi",
            "nullness",
            "--kinds",
            "throws",
            "-o",
            folder.resolve("out"),
            "--json",
            json);

    assertThat(cli.exitCode()).as(cli.err()).isZero();
    assertThat(cli.err()).doesNotContain("warning");
    // The getter takes a second round; present() is non-null only thanks to our fact about
    // refuse().
    assertThat(folder.resolve("out/project/Till.astub"))
        .content()
        .contains("@Nullable String clerk;", "@Nullable String clerk()", "@ThrowsException")
        .endsWith(
            "// Found by WPI, and not proved:\n//   Till#clerk: @Nullable\n//   Till#clerk(): @Nullable\n")
        .doesNotContain("present", "Impure", "NonNull", "Initialized");
    assertThat(Files.readAllLines(json))
        .filteredOn(line -> line.contains("\"source\": \"wpi\""))
        .hasSize(2)
        .allMatch(line -> line.contains("\"annotation\": \"Nullable\""));
  }

  @Test
  void refusesClassFilesAndNoRounds() {
    assertThat(Cli.run("infer", "jdk:java.sql", "--wpi", "index").err()).contains("needs sources");
    assertThat(Cli.run("infer", "jdk:java.sql", "--wpi", "index", "--max-rounds", "0").err())
        .contains("at least 1");
  }
}
