package dev.stubsmith.linear.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.linear.LinearExpression;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Annotations' expressions come from anyone, and a misread one would be assumed in proofs. */
class SumParserFuzzTest {
  private static final String SEED = "20260102";
  private static final Map<String, Long> VALUES =
      Map.of("#1", 3L, "n", 50L, "this.n", 700L, "a.length", 9_000L, "12", 12L, "0", 0L);

  /** An expression, and what Java would make of it. */
  record Sum(String text, long value) {}

  @Provide
  Arbitrary<Sum> sums() {
    Arbitrary<Sum> leaves =
        Arbitraries.of(new TreeSet<>(VALUES.keySet())).map(word -> new Sum(word, VALUES.get(word)));
    return Arbitraries.recursive(
        () -> leaves,
        inner ->
            Combinators.combine(inner, inner, Arbitraries.integers().between(0, 3))
                .as(
                    (a, b, form) ->
                        switch (form) {
                          case 0 -> new Sum(a.text + "+" + b.text, a.value + b.value);
                          case 1 -> new Sum(a.text + " - (" + b.text + ")", a.value - b.value);
                          case 2 -> new Sum(" -( " + a.text + ")", -a.value);
                          default -> a;
                        }),
        0,
        4);
  }

  @Property(seed = SEED, tries = 500, edgeCases = EdgeCasesMode.NONE)
  void aSumMeansWhatItDoesInJava(@ForAll("sums") Sum sum) {
    Relation read = Objects.requireNonNull(SumParser.parse(sum.text));
    assertThat(read.bind(operand -> LinearExpression.constant(VALUES.get(operand.toString()))))
        .isEqualTo(LinearExpression.constant(sum.value));
  }

  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.of(
            "(",
            ")",
            "+",
            "-",
            " ",
            "n",
            "#1",
            ".",
            "length",
            "7",
            "999999999999",
            "*",
            "[",
            "\0",
            "\ud800",
            "/")
        .list()
        .ofMaxSize(8)
        .map(words -> String.join("", words));
  }

  @Property(seed = SEED, tries = 5000)
  void anyOtherTextIsRefusedWithoutACrash(@ForAll("scraps") String text) {
    boolean balanced =
        text.chars().filter(c -> c == '(').count() == text.chars().filter(c -> c == ')').count();
    boolean couldBeASum = balanced && !text.matches("(?s).*([*\\[/\ud800].*|[+-] *)");
    assertThat(SumParser.parse(text) == null || couldBeASum).isTrue();
    assertThat(SumParser.lengthOf(text) == null || couldBeASum).isTrue();
  }
}
