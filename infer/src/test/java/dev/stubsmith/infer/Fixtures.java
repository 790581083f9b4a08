package dev.stubsmith.infer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Progress;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Tests an analysis on the Java files in {@code src/test/resources/fixtures/KIND}, with those in
 * {@code fixtures/library} on the class path. A comment above a method says all that it must get:
 *
 * <pre>
 * // => &#64;WritesFields("count")
 * // stock => nothing
 * // open => nothing
 * </pre>
 *
 * <p>The method belongs to the class whose declaration came last before it.
 */
public final class Fixtures {
  private static final Path ROOT = Path.of("src/test/resources/fixtures");
  private static final Pattern EXPECTATION = Pattern.compile("\\s*// (\\w*) ?=> (.*)");
  private static final Pattern TYPE =
      Pattern.compile("^[\\w\\s]*\\b(?:class|interface|enum|record) (\\w+)");
  private static final Pattern METHOD = Pattern.compile("^[^@]*?(\\w+)\\(");

  private record Expectation(
      String file, String type, String method, String mode, String annotations) {
    boolean isAbout(Member member) {
      String name = member.isConstructor() ? type : member.name();
      return name.equals(method)
          && member.className().matches("(.*\\.)?" + file + "(.*\\$" + type + ")?")
          && member.className().endsWith(type);
    }
  }

  private Fixtures() {}

  /** One test for each expectation. */
  public static Stream<DynamicTest> tests(String kind, Path scratch) throws IOException {
    Path library = compile("library", SourceOptions.DEFAULT, scratch);
    Path classes = compile(kind, SourceOptions.DEFAULT.plusClassPath(List.of(library)), scratch);
    ClassLocations bytecode =
        new ClassLocations(List.of(classes), List.of(), List.of(library), null, 17);
    Map<String, AnalysisOptions> modes =
        Map.of(
            "",
            AnalysisOptions.DEFAULT,
            "stock",
            AnalysisOptions.DEFAULT.with(Dialect.STOCK),
            "open",
            AnalysisOptions.DEFAULT.with(World.OPEN));
    List<DynamicTest> tests = new ArrayList<>();
    expectations(ROOT.resolve(kind)).stream()
        .collect(Collectors.groupingBy(Expectation::mode))
        .forEach(
            (mode, expected) -> {
              try (Inference inference =
                  new Inference(bytecode, modes.get(mode), 2, Progress.SILENT)) {
                List<Fact> facts = inference.facts(List.of(kind));
                expected.forEach(one -> tests.add(test(one, inference, facts, kind)));
              }
            });
    return tests.stream();
  }

  private static DynamicTest test(
      Expectation expected, Inference inference, List<Fact> facts, String kind) {
    List<Member> members =
        inference.members().stream()
            .filter(member -> member.isMethod() && expected.isAbout(member))
            .toList();
    List<Fact> found =
        facts.stream().filter(fact -> members.contains(fact.claim().member())).toList();
    String actual =
        found.isEmpty()
            ? "nothing"
            : found.stream().map(Fixtures::describe).collect(Collectors.joining(", "));
    List<String> reasons =
        new ArrayList<>(found.stream().map(fact -> fact.reason().summary()).toList());
    members.forEach(
        member ->
            inference
                .obstacles(member, List.of(kind))
                .forEach(obstacle -> reasons.add(obstacle.reason().summary())));
    return DynamicTest.dynamicTest(
        expected.toString(),
        () -> {
          assertThat(members).as("members for %s", expected).hasSize(1);
          assertThat(actual)
              .as("%s %s %s", members, expected.mode(), reasons)
              .isEqualTo(expected.annotations());
        });
  }

  private static String describe(Fact fact) {
    Target target = fact.claim().target();
    return fact.claim().annotation()
        + (target.equals(Target.METHOD) ? "" : " on " + target.label())
        + (fact.isNew() ? "" : " (not new)");
  }

  private static Path compile(String folder, SourceOptions options, Path scratch) {
    SourceSet sources =
        SourceSet.read(List.of(new Input.Sources(ROOT.resolve(folder))), options, Progress.SILENT);
    return SourceCompiler.compile(sources, options, scratch.resolve(folder));
  }

  private static List<Expectation> expectations(Path folder) throws IOException {
    List<Expectation> all = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        read(file.getFileName().toString().replace(".java", ""), Files.readAllLines(file), all);
      }
    }
    assertThat(all).isNotEmpty();
    return all;
  }

  private static void read(String file, List<String> lines, List<Expectation> all) {
    String type = file;
    List<Matcher> waiting = new ArrayList<>();
    for (String line : lines) {
      Matcher expectation = EXPECTATION.matcher(line);
      Matcher declaration = TYPE.matcher(line);
      Matcher method = METHOD.matcher(line);
      if (expectation.matches()) {
        waiting.add(expectation);
      } else if (declaration.find()) {
        type = declaration.group(1);
      } else if (method.find()) {
        for (Matcher one : waiting) {
          all.add(new Expectation(file, type, method.group(1), one.group(1), one.group(2)));
        }
        waiting.clear();
      }
    }
  }
}
