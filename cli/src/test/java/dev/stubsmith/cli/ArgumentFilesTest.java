package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArgumentFilesTest {
  @ParameterizedTest
  @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true"})
  void aFileMeansTheSameHoweverItIsSaved(String charset, boolean marked, @TempDir Path root)
      throws IOException {
    String text = "--kinds throws # not writes\r\n--member 'shop.Cart#refuse'\r\n";
    Path file =
        Files.writeString(
            root.resolve("options"), (marked ? "\uFEFF" : "") + text, Charset.forName(charset));

    Cli result = Cli.run("explain", new Shop(root).sources, "@" + file);

    assertThat(result.out())
        .as(result.err())
        .contains("@ThrowsException")
        .doesNotContain("@SideEffectFree");
  }
}
