import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Progress;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.stubs.claim.Claim;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares what {@code --for CHECKER} selects with all the facts of the same run. No command writes
 * the latter, which is why this uses Stubsmith's classes. Arguments: CHECKER SOURCES JAR...
 *
 * <p>It prints the proved annotations in all and those selected, the proposals, and the warnings
 * with all and with those selected. Each warning that differs goes to standard error.
 */
final class Narrowing {
  public static void main(String[] arguments) {
    CheckerChoice checker = CheckerChoice.named(arguments[0]);
    List<Path> classPath = Stream.of(arguments).skip(2).map(Path::of).toList();
    Settings plain =
        Settings.of(
            ProgramInputs.of(
                List.of(Input.of(arguments[1])), SourceOptions.DEFAULT.plusClassPath(classPath)));
    Settings settings = plain.withOptions(plain.options().forCheckers(List.of(checker.name())));
    try (Workspace workspace = new Workspace(settings, Progress.SILENT)) {
      List<Fact> all = stubbable(workspace, workspace.facts());
      List<Fact> selected = stubbable(workspace, workspace.selectedFacts());
      List<Warning> withAll = check(workspace, checker, all);
      List<Warning> withSelected = check(workspace, checker, selected);
      report("only with all", withAll, withSelected);
      report("only with the selected", withSelected, withAll);
      long proposals = selected.stream().filter(Fact::isProposal).count();
      System.out.printf(
          "%d %d %d %d %d%n",
          all.stream().filter(fact -> !fact.isProposal()).count(),
          selected.size() - proposals,
          proposals,
          withAll.size(),
          withSelected.size());
    }
  }

  private static List<Fact> stubbable(Workspace workspace, List<Fact> facts) {
    Set<Claim> skipped =
        workspace.inference().declarations().stubsForFacts(facts).skipped().stream()
            .map(BuiltStubs.OmittedClaim::claim)
            .collect(Collectors.toSet());
    return facts.stream().filter(fact -> fact.isNew() && !skipped.contains(fact.claim())).toList();
  }

  private static List<Warning> check(Workspace workspace, CheckerChoice checker, List<Fact> facts) {
    Path stubs = workspace.writeTemporary(workspace.inference().declarations().stubsForFacts(facts));
    CheckerResult result =
        CheckerRun.of(checker.nativeClass(), workspace.compilation())
            .withStubs(List.of(stubs))
            .execute();
    if (!result.crashes().isEmpty() || !result.stubProblems().isEmpty()) {
      throw new IllegalStateException(result.crashes() + " " + result.stubProblems());
    }
    return result.warnings();
  }

  private static void report(String label, List<Warning> warnings, List<Warning> others) {
    Set<String> known = others.stream().map(Narrowing::identity).collect(Collectors.toSet());
    warnings.stream()
        .filter(warning -> !known.contains(identity(warning)))
        .forEach(warning -> System.err.println(label + ": " + warning));
  }

  private static String identity(Warning warning) {
    return warning.file() + " " + warning.offset() + " " + warning.key();
  }
}
