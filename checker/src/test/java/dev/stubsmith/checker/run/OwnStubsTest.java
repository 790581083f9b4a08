package dev.stubsmith.checker.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Scratch;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnStubsTest {
  private static final String IMPORTS =
      "package java.util;\nimport org.checkerframework.checker.nullness.qual.*;\n";

  @TempDir Path root;

  /** The flag goes to the checker as a build would give it, with ours last. */
  @Test
  void aPersonsStubWinsOverOursInWhatItSaysAndInWhatItLeavesOut() {
    AtomicFiles.write(
        root.resolve("mine/Objects.astub"),
        IMPORTS
            + """
        class Objects {
          static <T> @NonNull T requireNonNull(@Nullable T obj);
          static int hashCode(Object o);
        }
        """);
    AtomicFiles.write(
        root.resolve("out/Objects.astub"),
        "// Written by Stubsmith as libraries/java/util/Objects.astub; the next run replaces it.\n"
            + IMPORTS
            + """
        class Objects {
          static <T> @NonNull T requireNonNull(@NonNull T arg0);
          static int hashCode(@Nullable Object arg0);
          static @Nullable String toString(@Nullable Object arg0);
        }
        """);
    try (Scratch scratch = new Scratch()) {
      Compilation compilation =
          Compilation.ofTexts(
              scratch,
              """
          import java.util.Objects;
          class Tags {
            int size(@org.checkerframework.checker.nullness.qual.Nullable String tag) { return Objects.requireNonNull(tag).length(); }
            int hash() { return Objects.hashCode(null); }
            int width() { return Objects.toString(1).length(); }
          }
          """);

      CheckerResult result =
          CheckerRun.of(CheckerChoice.NULLNESS.nativeClass(), compilation)
              .withOptions(
                  "-Astubs=" + ChildJvm.join(List.of(root.resolve("mine"), root.resolve("out"))))
              .execute();

      assertThat(result.stubProblems()).isEmpty();
      assertThat(result.warnings()).extracting(Warning::line).containsExactly(4, 5);
    }
  }
}
