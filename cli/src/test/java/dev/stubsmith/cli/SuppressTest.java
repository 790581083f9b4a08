package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuppressTest {
  /** What {@code apply} adds stands between {@code «} and {@code »}. */
  private static final String TILL =
      """
      package shop;
      «import dev.stubsmith.qual.ThrowsException;
      »import java.util.Map;
      import java.util.function.Function;
      import org.checkerframework.checker.nullness.qual.Nullable;
      class Till {
      «  @SuppressWarnings("nullness:assignment") // Unreviewed
      »  String first = null, second = null;

      «  @ThrowsException
      »  static void refuse() { throw new IllegalStateException(); }
        int fine(@Nullable String s) { if (s == null) refuse(); return s.length(); }

        /** Javadoc stays first. */
      «  @SuppressWarnings({"nullness:dereference.of.nullable", "nullness:return"}) // Unreviewed
      »  String two(@Nullable String s) { s.length(); return null; }

        void locals(@Nullable String s, @Nullable String t, Map<String, String> map) {
      «    @SuppressWarnings("nullness:dereference.of.nullable") // Unreviewed
      »    int n = s.length();
          for («@SuppressWarnings("nullness:dereference.of.nullable") /* Unreviewed */ »int i = t.length(); i < n; i++) {}
      «    @SuppressWarnings("nullness:dereference.of.nullable") // Unreviewed
      »    Function<@Nullable String, Integer> f = x -> x.length();
        }

        @SuppressWarnings(«{"nullness:return" /* Unreviewed */, »"unchecked"«}»)
        String one() { return null; }

        @SuppressWarnings(value = {«"nullness:return" /* Unreviewed */, »"unchecked", "rawtypes",})
        String several() { return null; }

        @Override
        public boolean equals(«@SuppressWarnings("nullness:override.param") /* Unreviewed */ »Object other) { return false; }

        Object anonymous = new Object() {
      «    @SuppressWarnings("nullness:return") // Unreviewed
      »    @Override public String toString() { return null; }
        };

      «  @SuppressWarnings("nullness:assignment") // Unreviewed
      »  static class Block { static String s = ""; static { s = null; } }

        record Pair(String left) {
      «    @SuppressWarnings("nullness:assignment") // Unreviewed
      »    Pair { String[] a = {left}; a[0] = null; }
        }
      }
      """
          .replace("\n", "\r\n");

  @TempDir Path folder;

  @Test
  void suppressesEachWarningThatIsLeftOnTheSmallestDeclaration() {
    Path till = folder.resolve("Till.java");
    AtomicFiles.write(till, TILL.replaceAll("«[^»]*»", ""));

    Cli result = Cli.run("apply", folder, "--kinds", "throws", "--suppress", "nullness");

    assertThat(result.exitCode()).as(result.err() + result.out()).isZero();
    assertThat(Shop.read(till)).isEqualTo(TILL.replaceAll("[«»]", ""));
    assertThat(result.out()).contains("Added 12 suppressions");
  }
}
