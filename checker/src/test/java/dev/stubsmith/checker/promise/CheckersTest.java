package dev.stubsmith.checker.promise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.testing.Mode;
import dev.stubsmith.testing.ReportedWarning;
import dev.stubsmith.testing.Topic;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs each of Stubsmith's checkers on fixtures whose annotations are already written, and on the
 * topic {@code plain}, where it must agree with the stock one.
 */
class CheckersTest {
  @AutoClose private final Scratch scratch = new Scratch();

  @ParameterizedTest
  @CsvSource({"nullness, nullness", "index, index", "resourceleak, resourceleak"})
  void honoursTheAnnotationsAndOtherwiseEqualsTheStockChecker(String topicName, String name) {
    CheckerChoice checker = CheckerChoice.named(name);
    Topic topic = Topic.named(topicName, "plain");
    Compilation compilation = Compilation.of(topic.sources(), withLibrary(topic), scratch);

    CompletableFuture<List<Warning>> stock =
        start(checker.stockClass(), checker, topic, compilation);
    List<Warning> ours = start(checker.nativeClass(), checker, topic, compilation).join();

    List<ReportedWarning> reported =
        ours.stream()
            .filter(w -> !isPlain(w))
            .map(w -> new ReportedWarning(w.file(), w.line(), w.key(), w.message()))
            .toList();
    assertThat(topic.warnings().mismatchesAfter(Mode.DEFAULT, reported)).isEmpty();
    assertThat(ours)
        .filteredOn(CheckersTest::isPlain)
        .isNotEmpty()
        // Further lines print an annotation's elements in the order of their identity hashes.
        .map(Warning::toString)
        .isEqualTo(
            stock.join().stream().filter(CheckersTest::isPlain).map(Warning::toString).toList());
  }

  private static boolean isPlain(Warning warning) {
    return warning.file().equals("Plain.java");
  }

  private static CompletableFuture<List<Warning>> start(
      String processor, CheckerChoice checker, Topic topic, Compilation compilation) {
    List<Path> stubs = new ArrayList<>(topic.stubs());
    CheckerRun run = CheckerRun.of(processor, compilation);
    if (checker.equals(CheckerChoice.NULLNESS)) {
      stubs.add(Path.of("sometimes-nullable.astub"));
      run = run.withOptions("-Alint=redundantNullComparison", "-ANullnessChecker_skipUses=Hidden");
    }
    return CompletableFuture.supplyAsync(run.withStubs(stubs)::execute)
        .thenApply(
            result -> {
              assertThat(result.crashes()).isEmpty();
              assertThat(result.stubProblems()).isEmpty();
              return result.warnings();
            });
  }

  private SourceOptions withLibrary(Topic topic) {
    // JUnit is among these, and the Nullness Checker bundles a stub for it.
    List<Path> testLibraries =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(Path::of)
            .toList();
    return topic.compileLibrary(scratch).plusClassPath(testLibraries);
  }
}
