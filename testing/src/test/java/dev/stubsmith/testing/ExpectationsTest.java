package dev.stubsmith.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.testing.ExpectedAnnotations.Comparison;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fixture's comments must be able to fail a test. */
class ExpectationsTest {
  private final ExpectedWarnings warnings =
      new ExpectedWarnings(
          SourceSet.ofTexts(
              """
              class A {
                int a; // warns key
                int b; // removed; stock warns
                int c; // fails: a remark
                String d = "// warns";
              }
              """));

  private static List<ReportedWarning> on(int... lines) {
    return IntStream.of(lines)
        .mapToObj(line -> new ReportedWarning("A.java", line, "key", "text"))
        .toList();
  }

  @Test
  void acceptsTheMarkedWarningsOfEachMode() {
    assertThat(warnings.mismatchesBefore(on(3, 4))).isEmpty();
    assertThat(warnings.mismatchesAfter(Mode.DEFAULT, on(2, 4))).isEmpty();
    assertThat(warnings.mismatchesAfter(Mode.of("stock open"), on(2, 3, 4, 4))).isEmpty();
  }

  @Test
  void reportsMissingAndSurplusWarnings() {
    assertThat(warnings.mismatchesBefore(on(2)))
        .containsExactly(
            "A.java:3: expected a warning, found []", "A.java:4: expected a warning, found []");
    assertThat(warnings.mismatchesAfter(Mode.of("open"), on(2, 2, 3, 5)))
        .containsExactly(
            "A.java:2: expected [key], found [key: text, key: text]",
            "A.java:3: expected no warning, found [key: text]",
            "A.java:4: expected a warning, found []",
            "A.java:5: expected no warning, found [key: text]");
  }

  @Test
  void tellsOverloadsParametersAndModesApart() {
    ExpectedAnnotations annotations =
        new ExpectedAnnotations(
            SourceSet.ofTexts(
                """
                class A {
                  // stock => nothing
                  void m() {}
                  void m(int i, int /* => @X @Y("@Z)") */ [] j) {}
                }
                """));
    List<Member> members = List.of(new Member("A", "m", "()V"), new Member("A", "m", "(I[I)V"));
    List<Claim> claims =
        List.of(new Claim(members.get(1), Target.parameter(1), Annotation.of("X")));

    assertThat(annotations.compare(Mode.DEFAULT, members, claims, List.of()))
        .containsExactly(
            new Comparison(
                "A.java:4",
                members.get(1),
                List.of("parameter 2: @X", "parameter 2: @Y(\"@Z)\")"),
                List.of("parameter 1: @X")));
    assertThat(annotations.compare(Mode.of("stock"), members, claims, List.of()))
        .containsExactly(new Comparison("A.java:2", members.get(0), List.of(), List.of()));
    assertThat(annotations.writtenIn().files().get(0).text()).contains("int @X @Y(\"@Z)\")  [] j");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/* => X */ int a;",
        "void m() { /* => @X */ int local; } int a;",
        "int a; // => @X",
        "int a; // warns a, b",
        "int a; // fails; open removed"
      })
  void rejectsAMalformedComment(String member) {
    SourceSet sources = SourceSet.ofTexts("class A {\n" + member + "\n}");
    Topic topic = new Topic(sources, new SourceSet(List.of()), List.of());
    assertThatThrownBy(member.contains("=>") ? topic::annotations : topic::warnings)
        .hasMessageStartingWith("A.java:2: ");
  }

  @Test
  void rejectsAMissingTopic() {
    assertThatThrownBy(() -> Topic.named("absent")).hasMessageContaining("no fixtures");
  }
}
