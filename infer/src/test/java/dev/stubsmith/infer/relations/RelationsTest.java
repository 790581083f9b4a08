package dev.stubsmith.infer.relations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Progress;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RelationsTest {
  private static final List<String> KINDS = List.of("relations");
  private static final String IMPORTS = "import org.checkerframework.checker.index.qual.*;\n";
  private static final Annotation AT_MOST_SECOND =
      Annotation.of(IndexQualifier.INDEX + "LessThan", List.of("#2 + 1"));

  @TempDir Path folder;
  private final List<Inference> opened = new ArrayList<>();

  @AfterEach
  void close() {
    opened.forEach(Inference::close);
  }

  /** The rules in the Javadoc of CF's UpperBoundTransfer; each result's annotation needs one. */
  @Test
  void knowsTheUpperBoundCheckersRules() {
    Inference inference =
        infer(
            """
            abstract class Rules {
              static void sink1(int[] a, @LTEqLengthOf("#1") int n) {}
              static void rule1(int n) { sink1(new int[n], n); }
              static void sink2(int[] a, @LTEqLengthOf("#1") int n) {}
              static void rule2(char n, byte k) { if (k > 0) sink2(new int[k * n], n); }
              static void sink3(int[] a, @LTLengthOf("#1") int n) {}
              static void rule3(char n, byte k) { if (k > 1 && n > 0) sink3(new int[k * n], n); }
              static void sink4(int[] a, int k, @LTLengthOf(value = "#1", offset = "-#2 - 1") int n) {}
              static void rule4(int n, int k) { sink4(new int[n - k], k, n); }
              static void sink5(int[] a, int k, @LTLengthOf(value = "#1", offset = "#2 - 1") int n) {}
              static void rule5(int n, int k) { int[] a = new int[n + k]; sink5(a, k, n); sink5(a, n, k); }
              static void sink6(int[] a, @LTEqLengthOf("#1") int n) {}
              static void rule6(int n, @NonNegative int k) { sink6(new int[n + k], n); }
              static void sink7(int[] a, @LTLengthOf("#1") int n) {}
              static void rule7(int n, @Positive int k) { sink7(new int[n + k], n); }
              static @LTLengthOf("#1") int rule8(int[] a, int x, @LTEqLengthOf("#1") int y) { return x < y ? x : -1; }
              static @LTLengthOf("#1") int rule9(int[] a, int x, @LTLengthOf("#1") int y) { return x <= y ? x : -1; }
              static @LTLengthOf(value = "#1", offset = "2") int rule10(int[] a, @LTLengthOf("#1") int x, int y) { return x - y >= 2 ? y : -3; }
              static @LTLengthOf("#1") int rule11(int[] a, int x, @LTLengthOf("#1") int y) { return x == y ? x : -1; }
              static @LTLengthOf(value = "#1", offset = "1") int rule12(int[] a, @LTLengthOf("#1") int x) { return x != a.length - 1 ? x : -2; }
              static @LTLengthOf(value = {"#1", "#2"}, offset = {"-#4", "-#3"}) int rule13(int[] a, int[] b, @LTLengthOf("#1") int x, @LTLengthOf("#2") int y) { return x + y; }
              static @LTLengthOf(value = "#1", offset = "5 - #3") int rule14(int[] a, @LTLengthOf(value = "#1", offset = "5") int x, int y) { return x + y; }
              static @LTLengthOf("#2") int rule15(int[] a, int[] b, @LTLengthOf(value = "#2", offset = "#1.length") int i, @LTEqLengthOf("#1") int j) { return i + j; }
              static @LTLengthOf(value = "#1", offset = "#3") int rule16(int[] a, @LTLengthOf("#1") int x, int y) { return x - y; }
              static @LTLengthOf("#1") int rule17(int[] a, @LTLengthOf("#1") int x, @NonNegative int y) { return x - y; }
              static @LTEqLengthOf({"#1", "#2"}) int rule18(int[] a, int @SameLen("#1") [] b) { return b.length; }
              static @LTEqLengthOf({"#1", "#2"}) int rule19(int[] a, int[] b) { return a.length <= b.length ? a.length : 0; }
              static @LTEqLengthOf({"#1", "#2"}) int rule20(String s, int[] b) { return s.length() <= b.length ? s.length() : 0; }
              static @LTLengthOf("#1") int wrong(int[] a, int x, @LTEqLengthOf("#1") int y) { return x <= y ? x : -1; }
            }
            """);

    assertThat(inference.facts(KINDS))
        .filteredOn(fact -> !fact.isNew())
        .map(fact -> fact.claim().member().name().replaceAll("sink|rule", ""))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.rangeClosed(1, 20).mapToObj(Integer::toString).toList());
  }

  @Test
  void namesTheCallThatCannotProveWhatTheBodyNeeds() {
    Inference inference = infer(span("", "span(b, a)"));

    assertThat(inference.facts(KINDS)).isEmpty();
    assertThat(inference.obstacles(member(inference, "span"), KINDS))
        .singleElement()
        .satisfies(
            obstacle -> {
              assertThat(obstacle.annotation()).isEqualTo("@LessThan(\"#2 + 1\") on parameter 1");
              assertThat(obstacle.reason().summary())
                  .contains("Spans#gap(int, int)", "Spans.java:4", "Spans.java:3");
            });
  }

  @Test
  void judgesAPreconditionByItsCallersWhereverItIsWritten() {
    for (String written : List.of("", "@LessThan(\"#2 + 1\")")) {
      assertThat(judgeSpan(span(written, "span(a, b)")).outcome()).isEqualTo(VerdictKind.HOLDS);
      assertThat(judgeSpan(span(written, "span(a, b - a)")).outcome())
          .isEqualTo(VerdictKind.BROKEN);
      assertThat(judgeSpan(span(written, "span(a, Integer.reverse(b))")).outcome())
          .isEqualTo(VerdictKind.UNPROVED);
      assertThat(judgeSpan(span(written, "null")).outcome())
          .isEqualTo(written.isEmpty() ? VerdictKind.HOLDS : VerdictKind.UNPROVED);

      Verdict swapped = judgeSpan(span(written, "span(b, a)"));
      assertThat(swapped.outcome()).isEqualTo(VerdictKind.BROKEN);
      assertThat(swapped.reason().chains().get(0).get(0).position()).isEqualTo("Spans.java:4");
    }
  }

  @Test
  void neverJudgesAResultOrFieldByItsOwnAnnotation() {
    Inference inference =
        infer(
            """
            class Liar {
              @NonNegative int count;
              @NonNegative int twice(int n) { return n > 9 ? twice(n - 1) : n + n; }
              void lower() { count = -1; }
            }
            """);
    Annotation sign = Annotation.of(IndexQualifier.INDEX + "NonNegative");

    assertThat(inference.facts(KINDS)).isEmpty();
    assertThat(judge(inference, "count", Target.FIELD, sign).outcome())
        .isEqualTo(VerdictKind.BROKEN);
    assertThat(judge(inference, "twice", Target.RETURN, sign).outcome())
        .isEqualTo(VerdictKind.BROKEN);
  }

  @Test
  void comparesClaimsByMeaning() {
    Inference inference = infer(span("", "span(a, b)"));
    Claim atMost = new Claim(member(inference, "span"), Target.parameter(1), AT_MOST_SECOND);
    Claim less =
        new Claim(
            atMost.member(), atMost.target(), Annotation.of(AT_MOST_SECOND.type(), List.of("#2")));
    Claim respelled =
        new Claim(
            atMost.member(),
            atMost.target(),
            Annotation.of(AT_MOST_SECOND.type(), List.of("(1+#2)")));

    assertThat(inference.implies(less, atMost, KINDS)).isTrue();
    assertThat(inference.implies(respelled, atMost, KINDS)).isTrue();
    assertThat(inference.implies(atMost, less, KINDS)).isFalse();
  }

  @Test
  void concludesNothingAboutVisibleMembersInAnOpenWorld() {
    String source =
        """
        public class Api {
          public int size = 1;
          public static int[] visible(int n) { return new int[n]; }
          private static int[] hidden(int n) { return new int[n]; }
          public int count() { return 1; }
          public void use() { visible(1); hidden(1); int[][] both = {new int[size], new int[count()]}; }
        }
        """;

    assertThat(annotated(infer(source)))
        .containsExactlyInAnyOrder("size", "visible", "hidden", "count");
    assertThat(annotated(infer(source, AnalysisOptions.DEFAULT.with(World.OPEN), 2)))
        .containsExactly("hidden");
  }

  @Test
  void withdrawsAProofThatAFailedBoundHadMadeDeadCode() {
    Inference inference =
        infer(
            """
            class Dead {
              static int[] make(int size) { return new int[size]; }
              static int[] other(int size) { return new int[size]; }
              static void both(int n, int k) { if (n < 0) make(k); else make(1); other(n); }
              static void far(int n, int k) { both(n, k); }
              static void farther(int n, int k) { far(n, k); }
              static void start(int n) { farther(n, -1); }
            }
            """);

    assertThat(inference.facts(KINDS)).isEmpty();
  }

  @Test
  void recordsTheContractsThatAFactRestsOn() {
    Inference inference =
        infer(
            """
            class Sizes {
              static int[] make(int n) { return new int[n]; }
              static int[] pass(int n) { return make(n); }
              static int[] slots(java.util.List<String> list) { return pass(list.size()); }
            }
            """);

    assertThat(inference.facts(KINDS))
        .hasSize(2)
        .allSatisfy(
            fact -> assertThat(fact.reason().contracts()).containsExactly("java.util.List#size()"));
  }

  @Test
  void followsALongChainWithTheSameResultOnAnyNumberOfThreads() {
    StringBuilder source =
        new StringBuilder("class Chain { static int[] m0(int n) { return new int[n]; }\n");
    for (int i = 1; i <= 300; i++) {
      source
          .append("static int[] m")
          .append(i)
          .append("(int n) { return m")
          .append(i - 1)
          .append("(n); }\n");
    }
    source.append("static void start() { m300(1); } }");

    assertThat(infer(source.toString(), AnalysisOptions.DEFAULT, 1).facts(KINDS))
        .hasSize(301)
        .isEqualTo(infer(source.toString(), AnalysisOptions.DEFAULT, 3).facts(KINDS));
  }

  @Test
  void provesNothingInAMethodThatIsOverItsBudget() {
    String loops =
        IntStream.range(0, 9)
            .mapToObj(i -> "for (int i" + i + " = 0; i" + i + " < n; i" + i + "++) ")
            .collect(Collectors.joining());
    Inference inference =
        infer(
            "class Deep { static int[] make(int n) { return new int[n]; } static void nest(int n) { int k = 0; "
                + loops
                + "make(k += i0 + i1 + i2 + i3 + i4 + i5 + i6 + i7 + i8); } }");

    assertThat(inference.facts(KINDS)).isEmpty();
    assertThat(inference.overBudgetCount()).isEqualTo(1);
  }

  private static String span(String annotation, String call) {
    return "class Spans {\n  static int[] span("
        + annotation
        + " int from, int to) { return new int[to - from]; }\n  static int[] gap(int a, int b) { return a <= b ? "
        + call
        + " : null; }\n}";
  }

  private Verdict judgeSpan(String source) {
    return judge(infer(source), "span", Target.parameter(1), AT_MOST_SECOND);
  }

  private static Verdict judge(
      Inference inference, String name, Target target, Annotation annotation) {
    return inference
        .judge(new Claim(member(inference, name), target, annotation), KINDS)
        .orElseThrow();
  }

  private static Member member(Inference inference, String name) {
    return inference.members().stream()
        .filter(member -> member.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> annotated(Inference inference) {
    return inference.facts(KINDS).stream().map(fact -> fact.claim().member().name()).toList();
  }

  private Inference infer(String source) {
    return infer(source, AnalysisOptions.DEFAULT, 2);
  }

  private Inference infer(String source, AnalysisOptions options, int threads) {
    Path classes =
        SourceCompiler.compile(folder.resolve("classes" + opened.size()), IMPORTS + source);
    opened.add(new Inference(ClassLocations.of(classes), options, threads, Progress.SILENT));
    return opened.get(opened.size() - 1);
  }
}
