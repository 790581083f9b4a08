package dev.stubsmith.core.pack;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.Workers;
import dev.stubsmith.core.fixtures.AnalyzedProgram;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.load.ClassStore;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.write.StubFolder;
import dev.stubsmith.stubs.write.StubTree;
import dev.stubsmith.testing.Mode;
import dev.stubsmith.testing.ReportedWarning;
import dev.stubsmith.testing.Topic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stubs every member of a library with every kind of declaration, and asks the real checker. */
class StubsInCheckerTest {
  private static final Annotation MARK =
      Annotation.of("org.checkerframework.dataflow.qual.SideEffectFree");
  private static final Topic TOPIC = Topic.named("declarations");

  @TempDir static Path folder;
  private static Path classes;
  private static StubTranslator declarations;
  private static List<Claim> claims;
  private static BuiltStubs stubbed;

  @BeforeAll
  static void stubEverything() {
    classes = SourceCompiler.compile(TOPIC.library(), SourceOptions.DEFAULT, folder);
    Program program;
    try (Workers workers = new Workers(1)) {
      program =
          new Program(
              List.of(ClassStore.open(classes, 17)),
              List.of(),
              List.of(),
              JdkImage.running(),
              workers);
    }
    List<MethodInfo> methods = new ArrayList<>(program.inputMethods());
    methods.addAll(program.find("java/io/PrintStream").methods("println"));
    methods.addAll(
        program.find("java/io/BufferedReader").methods("readLine").stream()
            .filter(method -> method.descriptor().startsWith("()"))
            .toList());
    claims =
        new ArrayList<>(
            methods.stream()
                .map(method -> new Claim(method.member(), Target.METHOD, MARK))
                .toList());
    declarations = new StubTranslator(program, new Contracts(program, List.of()), new Workers(2));
    stubbed = declarations.stubsFor(claims);
    stubbed.skipped().forEach(skipped -> claims.remove(skipped.claim()));
    new StubFolder(stubs()).replace(stubbed.tree());
  }

  private static Path stubs() {
    return folder.resolve("stubs");
  }

  @Test
  void readingTheStubsBackGivesTheSameModelAndClaims() {
    StubContents contents = declarations.read(stubs());
    assertThat(contents.claims()).containsExactlyInAnyOrderElementsOf(claims);
    assertThat(contents.unmatched()).isEmpty();
    assertThat(contents.warnings()).isEmpty();
    assertThat(declarations.reader().read(stubs().resolve(StubTree.PROJECT)))
        .flatExtracting(StubFile::classes)
        .containsExactlyInAnyOrderElementsOf(stubbed.tree().project());
    assertThat(stubbed.skipped())
        .extracting(BuiltStubs.OmittedClaim::reason)
        .allMatch(reason -> reason.matches(".*(anonymous|made the member up|annotation type).*"));
  }

  @Test
  void theCheckerReadsThemForClassFiles() {
    check(
        TOPIC.sources(),
        SourceOptions.DEFAULT.plusClassPath(List.of(classes)),
        run -> run.withOptions("-Astubs=" + stubs()));
  }

  @Test
  void theCheckerReadsThemForSources() {
    check(
        new SourceSet(
            Stream.concat(TOPIC.sources().files().stream(), TOPIC.library().files().stream())
                .toList()),
        SourceOptions.DEFAULT,
        run -> run.withStubs(List.of(stubs())));
  }

  @Test
  void forgettingToMergeWithSourcesDoesNotCrashTheChecker() {
    CheckerResult result =
        run(TOPIC.library(), SourceOptions.DEFAULT, run -> run.withOptions("-Astubs=" + stubs()));
    assertThat(result.crashes()).isEmpty();
    assertThat(result.stubProblems()).isEmpty();
  }

  private static void check(
      SourceSet sources, SourceOptions options, UnaryOperator<CheckerRun> withStubs) {
    CheckerResult result = run(sources, options, withStubs);
    assertThat(result.crashes()).isEmpty();
    assertThat(result.stubProblems()).isEmpty();
    List<ReportedWarning> inClient =
        result.warnings().stream()
            .filter(warning -> warning.file().equals("Client.java"))
            .map(AnalyzedProgram::reported)
            .toList();
    assertThat(TOPIC.warnings().mismatchesAfter(Mode.DEFAULT, inClient)).isEmpty();
  }

  private static CheckerResult run(
      SourceSet sources, SourceOptions options, UnaryOperator<CheckerRun> withStubs) {
    try (Scratch scratch = new Scratch()) {
      Compilation compilation = Compilation.of(sources, options, scratch);
      return withStubs
          .apply(CheckerRun.of(CheckerChoice.NULLNESS.stockClass(), compilation))
          .execute();
    }
  }
}
