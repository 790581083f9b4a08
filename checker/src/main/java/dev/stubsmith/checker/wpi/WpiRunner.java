package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.stubs.claim.Claim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Runs whole-program inference for several checkers side by side. Results go back into the next
 * round as the very stubs that the user will get, not as {@code .ajava} files: without the noise
 * the rounds are quicker and settle sooner, and the last one shows that the checker accepts the
 * stubs.
 */
public record WpiRunner(
    Compilation compilation, ClaimCodec codec, CheckerRunner runner, Scratch scratch) {
  /**
   * The outcome for each checker, in order.
   *
   * @param processors the checkers' classes, by the names to show
   * @param settled what people wrote and what we proved; WPI may only add to it
   */
  public Map<String, WpiResult> infer(
      Map<String, String> processors, Collection<Claim> settled, int maxRounds) {
    Map<String, WpiIteration> iterations = new LinkedHashMap<>();
    processors.keySet().forEach(name -> iterations.put(name, new WpiIteration(maxRounds)));
    try (AttributedSources sources = new AttributedSources(compilation);
        QualifierHierarchies hierarchies = new QualifierHierarchies(compilation.classPath())) {
      WpiFilter filter = new WpiFilter(sources, hierarchies, settled, codec::isProved);
      while (iterations.values().stream().anyMatch(each -> each.outcome().isEmpty())) {
        List<PendingRound> pendingRounds = new ArrayList<>();
        iterations.forEach(
            (name, each) -> {
              if (each.outcome().isEmpty()) {
                pendingRounds.add(
                    prepare(name, Objects.requireNonNull(processors.get(name)), each));
              }
            });
        List<CheckerResult> results =
            runner.execute(pendingRounds.stream().map(PendingRound::job).toList());
        for (int i = 0; i < pendingRounds.size(); i++) {
          conclude(pendingRounds.get(i), results.get(i), filter);
        }
      }
    } catch (IOException e) {
      throw InputException.cannot("read", "the class path", e);
    }
    Map<String, WpiResult> outcomes = new LinkedHashMap<>();
    iterations.forEach((name, each) -> outcomes.put(name, each.outcome().orElseThrow()));
    return outcomes;
  }

  private record PendingRound(WpiIteration iteration, CheckerRunner.Job job, Path output) {}

  private PendingRound prepare(String name, String processor, WpiIteration iteration) {
    Path output = scratch.newFolder("ajava");
    CheckerRun run =
        CheckerRun.of(processor, compilation).withStubs(List.of(codec.write(iteration.claims())));
    if (!iteration.infers()) {
      return new PendingRound(
          iteration, new CheckerRunner.Job(name + " with WPI's results", run), output);
    }
    run = run.withOptions("-Ainfer=ajava", "-AinferOutputDirectory=" + output);
    return new PendingRound(
        iteration, new CheckerRunner.Job(name + " WPI round " + iteration.number(), run), output);
  }

  private void conclude(PendingRound pending, CheckerResult result, WpiFilter filter) {
    WpiIteration iteration = pending.iteration();
    if (!result.crashes().isEmpty()) {
      iteration.crashed(result.crashes());
      return;
    }
    // Inference switches on purity checks, which a plain run does not make.
    List<Warning> warnings =
        result.warnings().stream().filter(warning -> !warning.key().startsWith("purity.")).toList();
    try {
      Set<Claim> found = filter.keep(claimsIn(pending.output()));
      iteration.finished(warnings.size(), filter.rejected(iteration.claims(), warnings), found);
    } catch (InputException unreadable) {
      String cause = "WPI wrote a file that cannot be read: " + unreadable.getMessage();
      iteration.crashed(List.of(new CheckerCrash("", 0, cause, cause)));
    }
    if (iteration.outcome().isPresent()) {
      result.stubProblems().forEach(runner.progress()::warn);
    }
  }

  /** Each subchecker writes an {@code .ajava} file of its own for each source. */
  private List<Claim> claimsIn(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".ajava"))
          .flatMap(file -> codec.read(file).stream())
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
  }
}
