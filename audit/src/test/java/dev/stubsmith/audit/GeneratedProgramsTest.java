package dev.stubsmith.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.sources.SourceCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Infers facts about random programs, and runs them under audit. For a longer search, set {@code
 * -Daudit.programs} and {@code -Daudit.seed}.
 */
class GeneratedProgramsTest {
  private static final int PROGRAMS = Integer.getInteger("audit.programs", 12);
  private static final int FIRST_SEED = Integer.getInteger("audit.seed", 0);

  private static final String KNOWN =
      """
      package known;
      public class Main implements Runnable {
        static int pokes;
        int total;
        int[] cells = {0};
        java.util.List<String> log = new java.util.ArrayList<>();
        int poke(boolean flag, int low, int high) {
          pokes++;
          total++;
          cells[0]++;
          log.add("");
          new long[] {0}[0]++;
          return Late.ONE + low;
        }
        static class Late { static int ONE = 1; }
        static class Bytes extends java.io.ByteArrayOutputStream { void rewind() { count = 0; } }
        Bytes bytes = new Bytes();
        void inherited() { bytes.rewind(); }
        java.util.List<String> names = java.util.Arrays.asList("a");
        void view() { names.set(0, "b"); }
        public void run() { poke(true, 1, 2); poke(false, 2, 2); inherited(); view(); }
      }
      """;

  @TempDir private static Path folder;
  private static List<AuditedFact> facts;

  @BeforeAll
  static void compileAndInfer() throws IOException {
    String[] programs =
        Stream.concat(
                Stream.of(KNOWN),
                seeds().mapToObj(seed -> new ProgramGenerator(seed).program("p" + seed)))
            .toArray(String[]::new);
    Path classes =
        SourceCompiler.compile(Files.createDirectory(folder.resolve("classes")), programs);
    facts = AuditingLoader.infer(classes);
  }

  @Test
  void noInferredFactIsViolated() throws ReflectiveOperationException {
    List<RuntimeCheck> checks = audit(facts, seeds().mapToObj(seed -> "p" + seed).toList());

    assertThat(checks.stream().filter(RuntimeCheck::isRefuted).toList())
        .as(() -> new AuditReport(checks, Set.of(), List.of()).toString())
        .isEmpty();
    for (String kind :
        List.of("WritesFields", "SideEffectFree", "ThrowsException", "AssertMethod")) {
      assertThat(checks)
          .as("exercised @" + kind)
          .filteredOn(check -> check.isExercised() && check.fact.annotation().equals(kind))
          .hasSizeGreaterThanOrEqualTo(PROGRAMS);
    }
  }

  @Test
  void catchesAFalseFactOfEachKindAndNoTrueOne() throws ReflectiveOperationException {
    List<AuditedFact> falsehoods =
        List.of(
            onPoke("method", "SideEffectFree"),
            onPoke("method", "WritesFields", "int[]", "java.util.List.*", "pokes"),
            onPoke("method", "WritesFields", "total", "java.util.List.*", "pokes"),
            onPoke("method", "WritesFields", "total", "int[]", "pokes"),
            onPoke("method", "WritesFields", "total", "int[]", "java.util.List.*"),
            onPoke("method", "WritesFields", "jdk:*", "int[]", "pokes"),
            onPoke("method", "WritesFields", "jdk:*", "int[]", "total"),
            onPoke("method", "WritesFields", "jdk:*", "total", "pokes"),
            writes("inherited()V", "known.Main.*"),
            writes("view()V", "jdk:*"),
            onPoke("method", "ThrowsException"),
            onPoke("method", "AssertMethod"),
            onPoke("parameter 2", "LessThan", "#3"),
            onPoke("return", "LessThan", "#2 + 1"));
    List<AuditedFact> truths =
        List.of(
            onPoke("method", "WritesFields", "known.Main.*", "int[]", "java.util.List.*"),
            onPoke("method", "WritesFields", "total", "pokes", "int[]", "jdk:*"),
            writes("inherited()V", "jdk:*"),
            writes("view()V", "Object[]"),
            onPoke("parameter 2", "LessThan", "#3 + 1"),
            onPoke("return", "LessThan", "#2 + 2"));

    List<RuntimeCheck> checks =
        audit(Stream.concat(falsehoods.stream(), truths.stream()).toList(), List.of("known"));

    assertThat(checks).allMatch(RuntimeCheck::isExercised);
    assertThat(checks)
        .filteredOn(RuntimeCheck::isRefuted)
        .map(check -> check.fact)
        .isEqualTo(falsehoods);
    assertThat(new AuditReport(checks, Set.copyOf(falsehoods), List.of()).passed()).isTrue();
    assertThat(new AuditReport(checks, Set.of(), List.of()).passed()).isFalse();
  }

  private static AuditedFact onPoke(String target, String annotation, String... value) {
    Map<String, List<String>> values =
        value.length == 0 ? Map.of() : Map.of("value", List.of(value));
    return new AuditedFact("known.Main", "poke(ZII)I", target, annotation, values, List.of());
  }

  /** It rests on a contract, which excuses nothing. */
  private static AuditedFact writes(String member, String entry) {
    return new AuditedFact(
        "known.Main",
        member,
        "method",
        "WritesFields",
        Map.of("value", List.of(entry)),
        List.of("java.util.List#set(int, Object)"));
  }

  private static IntStream seeds() {
    return IntStream.range(FIRST_SEED, FIRST_SEED + PROGRAMS);
  }

  private static List<RuntimeCheck> audit(List<AuditedFact> claimed, List<String> packages)
      throws ReflectiveOperationException {
    Audit audit = new Audit(claimed, type -> type.getClassLoader() instanceof AuditingLoader);
    ClassLoader loader = new AuditingLoader(audit, folder.resolve("classes"));
    for (String name : packages) {
      ((Runnable) loader.loadClass(name + ".Main").getConstructor().newInstance()).run();
    }
    return audit.checks();
  }
}
