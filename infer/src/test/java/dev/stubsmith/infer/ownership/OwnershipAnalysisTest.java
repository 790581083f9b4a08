package dev.stubsmith.infer.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Progress;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the fixtures that {@code core} runs the checker on cannot show: verdicts, reasons, worlds.
 */
class OwnershipAnalysisTest {
  private static final List<String> KINDS = List.of("ownership");
  private static final String IMPORTS =
      """
      import java.io.*;
      import java.util.*;
      import org.checkerframework.checker.calledmethods.qual.*;
      import org.checkerframework.checker.mustcall.qual.*;
      """;

  @TempDir Path folder;

  @Test
  void breaksANotOwningWhoseResultIsNowNewAndShowsTheWay() {
    try (Inference inference =
        infer(
            """
            class A {
              @NotOwning Writer get() throws IOException { return helper(); }
              @NotOwning Writer helper() throws IOException {
                return new FileWriter("f");
              }
            }""")) {
      Verdict verdict =
          judge(inference, "get", Target.METHOD, Annotation.of(KnownAnnotation.NOT_OWNING.type()));

      assertThat(verdict.outcome()).isEqualTo(VerdictKind.BROKEN);
      assertThat(verdict.reason().chains().get(0))
          .map(EvidenceStep::toString)
          .containsExactly(
              "returns the result of A#helper() at A.java:6",
              "returns a new java.io.FileWriter at A.java:8");
      assertThat(inference.facts(KINDS)).isEmpty();
    }
  }

  @Test
  void tellsBrokenPromisesFromUnprovedOnes() {
    try (Inference inference =
        infer(
            """
            abstract class A implements Closeable {
              @Owning Writer out;
              Map<String, Writer> all;
              boolean closed;
              @NotOwning abstract Writer unseen();
              Writer removed() { return all.remove(""); }
              Writer cleared() { Writer w = out; out = null; return w; }
              Writer fromJdk() throws IOException { return java.nio.file.Files.newBufferedWriter(null); }
              void ignores(Writer w) throws IOException { w.flush(); }
              void stashes(Writer w) { all.putIfAbsent("", w); }
              void once() throws IOException { if (closed) return; closed = true; out.close(); }
              Reader opaque(Reader r) { return convert(r); }
              static native Reader convert(Object from);
              Reader other(Reader r) { return new StringReader(""); }
              public void close() {}
            }""")) {
      Annotation lends = Annotation.of(KnownAnnotation.NOT_OWNING.type());
      Annotation owning = Annotation.of(KnownAnnotation.OWNING.type());
      Annotation closes =
          Annotation.of(KnownAnnotation.ENSURES_CALLED_METHODS.type(), List.of("out"))
              .with("methods", new Value.StringValue("close"));
      Target first = Target.parameter(1);

      assertThat(
              List.of(
                  judge(inference, "removed", Target.METHOD, lends),
                  judge(inference, "cleared", Target.METHOD, lends),
                  judge(inference, "fromJdk", Target.METHOD, lends),
                  judge(inference, "ignores", first, owning),
                  judge(inference, "out", Target.FIELD, owning),
                  judge(inference, "close", Target.METHOD, closes),
                  judge(
                      inference,
                      "other",
                      first,
                      Annotation.of(KnownAnnotation.MUST_CALL_ALIAS.type()))))
          .map(Verdict::outcome)
          .containsOnly(VerdictKind.BROKEN);
      assertThat(
              List.of(
                  judge(inference, "unseen", Target.METHOD, lends),
                  judge(
                      inference,
                      "opaque",
                      first,
                      Annotation.of(KnownAnnotation.MUST_CALL_ALIAS.type())),
                  judge(inference, "stashes", first, owning)))
          .map(Verdict::outcome)
          .containsOnly(VerdictKind.UNPROVED);
      assertThat(judge(inference, "once", Target.METHOD, closes).outcome())
          .isEqualTo(VerdictKind.HOLDS);
    }
  }

  @Test
  void comparesPostconditionsByMeaning() {
    try (Inference inference = infer("class A {}")) {
      Claim one = ensures("this.a");

      assertThat(inference.implies(ensures("b", "a"), one, KINDS)).isTrue();
      assertThat(inference.implies(one, ensures("this.a", "this.b"), KINDS)).isFalse();
    }
  }

  @Test
  void namesTheProblemOfATypeThatIsDoneAfterEitherOfTwoMethods() {
    Path classes =
        compile(
            """
        class A {
          final Writer log = new PrintWriter(System.out);
          void commit() throws IOException { log.flush(); end(); }
          void abort() throws IOException { end(); }
          private void end() throws IOException { log.close(); }
        }""");
    try (Inference inference =
        new Inference(
            ClassLocations.of(classes),
            AnalysisOptions.DEFAULT.with(Dialect.STOCK),
            1,
            Progress.SILENT)) {
      assertThat(inference.facts(KINDS)).isEmpty();
      for (String name : List.of("", "log", "commit")) {
        assertThat(inference.obstacles(member(inference, name), KINDS))
            .singleElement()
            .satisfies(
                obstacle ->
                    assertThat(obstacle.reason().summary()).contains("either commit or abort"));
      }
    }
  }

