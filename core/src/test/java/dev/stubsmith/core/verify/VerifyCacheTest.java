package dev.stubsmith.core.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.review.ReviewPage;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code verify} with a cache against {@code verify} without, over a seeded sequence of edits. For
 * a longer one, set {@code cache.rounds}, {@code cache.seed} and {@code cache.checkers}.
 */
class VerifyCacheTest {
  /** Two versions of a file; an empty one stands for no file. */
  private record Edit(String name, String first, String second) {}

  private static final String HEAD =
      "package p; import java.io.*; import org.checkerframework.checker.nullness.qual.*;\n";

  private static final List<Edit> EDITS =
      List.of(
          new Edit(
              "Deep",
              "class Deep { static int n; static void act(Meter m) { n++; } }",
              "class Deep { static int n; static void act(Meter m) { m.unit = null; } }"),
          new Edit(
              "Loud", "", "class Loud extends Hook { void fire(Meter m) { m.label = null; } }"),
          new Edit(
              "Source",
              "class Source { static final int AT = 0; static final InputStream IN = System.in; static String name() { return \"\"; } static InputStream in() throws IOException { return IN; } }",
              "class Source { static final int AT = 5; static @Nullable String name() { return null; } static InputStream in() throws IOException { return new FileInputStream(\"x\"); } }"));

  private static final Map<String, String> FIXED =
      Map.of(
          "Meter",
              """
          class Meter {
            @Nullable String unit, label;
            int far() { if (unit == null) return 0; Near.act(this); return unit.length(); }
          }""",
          "Near", "class Near { static void act(Meter m) { Middle.act(m); } }",
          "Middle", "class Middle { static void act(Meter m) { Deep.act(m); } }",
          "Hook", "class Hook { int fired; void fire(Meter m) { fired++; } }",
          "Panel",
              "class Panel { int hooked(Meter m, Hook h) { if (m.label == null) return 0; h.fire(m); return m.label.length(); } }",
          "User",
              "class User { int use() throws IOException { int[] a = {1}; return Source.name().length() + a[Source.AT] + Source.in().read(); } }",
          "Apart", "class Apart { int fails(@Nullable String s) { return s.length(); } }");

  @TempDir Path folder;

  @Test
  void theResultIsThatWithoutACache() throws IOException {
    ContentCache cache = ContentCache.in(folder.resolve("cache"), 1 << 26);
    FIXED.forEach(this::write);
    EDITS.forEach(edit -> write(edit.name(), edit.first()));
    List<String> steps = new ArrayList<>();
    String previous = verify(cache, steps);

    Random random = new Random(Long.getLong("cache.seed", 0));
    Set<Edit> made = new HashSet<>();
    for (int round = 0; round < Integer.getInteger("cache.rounds", 1); round++) {
      List<Edit> order = new ArrayList<>(EDITS);
      Collections.shuffle(order, random);
      for (Edit edit : order) {
        write(edit.name(), made.remove(edit) || !made.add(edit) ? edit.first() : edit.second());
        steps.clear();
        String cached = verify(cache, steps);
        assertThat(cached)
            .as("after editing %s", edit.name())
            .isEqualTo(verify(ContentCache.NONE, new ArrayList<>()))
            .isNotEqualTo(previous);
        assertThat(steps)
            .as("no run checks every file")
            .noneMatch(step -> step.matches(".*/([89]|1\\d)\\b.*"));
        previous = cached;
      }
    }

    write("Loud", "");
    assertThat(verify(cache, steps)).isEqualTo(verify(ContentCache.NONE, new ArrayList<>()));
    steps.clear();
    verify(cache, steps);
    assertThat(steps).as("nothing is checked again").noneMatch(step -> step.startsWith("checking"));
  }

  private void write(String name, String text) {
    Path file = folder.resolve("src/p/" + name + ".java");
    if (!text.isEmpty()) {
      AtomicFiles.write(file, HEAD + text);
    } else if (Files.exists(file)) {
      AtomicFiles.delete(file);
    }
  }

  /** The report, the JSON and the review page. */
  private String verify(ContentCache cache, List<String> steps) {
    Progress progress =
        new Progress() {
          @Override
          public synchronized void step(String activity) {
            steps.add(activity);
          }

          @Override
          public void warn(String message) {}
        };
    Settings settings =
        Settings.of(
                ProgramInputs.of(
                    List.of(new Input.Sources(folder.resolve("src"))), SourceOptions.DEFAULT))
            .withCache(cache);
    try (Workspace workspace = new Workspace(settings, progress)) {
      List<String> checkers = List.of(System.getProperty("cache.checkers", "nullness").split(","));
      Verification verification =
          new VerifyJob(workspace, CheckerChoice.allNamed(checkers)).run(null, null);
      assertThat(verification.failure(null)).isEmpty();
      return verification.toText() + verification.toJson() + ReviewPage.of(workspace, verification);
    }
  }
}
