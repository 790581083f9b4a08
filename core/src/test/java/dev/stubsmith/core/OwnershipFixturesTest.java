package dev.stubsmith.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.infer.ClassLocations;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.write.StubFolder;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Each file in {@code resources/ownership} carries exactly the annotations that should be inferred
 * once they are stripped, and marks with {@code // warns} the lines that should then still warn.
 */
class OwnershipFixturesTest {
  private static final List<String> KINDS = List.of("ownership");
  private static final Pattern ANNOTATION =
      Pattern.compile("@(NotOwning|Owning|\\w*MustCall\\w*|Ensures\\w+)(\\([^)]*\\))?");

  private static final Scratch SCRATCH = new Scratch();
  private static final List<String> annotatedTexts = new ArrayList<>();
  private static final List<String> strippedTexts = new ArrayList<>();
  private static final List<String> markedLines = new ArrayList<>();
  private static final List<Claim> expected = new ArrayList<>();
  private static Inference stripped;
  private static Inference annotated;

  @BeforeAll
  static void infer() throws IOException, URISyntaxException {
    Path folder = Path.of(OwnershipFixturesTest.class.getResource("/ownership").toURI());
    Path asStubs = SCRATCH.newFolder("expected");
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        String text = Files.readString(file);
        annotatedTexts.add(text);
        strippedTexts.add(ANNOTATION.matcher(text).replaceAll(""));
        Files.writeString(asStubs.resolve(file.getFileName() + ".astub"), text);
        List<String> lines = text.lines().toList();
        IntStream.range(0, lines.size())
            .filter(line -> lines.get(line).endsWith("// warns"))
            .forEach(line -> markedLines.add(file.getFileName() + ":" + (line + 1)));
      }
    }
    stripped = open(strippedTexts);
    annotated = open(annotatedTexts);
    stripped.declarations().read(asStubs).claims().stream()
        .filter(claim -> claim.annotation().type().startsWith("org.checkerframework"))
        .forEach(expected::add);
  }

  private static Inference open(List<String> texts) {
    Path classes =
        SourceCompiler.compile(SCRATCH.newFolder("classes"), texts.toArray(String[]::new));
    return new Inference(ClassLocations.of(classes), AnalysisOptions.DEFAULT, 2, Progress.SILENT);
  }

  @AfterAll
  static void close() {
    stripped.close();
    annotated.close();
    SCRATCH.close();
  }

  @Test
  void infersJustWhatTheFixturesCarry() {
    assertThat(proposedForInputs(stripped))
        .filteredOn(claim -> !claim.annotation().simpleName().equals("MustCall"))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void annotatesTheLibraryMethodsThatResourcesPassThrough() {
    assertThat(stripped.facts(KINDS))
        .filteredOn(fact -> !stripped.isInput(fact.claim().member()))
        .map(fact -> fact.claim().toString())
        .containsExactlyInAnyOrder(
            "@MustCallAlias on java.io.FilterWriter#<init>(Writer)",
            "@MustCallAlias on parameter 1 of java.io.FilterWriter#<init>(Writer)",
            "@NotOwning on java.util.Map#get(Object)",
            "@MustCallAlias on java.util.Objects#requireNonNull(Object)",
            "@MustCallAlias on parameter 1 of java.util.Objects#requireNonNull(Object)");
  }

  @Test
  void findsTheSameFactsOnceTheyAreInTheSource() {
    assertThat(annotated.facts(KINDS))
        .map(Fact::claim)
        .isEqualTo(stripped.facts(KINDS).stream().map(Fact::claim).toList());
    assertThat(proposedForInputs(annotated)).isEmpty();
  }

  @Test
  void upholdsEveryFactAndHasAllThatItNeeds() {
    List<Fact> facts = stripped.facts(KINDS);
    List<Claim> claims = facts.stream().map(Fact::claim).toList();
    assertThat(facts)
        .allSatisfy(
            fact -> {
              assertThat(claims).containsAll(fact.needs());
              assertThat(annotated.judge(fact.claim(), KINDS).map(Verdict::outcome))
                  .contains(Verdict.VerdictKind.HOLDS);
            });
  }

  @Test
  void leavesTheStockCheckerOnlyTheMarkedWarningsWithStubs() {
    Path stubs = SCRATCH.newFolder("stubs");
    new StubFolder(stubs)
        .replace(stripped.declarations().stubsForFacts(stripped.facts(KINDS)).tree());

    assertThat(warnings(strippedTexts, stubs)).containsExactlyInAnyOrderElementsOf(markedLines);
  }

  private static List<String> warnings(List<String> texts, Path stubs) {
    Compilation compilation = Compilation.ofTexts(SCRATCH, texts.toArray(String[]::new));
    CheckerResult result =
        CheckerRun.of(CheckerChoice.RESOURCE_LEAK.stockClass(), compilation)
            .withStubs(List.of(stubs))
            .execute();
    assertThat(result.crashes()).isEmpty();
    assertThat(result.stubProblems()).isEmpty();
    assertThat(result.warnings())
        .allSatisfy(warning -> assertThat(warning.key()).isEqualTo("required.method.not.called"));
    return result.warnings().stream().map(OwnershipFixturesTest::position).toList();
  }

  private static String position(Warning warning) {
    return Path.of(warning.file()).getFileName() + ":" + warning.line();
  }

  private static List<Claim> proposedForInputs(Inference inference) {
    return inference.facts(KINDS).stream()
        .filter(fact -> fact.isNew() && inference.isInput(fact.claim().member()))
        .map(Fact::claim)
        .toList();
  }
}