  @Test
  void explainsAnAnnotationThatIsTrueButWouldDrawAWarning() {
    try (Inference inference =
        infer(
            """
            class A {
              Writer out;
              Writer get() { return out; }
              A anonymous() { return new A() { Writer get() { return out; } }; }
            }""")) {
      assertThat(inference.obstacles(member(inference, "get"), KINDS))
          .singleElement()
          .satisfies(
              obstacle ->
                  assertThat(obstacle.reason().summary()).contains("A$1#get()", "anonymous"));
    }
  }

  @Test
  void leavesAbstractMethodsAloneInAnOpenWorld() {
    Path classes =
        compile(
            """
            public interface A {
              Writer get();
              static Writer of(A a) { return a.get(); }
              final class B implements A { Writer out; public Writer get() { return out; } }
            }""");

    assertThat(facts(ClassLocations.of(classes), World.CLOSED)).hasSize(3);
    assertThat(facts(ClassLocations.of(classes), World.OPEN))
        .containsExactly("@NotOwning on A$B#get()");
  }

  @Test
  void takesAPlaceholderBodyForAbstractInAnOpenWorld() {
    Path classes =
        compile(
            """
            public class A {
              public Writer get() { return null; }
              static final class B extends A { Writer out; public Writer get() { return out; } }
            }""");

    assertThat(facts(ClassLocations.of(classes), World.OPEN))
        .containsExactly("@NotOwning on A$B#get()");
  }

  @Test
  void readsLibrariesThatAreThereAndAssumesNothingOfOthers() throws IOException {
    Path classes =
        compile(
            """
            class A {
              static Writer borrowed(Pool pool) { return pool.writer(); }
              static void give(Writer w) { Pool.drop(w); }
            }
            class Pool {
              Writer out;
              Writer writer() { return out; }
              Writer unused() { return out; }
              static void drop(Writer w) { try { w.close(); } catch (IOException e) { return; } }
            }""");
    Path library = Files.createDirectory(folder.resolve("library"));
    Files.move(classes.resolve("Pool.class"), library.resolve("Pool.class"));

    assertThat(facts(ClassLocations.of(classes), World.CLOSED)).isEmpty();
    assertThat(
            facts(
                new ClassLocations(List.of(classes), List.of(), List.of(library), null, 17),
                World.CLOSED))
        .contains(
            "@NotOwning on A#borrowed(Pool)",
            "@NotOwning on Pool#writer()",
            "@Owning on parameter 1 of A#give(Writer)",
            "@Owning on parameter 1 of Pool#drop(Writer)")
        .noneMatch(fact -> fact.contains("unused"));
  }

  @Test
  void takesResourceTypesFromAnnotationsAndOverwritesNone() {
    Path classes =
        compile(
            """
            @InheritableMustCall("release") class Lease { void release() {} }
            class A {
              Lease lease;
              StringWriter text;
              Writer out;
              Lease lease() { return lease; }
              StringWriter text() { return text; }
              @Owning Writer declared() { return out; }
            }""");

    assertThat(facts(ClassLocations.of(classes), World.CLOSED))
        .containsExactly("@NotOwning on A#lease()");
  }

  @Test
  void givesARecordAnOwningParameterSinceTheCheckerCannotSeeItStoreAnAlias() {
    Path classes =
        compile(
            """
            record A(Reader in) implements Closeable {
              public void close() throws IOException { in.close(); }
            }""");

    assertThat(facts(ClassLocations.of(classes), World.CLOSED))
        .contains("@Owning on A#in", "@Owning on parameter 1 of A#<init>(Reader)")
        .noneMatch(fact -> fact.contains("Alias"));
  }

  @Test
  void followsALongChainOfCalls() {
    int length = 3000;
    StringBuilder source = new StringBuilder("class A { Writer out; Writer m0() { return out; }");
    for (int i = 1; i < length; i++) {
      source.append("Writer m%d() { return m%d(); }%n".formatted(i, i - 1));
    }

    assertThat(facts(ClassLocations.of(compile(source + "}")), World.CLOSED)).hasSize(length);
  }

  @Test
  void givesUpOnAMethodWithTooManyPaths() {
    String copies =
        IntStream.range(0, 24)
            .mapToObj(i -> "Writer c%d = b ? w : null;".formatted(i))
            .collect(Collectors.joining());
    try (Inference inference =
        infer(
            "class A { void m(Writer w, boolean b) throws IOException {"
                + copies
                + "w.close(); } }")) {
      assertThat(inference.facts(KINDS)).isEmpty();
      assertThat(inference.overBudgetCount()).isEqualTo(1);
    }
  }

