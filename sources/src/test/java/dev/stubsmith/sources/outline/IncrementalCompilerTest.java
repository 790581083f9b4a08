package dev.stubsmith.sources.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IncrementalCompilerTest {
  /** Each file has several versions, between the bars, and an empty one stands for no file. */
  private static final List<String> VERSIONS =
      List.of(
          "public class Limits { public static final int TOP = 3; }|public class Limits { public static final int TOP = 4; }|public class Limits { public static int TOP = 4; }",
          "public class Middle { static final int MAX = Limits.TOP + 1; Leaf leaf() { return null; } }|public class Middle { static final long MAX = 1; Bud leaf() { return null; } }",
          "public class Leaf { void take(Object o) {} }|public class Leaf { void take(Object o) {} void take(String s) {} }|public class Leaf { <T> T take(T o) { return o; } }|public class Leaf {}",
          "public class Bud extends Leaf {}|public class Bud extends Leaf { void take(CharSequence... all) {} }",
          "public enum Kind { A, B }|public enum Kind { B, A, C }",
          "public interface Task { void run(String s); }|public interface Task { Object run(Object s); }",
          "public class Runner { static void start(Task task) {} }",
          "|public class Integer { static Integer valueOf(int i) { return null; } }",
          "public class Holder<T> { public T get(T other) { return null; } }|public class Holder<T extends CharSequence> { public T get(T other) { return null; } }",
          "public class Texts extends Holder<String> { public String get(String other) { return \"\"; } }",
          "public class Client { long most() { return Middle.MAX; } void use(Middle m) { m.leaf().take(\"\"); } }",
          "public class Starter { void go() { Runner.start(s -> s.toString()); } Object one() { return Integer.valueOf(1); } }",
          "public class Switcher { int of(Kind k) { switch (k) { case A: return 1; default: return new Object() { int n; }.n; } } }");

  @TempDir Path folder;

  @Test
  void afterAnyEditsTheClassesAndErrorsAreThoseOfAWholeCompilation() throws IOException {
    ContentCache cache = ContentCache.in(folder, 1 << 26);
    Random random = new Random(1);
    List<String> texts =
        new ArrayList<>(VERSIONS.stream().map(file -> file.split("\\|", -1)[0]).toList());
    Set<Object> outcomes = new HashSet<>();
    for (int step = 0; step < 40; step++) {
      int edited = random.nextInt(9);
      String[] versions = VERSIONS.get(edited).split("\\|", -1);
      String before = texts.set(edited, versions[random.nextInt(versions.length)]);
      SourceSet sources =
          SourceSet.ofTexts(
              texts.stream()
                  .filter(text -> !text.isEmpty())
                  .map(text -> "package p; " + text)
                  .toArray(String[]::new));
      Object whole = compile(sources, ContentCache.NONE);
      assertThat(compile(sources, cache)).as("step %d: %s", step, texts).isEqualTo(whole);
      outcomes.add(whole);
      if (whole instanceof String) {
        texts.set(edited, before);
      }
    }
    assertThat(outcomes)
        .hasAtLeastOneElementOfType(String.class)
        .filteredOn(Map.class::isInstance)
        .hasSizeGreaterThan(10);
  }

  @Test
  void aChangedLibraryIsSeen() throws IOException {
    ContentCache cache = ContentCache.in(folder.resolve("cache"), 1 << 26);
    SourceSet sources = SourceSet.ofTexts("class User { int n = Library.N; }");
    SourceOptions options = SourceOptions.DEFAULT.plusClassPath(List.of(folder.resolve("lib")));
    SourceCompiler.compile(folder.resolve("lib"), "class Library { static final int N = 1; }");
    Object first = compile(sources, options, cache);
    SourceCompiler.compile(folder.resolve("lib"), "class Library { static final int N = 2; }");
    assertThat(compile(sources, options, cache))
        .isNotEqualTo(first)
        .isEqualTo(compile(sources, options, ContentCache.NONE));
  }

  private static Object compile(SourceSet sources, ContentCache cache) throws IOException {
    return compile(sources, SourceOptions.DEFAULT, cache);
  }

  /** The class files, or else the errors. */
  private static Object compile(SourceSet sources, SourceOptions options, ContentCache cache)
      throws IOException {
    try (Scratch scratch = new Scratch()) {
      Path output = IncrementalCompiler.compile(sources, options, cache, scratch);
      Map<Path, String> classes = new TreeMap<>();
      try (Stream<Path> files = Files.walk(output)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          classes.put(output.relativize(file), HexFormat.of().formatHex(Files.readAllBytes(file)));
        }
      }
      return classes;
    } catch (InputException errors) {
      return String.valueOf(errors.getMessage());
    }
  }
}
