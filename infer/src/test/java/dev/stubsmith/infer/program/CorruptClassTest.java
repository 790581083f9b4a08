package dev.stubsmith.infer.program;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.sources.SourceCompiler;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A damaged class file is refused by name, or else analysed; it never crashes a run. */
class CorruptClassTest {
  /** Each mutant lives in a package of its own, so that one run can analyse them all. */
  private static final String SAMPLE =
      """
      package p0000;
      import org.checkerframework.checker.index.qual.*;
      import org.checkerframework.checker.mustcall.qual.*;
      public class Sample<T extends Comparable<? super T>> implements java.io.Closeable {
        interface Step { int next(int n); }
        enum Mode { A, B }
        record Pair(int from, long[] to) {}
        class Inner { Inner(@NonNegative int n) { count = n; } }
        private final @Owning java.io.Closeable held;
        private final T @org.checkerframework.common.value.qual.MinLen(1) [] items = null;
        int count;
        Sample(java.io.Closeable held) { this.held = held; }
        java.io.Closeable held() { return held; }
        @dev.stubsmith.qual.WritesFields({"count"}) void add(int n) { count += n; }
        <E extends Error> void fail(E e, String... why) throws E { throw e; }
        private static int[] gap(int a, int b) { return new int[b - a]; }
        int sum(int[] values, Step step) {
          Step twice = n -> step.next(n) + count;
          for (int i = 0; i < values.length; i++) {
            switch (i) { case 1 -> add(twice.next(values[i])); case 2 -> new Inner(i); default -> gap(0, i); }
          }
          return count;
        }
        public void close() throws java.io.IOException { try { held.close(); } finally { count = 0; } }
      }
      """;

  private static final int MUTANTS = Integer.getInteger("mutants", 400);

  @TempDir Path root;

  @Test
  void damageIsRefusedOrAnalysed() throws IOException {
    Map<String, String> originals = new TreeMap<>();
    try (Stream<Path> files = Files.list(SourceCompiler.compile(root, SAMPLE).resolve("p0000"))) {
      for (Path file : files.toList()) {
        originals.put(
            file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    Path jar = root.resolve("mutants.jar");
    Random random = new Random(Long.getLong("seed", 1));
    int readable = 0;
    try (var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      for (int number = 0; number < MUTANTS; number++) {
        Map<String, byte[]> mutant =
            mutant(String.format(Locale.ROOT, "p%04d", number), originals, random);
        if (mutant.entrySet().stream().allMatch(CorruptClassTest::isReadable)) {
          readable++;
          for (Map.Entry<String, byte[]> file : mutant.entrySet()) {
            out.putNextEntry(new ZipEntry(file.getKey()));
            out.write(file.getValue());
          }
        }
      }
    }
    assertThat(readable).isBetween(MUTANTS / 10, MUTANTS * 9 / 10);
    ClassLocations bytecode = new ClassLocations(List.of(jar), List.of(), List.of(), null, 17);
    try (Inference inference =
        new Inference(bytecode, AnalysisOptions.DEFAULT, 2, Progress.SILENT)) {
      List<Fact> facts = inference.facts(Inference.kinds());
      assertThat(inference.declarations().stubsForFacts(facts).tree().files()).isNotEmpty();
    }
  }

  /** The classes in another package, with one byte of one of them changed. */
  private static Map<String, byte[]> mutant(
      String packageName, Map<String, String> originals, Random random) {
    Map<String, byte[]> files = new TreeMap<>();
    originals.forEach(
        (name, bytes) ->
            files.put(
                packageName + "/" + name,
                bytes.replace("p0000", packageName).getBytes(StandardCharsets.ISO_8859_1)));
    List<byte[]> all = List.copyOf(files.values());
    // The last file is the outer class, which has most of the code.
    byte[] victim = all.get(random.nextBoolean() ? all.size() - 1 : random.nextInt(all.size()));
    int at = random.nextInt(victim.length);
    victim[at] =
        (byte) (random.nextBoolean() ? random.nextInt() : victim[at] + random.nextInt(5) - 2);
    return files;
  }

  private static boolean isReadable(Map.Entry<String, byte[]> file) {
    try {
      new ClassParser(file.getValue(), file.getKey(), ClassOrigin.PROJECT, lambda -> {}).parse();
      return true;
    } catch (InputException refusal) {
      assertThat(refusal).hasMessageStartingWith(file.getKey());
      return false;
    }
  }
}
