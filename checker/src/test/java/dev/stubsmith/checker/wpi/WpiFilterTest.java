package dev.stubsmith.checker.wpi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class WpiFilterTest {
  private static final String SOURCE =
      """
      class A {
        static final int MAX = 3;
        int f(int[] a, int i) { a = null; return i; }
        Object open(java.net.Socket socket) { return socket; }
        int g(int[] a, int i) { return i; }
      }
      """;
  private static final Member F = new Member("A", "f", "([II)I");
  private static final Member G = new Member("A", "g", "([II)I");
  private static final Member OPEN =
      new Member("A", "open", "(Ljava/net/Socket;)Ljava/lang/Object;");
  private static final Target INDEX = Target.parameter(2);

  @AutoClose private final Scratch scratch = new Scratch();
  @AutoClose private final QualifierHierarchies hierarchies = new QualifierHierarchies(List.of());

  @AutoClose
  private final AttributedSources outline =
      new AttributedSources(Compilation.ofTexts(scratch, SOURCE));

  private static Annotation of(String name, String... value) {
    int dot = name.lastIndexOf('.');
    String type = "org.checkerframework." + name.substring(0, dot) + ".qual" + name.substring(dot);
    return value.length == 0 ? Annotation.of(type) : Annotation.of(type, List.of(value));
  }

  private static Claim on(Target target, String name, String... value) {
    return new Claim(F, target, of(name, value));
  }

  @Test
  void noiseIsDefaultsBottomsBookkeepingAndBrokenExpressions() {
    Member constant = Member.ofField("A", "MAX");
    WpiNoise noise = new WpiNoise(hierarchies, outline);
    Annotation bottom =
        of("framework.EnsuresQualifier")
            .with("qualifier", new Value.ClassLiteral(of("common.value.BottomVal").type()));

    assertThat(
            List.of(
                on(Target.METHOD, "dataflow.Impure"),
                on(Target.RETURN, "checker.nullness.NonNull"),
                on(Target.RETURN, "checker.initialization.FBCBottom"),
                on(INDEX, "checker.index.LTLengthOf", "[error for expression: x; error: no]"),
                new Claim(F, Target.METHOD, bottom),
                new Claim(constant, Target.FIELD, of("checker.index.Positive"))))
        .allMatch(noise::covers);
    assertThat(
            List.of(
                on(Target.RETURN, "checker.nullness.Nullable"),
                on(INDEX, "checker.index.LTLengthOf", "#1"),
                on(Target.RETURN, "checker.calledmethods.CalledMethods", "close"),
                on(Target.RETURN, "common.value.StringVal", "why?")))
        .noneMatch(noise::covers);
  }

  @Test
  void anObligationIsNoiseWhereTheTypeHasItAlready() {

    Annotation close = of("checker.mustcall.MustCall", "close");
    WpiNoise noise = new WpiNoise(hierarchies, outline);

    assertThat(noise.covers(new Claim(OPEN, Target.parameter(1), close))).isTrue();
    assertThat(noise.covers(new Claim(OPEN, Target.RETURN, close))).isFalse();
  }

  @Test
  void settledClaimsWinWithinTheirHierarchy() {
    WpiPrecedence precedence =
        new WpiPrecedence(
            List.of(
                on(INDEX, "checker.index.NonNegative"),
                on(Target.RETURN, "checker.index.IndexFor", "#1"),
                on(Target.METHOD, "checker.mustcall.NotOwning"),
                on(Target.METHOD, "checker.nullness.EnsuresNonNull", "a")),
            hierarchies);

    assertThat(
            List.of(
                on(INDEX, "checker.index.Positive"),
                on(Target.RETURN, "checker.index.LTEqLengthOf", "#1"),
                on(Target.parameter(1), "checker.mustcall.MustCallAlias"),
                on(Target.METHOD, "checker.nullness.EnsuresNonNull", "this.a")))
        .allMatch(claim -> precedence.news(claim).isEmpty());
    assertThat(
            List.of(
                on(INDEX, "checker.index.LTLengthOf", "#1"),
                on(Target.METHOD, "checker.nullness.EnsuresNonNull", "this.b")))
        .allMatch(claim -> precedence.news(claim).equals(Optional.of(claim)));
  }

  @Test
  void purityAddsOnlyDeterminismToWhatWeProved() {
    WpiPrecedence precedence =
        new WpiPrecedence(
            List.of(purity(OPEN, "SideEffectFree"), purity(F, "SideEffectFree")), hierarchies);
    assertThat(precedence.news(purity(OPEN, "Pure"))).contains(purity(OPEN, "Deterministic"));
    assertThat(precedence.news(purity(F, "Pure"))).as("a primitive result").isEmpty();
    assertThat(precedence.news(purity(G, "Pure"))).isEmpty();
  }

  @Test
  void rejectsJustTheClaimThatTheCheckerComplainsOf() {
    Claim guilty = on(INDEX, "checker.index.LTLengthOf", "#1");
    Set<Claim> claims =
        Set.of(
            guilty,
            on(INDEX, "checker.index.NonNegative"),
            new Claim(G, INDEX, guilty.annotation()));
    Warning warning =
        new Warning(
            "A.java",
            3,
            SOURCE.indexOf("f("),
            "flowexpr.parameter.not.final",
            "parameter #1 in '#1' is not effectively final");

    WpiFilter sieve = new WpiFilter(outline, hierarchies, List.of(), claim -> false);
    assertThat(sieve.rejected(claims, List.of(warning))).containsExactly(guilty);
  }

  private static Claim range(long from, long to) {
    return new Claim(
        F,
        Target.RETURN,
        of("common.value.IntRange")
            .with("from", new Value.IntegerValue(from))
            .with("to", new Value.IntegerValue(to)));
  }

  @Test
  void vacuousAndBrittleClaimsAreNoise() {
    WpiNoise noise = new WpiNoise(hierarchies, outline);
    assertThat(
            List.of(
                range(Integer.MIN_VALUE, Integer.MAX_VALUE),
                on(Target.RETURN, "common.value.ArrayLenRange"),
                on(Target.RECEIVER, "common.value.StringVal", "UP"),
                on(INDEX, "checker.index.LTLengthOf", "A$1.this.items")))
        .allMatch(noise::covers);
    assertThat(List.of(range(0, Integer.MAX_VALUE), range(-128, 127))).noneMatch(noise::covers);
  }

  @Test
  void aTrustedClaimNeedsOurProof() {
    List<Claim> settled = List.of(purity(OPEN, "SideEffectFree"));
    List<Claim> found =
        List.of(
            purity(OPEN, "Pure"), new Claim(G, Target.METHOD, of("checker.mustcall.NotOwning")));
    assertThat(new WpiFilter(outline, hierarchies, settled, claim -> false).keep(found)).isEmpty();
    assertThat(
            new WpiFilter(outline, hierarchies, settled, claim -> claim.member().equals(OPEN))
                .keep(found))
        .containsExactly(purity(OPEN, "Deterministic"));
  }

  private static Claim purity(Member method, String name) {
    return new Claim(method, Target.METHOD, of("dataflow." + name));
  }
}
