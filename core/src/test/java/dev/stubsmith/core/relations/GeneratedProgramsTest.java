package dev.stubsmith.core.relations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.core.fixtures.AnalyzedProgram;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs random programs against what was inferred and accepted. For more, set the two properties.
 */
class GeneratedProgramsTest {
  private static final long SEED = Long.getLong("relations.seed", 20260101);
  private static final int PROGRAMS = Integer.getInteger("relations.programs", 60);

  /** The checker is slow, so it sees only some of them. */
  private static final int CHECKED_SHARE = 6;

  @TempDir Path folder;

  @Test
  void noInferredRelationIsFalse() throws Exception {
    Map<String, String> programs = generate(PROGRAMS);
    List<Claim> claims;
    try (AnalyzedProgram analyzed = AnalyzedProgram.ofTexts(programs.values())) {
      claims =
          new ArrayList<>(
              analyzed.inference().facts(List.of("relations")).stream().map(Fact::claim).toList());
    }
    int inferred = claims.size();
    Member entry = new Member("P0", "run", "([III)I");
    claims.add(
        new Claim(entry, Target.parameter(2), Annotation.of(IndexQualifier.INDEX + "NonNegative")));

    Set<String> events = Probes.run(programs, claims, folder);

    assertThat(
            IntStream.range(0, claims.size())
                .filter(n -> events.contains("false " + n))
                .mapToObj(claims::get))
        .as("only the planted claim")
        .containsExactly(claims.get(inferred));
    assertThat(events.stream().filter(event -> event.startsWith("held ")).count())
        .isGreaterThan(PROGRAMS);
  }

  @Test
  void noAcceptedAccessIsOutOfBounds() throws Exception {
    Map<String, String> programs = generate(PROGRAMS / CHECKED_SHARE);
    Set<String> warned;
    try (AnalyzedProgram analyzed = AnalyzedProgram.ofTexts(programs.values())) {
      warned =
          analyzed
              .warnings(CheckerChoice.INDEX.nativeClass(), List.of("writes", "throws", "relations"))
              .stream()
              .filter(warning -> warning.key().startsWith("array.access"))
              .map(warning -> "out " + warning.file() + ":" + warning.line())
              .collect(Collectors.toSet());
    }

    Set<String> failed = Probes.run(programs, List.of(), folder);

    assertThat(failed).isNotEmpty().isSubsetOf(warned);
    long accesses =
        programs.values().stream()
            .flatMap(String::lines)
            .filter(line -> line.endsWith("] = 1;"))
            .count();
    assertThat(warned.size()).as("some accesses are accepted").isLessThan((int) accesses);
  }

  private static Map<String, String> generate(int count) {
    Random random = new Random(SEED);
    Map<String, String> programs = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      programs.put("P" + i, ProgramGenerator.generate("P" + i, random));
    }
    return programs;
  }
}
