package dev.stubsmith.core.relations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * In {@code resources/relations}, the annotations in comments are exactly those to be inferred, and
 * {@code // warns} marks the lines that must still draw a warning once they are.
 */
class RelationsFixturesTest {
  private static final Map<String, String> TEXTS = new TreeMap<>();
  private static Checked bare;
  private static Checked annotated;

  @BeforeAll
  static void compile() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/relations"))) {
      for (Path file : files.toList()) {
        TEXTS.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    bare = new Checked(List.copyOf(TEXTS.values()));
    annotated =
        new Checked(
            TEXTS.values().stream().map(text -> text.replaceAll("/\\*(@.*?)\\*/", "$1")).toList());
  }

  @AfterAll
  static void close() {
    bare.close();
    annotated.close();
  }

  @Test
  void proposesJustTheAnnotationsInComments() {
    List<Claim> written = claims(bare.facts().stream().filter(fact -> !fact.isNew()));
    List<Claim> expected =
        claims(
            annotated.facts().stream()
                .filter(fact -> !fact.isNew() && !written.contains(fact.claim())));

    assertThat(claims(bare.facts().stream().filter(Fact::isNew)))
        .containsExactlyInAnyOrderElementsOf(expected);
    long inComments =
        TEXTS.values().stream()
            .flatMap(text -> Pattern.compile("/\\*@.*?\\*/").matcher(text).results())
            .mapToLong(comment -> comment.group().chars().filter(c -> c == '@').count())
            .sum();
    assertThat(expected).hasSize((int) inComments);
  }

  @Test
  void findsNothingNewOnceTheyAreInTheSource() {
    assertThat(annotated.facts()).noneMatch(Fact::isNew);
  }

  @Test
  void upholdsEachFactAndNamesWhatItNeeds() {
    List<Claim> all = claims(bare.inference.facts(Inference.kinds()).stream());
    for (Fact fact : bare.facts()) {
      assertThat(all).containsAll(fact.needs());
      assertThat(bare.inference.judge(fact.claim(), Checked.RELATIONS).map(Verdict::outcome))
          .contains(Verdict.VerdictKind.HOLDS);
    }
    assertThat(bare.facts())
        .filteredOn(fact -> fact.claim().member().name().equals("span"))
        .flatMap(Fact::needs)
        .map(claim -> claim.member().name() + " " + claim.annotation().simpleName())
        .containsExactlyInAnyOrder(
            "passesOn LessThan", "refuse ThrowsException", "insist AssertMethod");
  }

  @Test
  void leavesTheCheckerOnlyTheMarkedWarnings() {
    List<String> marked = new ArrayList<>();
    TEXTS.forEach(
        (name, text) -> {
          List<String> lines = text.lines().toList();
          IntStream.range(0, lines.size())
              .filter(i -> lines.get(i).endsWith("// warns"))
              .forEach(i -> marked.add(name + ":" + (i + 1)));
        });

    List<Warning> warnings = bare.warnings();

    assertThat(warnings.stream().map(warning -> warning.file() + ":" + warning.line()).distinct())
        .as("%s", warnings)
        .containsExactlyInAnyOrderElementsOf(marked);
  }

  private static List<Claim> claims(Stream<Fact> facts) {
    return facts.map(Fact::claim).toList();
  }
}