  @Test
  void marksProposalsAndRestsNothingTrustedOnThem() {
    String source =
        """
      class A {
        final Writer out;
        A(Writer out) { this.out = out; }
        void stop() throws IOException { out.flush(); out.close(); }
      }
      class B {
        A a;
        A get() { return a; }
      }""";
    try (Inference inference = propose(source)) {
      List<Fact> facts = inference.facts(KINDS);
      assertThat(facts)
          .filteredOn(fact -> fact.standing() == Fact.Standing.PROPOSAL)
          .map(fact -> fact.claim().toString())
          .contains(
              "@Owning on A#out",
              "@InheritableMustCall(\"stop\") on A",
              "@MustCallAlias on parameter 1 of A#<init>(Writer)");
      assertThat(facts)
          .filteredOn(fact -> fact.standing() != Fact.Standing.PROPOSAL)
          .singleElement()
          .satisfies(
              fact -> {
                assertThat(fact.claim()).hasToString("@NotOwning on B#get()");
                assertThat(fact.needs()).isEmpty();
              });
      assertThat(facts)
          .allMatch(
              fact ->
                  inference.judge(fact.claim(), KINDS).orElseThrow().outcome()
                      == VerdictKind.HOLDS);
    }
    try (Inference inference = propose(source.replace("out.close();", ""))) {
      assertThat(
              judge(inference, "out", Target.FIELD, Annotation.of(KnownAnnotation.OWNING.type()))
                  .outcome())
          .isNotEqualTo(VerdictKind.HOLDS);
    }
  }

  @Test
  void findsTheNewTrustedAnnotationsBroken() {
    try (Inference inference =
        infer(
            """
      class A implements Closeable {
        Writer out;
        final List<Writer> all = new ArrayList<>();
        List<Writer> exposed() { return all; }
        static void first(Writer... all) throws IOException { all[0].close(); }
        static <T> void drop(java.util.function.Supplier<T> maker) { maker.get(); }
        public void close() { out = null; }
      }""")) {
      Annotation calls = Annotation.of(KnownAnnotation.ALWAYS_CALLS.type());
      assertThat(
              List.of(
                  judge(
                      inference,
                      "close",
                      Target.METHOD,
                      calls.with("onReturn", Value.texts(List.of("this.out.close()")))),
                  judge(
                      inference,
                      "close",
                      Target.METHOD,
                      calls.with("onOverwrite", Value.texts(List.of("this.out.close()")))),
                  judge(
                      inference,
                      "close",
                      Target.METHOD,
                      calls.with("onThrow", Value.texts(List.of("nonsense")))),
                  judge(
                      inference,
                      "first",
                      Target.METHOD,
                      Annotation.of(
                          KnownAnnotation.ENSURES_CALLED_METHODS_VARARGS.type(), List.of("close"))),
                  judge(
                      inference,
                      "drop",
                      Target.METHOD,
                      Annotation.of(KnownAnnotation.ALLOWS_RESOURCES.type())),
                  judge(
                      inference,
                      "all",
                      Target.FIELD,
                      Annotation.of(KnownAnnotation.OWNING_COLLECTION.type())),
                  judge(
                      inference,
                      "all",
                      Target.FIELD,
                      Annotation.of(KnownAnnotation.NOT_OWNING_COLLECTION.type()))))
          .map(Verdict::outcome)
          .doesNotContain(VerdictKind.HOLDS);
    }
  }

  private Inference propose(String source) {
    return new Inference(
        ClassLocations.of(compile(source)),
        AnalysisOptions.DEFAULT.forCheckers(List.of("resourceleak")),
        1,
        Progress.SILENT);
  }

  private Path compile(String source) {
    return SourceCompiler.compile(folder.resolve("classes"), IMPORTS + source);
  }

  private Inference infer(String source) {
    return new Inference(
        ClassLocations.of(compile(source)), AnalysisOptions.DEFAULT, 1, Progress.SILENT);
  }

  private static List<String> facts(ClassLocations bytecode, World world) {
    try (Inference inference =
        new Inference(bytecode, AnalysisOptions.DEFAULT.with(world), 1, Progress.SILENT)) {
      return inference.facts(KINDS).stream().map(fact -> fact.claim().toString()).toList();
    }
  }

  private static Member member(Inference inference, String name) {
    return inference.members().stream()
        .filter(member -> member.className().equals("A") && member.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static Verdict judge(Inference inference, String name, Target target, Annotation what) {
    return inference.judge(new Claim(member(inference, name), target, what), KINDS).orElseThrow();
  }

  private static Claim ensures(String... expressions) {
    Annotation annotation =
        Annotation.of(KnownAnnotation.ENSURES_CALLED_METHODS.type(), List.of(expressions))
            .with("methods", new Value.StringValue("close"));
    return new Claim(new Member("A", "close", "()V"), Target.METHOD, annotation);
  }
}
