package dev.stubsmith.checker.promise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs each checker on the folder of its name below {@code promise/}, where {@code // :: key} ends
 * each line that must draw a warning, and on {@code plain/}, where it must agree with the stock
 * one.
 */
class CheckersTest {
  private static final Path FIXTURES = Path.of("src/test/resources/promise").toAbsolutePath();
  private static final String MARK = "// :: ";

  @AutoClose private final Scratch scratch = new Scratch();

  @ParameterizedTest
  @ValueSource(strings = {"nullness", "index", "resourceleak"})
  void honoursTheAnnotationsAndOtherwiseEqualsTheStockChecker(String name) throws IOException {
    CheckerChoice checker = CheckerChoice.named(name);
    Compilation compilation = Compilation.of(read(name, "plain"), withLibrary(), scratch);

    CompletableFuture<List<Warning>> stock = start(checker.stockClass(), name, compilation);
    List<Warning> ours = start(checker.nativeClass(), name, compilation).join();

    assertThat(ours)
        .filteredOn(w -> !isPlain(w))
        .map(w -> w.file() + ":" + w.line() + " " + w.key())
        .containsExactlyInAnyOrderElementsOf(expectations(read(name)));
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
      String processor, String name, Compilation compilation) {
    List<Path> stubs = new ArrayList<>(List.of(FIXTURES.resolve("library.astub")));
    CheckerRun run = CheckerRun.of(processor, compilation);
    if (name.equals("nullness")) {
      stubs.addAll(
          List.of(FIXTURES.resolve("nullness.astub"), Path.of("sometimes-nullable.astub")));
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

  private SourceOptions withLibrary() throws IOException {
    Path classes =
        SourceCompiler.compile(read("library"), SourceOptions.DEFAULT, scratch.newFolder("lib"));
    // JUnit is among these, and the Nullness Checker bundles a stub for it.
    List<Path> testLibraries =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(Path::of)
            .toList();
    return SourceOptions.DEFAULT.plusClassPath(List.of(classes)).plusClassPath(testLibraries);
  }

  private static SourceSet read(String... folders) throws IOException {
    List<String> texts = new ArrayList<>();
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(FIXTURES.resolve(folder))) {
        for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
          texts.add(Files.readString(file));
        }
      }
    }
    return SourceSet.ofTexts(texts.toArray(String[]::new));
  }

  private static List<String> expectations(SourceSet sources) {
    List<String> expected = new ArrayList<>();
    for (SourceFile file : sources.files()) {
      List<String> lines = file.text().lines().toList();
      for (int i = 0; i < lines.size(); i++) {
        int mark = lines.get(i).indexOf(MARK);
        if (mark >= 0) {
          expected.add(
              file.name() + ":" + (i + 1) + " " + lines.get(i).substring(mark + MARK.length()));
        }
      }
    }
    return expected;
  }
}
