package dev.stubsmith.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.audit.differential.leaks.LeaksGenerator;
import dev.stubsmith.sources.SourceCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the differential test's leaking programs under audit. For a longer search, set {@code
 * -Daudit.leaks}.
 */
class OwnershipAuditTest {
  private static final int PROGRAMS = Integer.getInteger("audit.leaks", 60);
  private static final String RESOURCE = "Lknown/Main$Res;";
  private static final String KNOWN =
      """
      package known;
      import java.io.*;
      import java.util.*;
      public class Main implements Closeable {
        static class Res implements Closeable { public void close() {} }
        static class Wrapper implements Closeable {
          final Res inner;
          Wrapper(Res inner) { this.inner = inner; }
          public void close() { inner.close(); }
        }
        final Res field;
        final List<Res> list = new ArrayList<>(List.of(new Res()));
        Main(Res field) { this.field = field; }
        Res make() { return new Res(); }
        void ignore(Res r) {}
        void ignoreAll(Res... all) { all[0].close(); }
        void fail(Res r) throws IOException { throw new IOException(); }
        public void close() {}
        public static void run2() { new Wrapper(new Res()).close(); }
        public static void run3() {}
        public static void run0() {
          try (Main main = new Main(new Res())) {
            main.ignore(main.make());
            main.ignoreAll(new Res(), new Res());
            main.fail(new Res());
          } catch (IOException expected) { }
        }
      }
      """;

  @TempDir private static Path folder;
  private static Path classes;

  @BeforeAll
  static void compile() throws IOException {
    Stream<String> generated =
        IntStream.range(0, PROGRAMS)
            .mapToObj(
                seed ->
                    "package p"
                        + seed
                        + "; "
                        + new LeaksGenerator().generate(new SplittableRandom(seed)).text());
    classes =
        SourceCompiler.compile(
            Files.createDirectory(folder.resolve("classes")),
            Stream.concat(Stream.of(KNOWN), generated).toArray(String[]::new));
  }

  @Test
  void noInferredFactIsViolated() throws IOException, ReflectiveOperationException {
    List<RuntimeCheck> checks =
        audit(
            AuditingLoader.infer(classes),
            Stream.concat(
                    Stream.of("known"), IntStream.range(0, PROGRAMS).mapToObj(seed -> "p" + seed))
                .toList());
    assertThat(checks.stream().filter(RuntimeCheck::isRefuted).toList())
        .as(() -> new AuditReport(checks, Set.of(), List.of()).toString())
        .isEmpty();
    assertThat(
            checks.stream()
                .filter(RuntimeCheck::isExercised)
                .map(check -> check.fact.annotation())
                .distinct())
        .contains(
            "Owning",
            "NotOwning",
            "MustCallAlias",
            "EnsuresCalledMethods",
            "EnsuresCalledMethodsVarargs",
            "AlwaysCalls",
            "OwningCollection");
  }

  @Test
  void catchesAFalseFactOfEachKind() throws ReflectiveOperationException {
    Map<String, List<String>> closesFirst =
        Map.of("value", List.of("#1"), "methods", List.of("close"));
    List<AuditedFact> falsehoods =
        List.of(
            fact("make()" + RESOURCE, "method", "NotOwning", Map.of()),
            fact("ignore(" + RESOURCE + ")V", "parameter 1", "Owning", Map.of()),
            fact("ignore(" + RESOURCE + ")V", "method", "EnsuresCalledMethods", closesFirst),
            fact(
                "fail(" + RESOURCE + ")V",
                "method",
                "EnsuresCalledMethodsOnException",
                closesFirst),
            fact(
                "ignoreAll([" + RESOURCE + ")V",
                "method",
                "EnsuresCalledMethodsVarargs",
                Map.of("value", List.of("close"))),
            fact(
                "close()V",
                "method",
                "AlwaysCalls",
                Map.of("onReturn", List.of("this.field.close()"))),
            fact("<init>(" + RESOURCE + ")V", "parameter 1", "MustCallAlias", Map.of()),
            fact("field", "field", "Owning", Map.of()),
            fact("list", "field", "OwningCollection", Map.of()));
    assertThat(audit(falsehoods, List.of("known")))
        .filteredOn(RuntimeCheck::isRefuted)
        .map(check -> check.fact)
        .isEqualTo(falsehoods);
  }

  private static AuditedFact fact(
      String member, String target, String annotation, Map<String, List<String>> values) {
    return new AuditedFact("known.Main", member, target, annotation, values, List.of());
  }

  /** Each run gets classes of its own, since a program counts its steps in a static field. */
  private static List<RuntimeCheck> audit(List<AuditedFact> facts, List<String> packages)
      throws ReflectiveOperationException {
    Audit audit = new Audit(facts, type -> type.getClassLoader() instanceof AuditingLoader);
    for (String entry : List.of("run0", "run2", "run3")) {
      ClassLoader loader = new AuditingLoader(audit, classes);
      for (String name : packages) {
        loader.loadClass(name + ".Main").getMethod(entry).invoke(null);
      }
    }
    return audit.checks();
  }
}
