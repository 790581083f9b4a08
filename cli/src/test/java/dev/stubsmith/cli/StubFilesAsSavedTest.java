package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stubs and sources under the names and in the encodings that people save them with. */
class StubFilesAsSavedTest {
  private static final String METER =
      """
      import org.checkerframework.checker.nullness.qual.Nullable;
      class Meter {
        @Nullable String unit;
        void a() {}
        void b() {}
        int width() { if (unit == null) return 0; a(); b(); return unit.length(); }
      }
      """;
  private static final String STUB =
      "import org.checkerframework.dataflow.qual.SideEffectFree;\nclass Meter { @SideEffectFree void %s(); }\n";

  @TempDir Path root;

  @Test
  void verifyReadsUtf16AndUpperCaseNamesAndSaysThatJavacWouldNot() {
    AtomicFiles.write(root.resolve("src/Meter.java"), METER);
    AtomicFiles.write(
        root.resolve("stubs/A.astub"),
        ("\uFEFF" + STUB.formatted("a")).getBytes(StandardCharsets.UTF_16LE));
    AtomicFiles.write(root.resolve("stubs/B.ASTUB"), STUB.formatted("b"));

    Cli result =
        Cli.run(
            "verify",
            root.resolve("src"),
            "--checker",
            "nullness",
            "--dialect",
            "stock",
            "--stubs",
            root.resolve("stubs"));

    assertThat(result.out()).contains("1 warning before, 0 after");
    assertThat(result.err())
        .contains("A.astub: read as UTF-16LE", "B.ASTUB: checkers pass over this file");
  }

  @Test
  void checkNamesAnEmptyStubFile() {
    AtomicFiles.write(root.resolve("src/A.java"), "class A {}");
    AtomicFiles.write(root.resolve("stubs/A.astub"), "");

    Cli result = Cli.run("check", root.resolve("src"), "--stubs", root.resolve("stubs"));

    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("nothing to check: " + root.resolve("stubs/A.astub"));
  }

  @Test
  void aSourceWithAnUpperCaseExtensionIsNeverPassedOver() {
    AtomicFiles.write(root.resolve("src/A.java"), "class A {}");
    AtomicFiles.write(root.resolve("src/B.JAVA"), "class B extends A {}");

    for (String input : List.of("src", "src/B.JAVA")) {
      Cli result = Cli.run("infer", root.resolve(input), "-o", root.resolve("out"));
      assertThat(result.exitCode()).isEqualTo(2);
      assertThat(result.err()).contains("B.JAVA", "rename it to end in .java");
    }
  }
}
