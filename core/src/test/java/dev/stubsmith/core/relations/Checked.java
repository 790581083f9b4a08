package dev.stubsmith.core.relations;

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
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Path;
import java.util.List;

/** Some source files, compiled and open for inference. */
final class Checked implements AutoCloseable {
  static final List<String> RELATIONS = List.of("relations");

  private final Scratch scratch = new Scratch();
  private final String[] texts;
  final Inference inference;

  Checked(List<String> texts) {
    this.texts = texts.toArray(String[]::new);
    Path classes = SourceCompiler.compile(scratch.newFolder("classes"), this.texts);
    inference =
        new Inference(ClassLocations.of(classes), AnalysisOptions.DEFAULT, 2, Progress.SILENT);
  }

  List<Fact> facts() {
    return inference.facts(RELATIONS);
  }

  /** What Stubsmith's Index checker says, given all that is inferred. */
  List<Warning> warnings() {
    Path stubs = scratch.newFolder("stubs");
    List<Fact> facts = inference.facts(List.of("writes", "throws", "relations"));
    new StubFolder(stubs).replace(inference.declarations().stubsForFacts(facts).tree());
    CheckerResult result =
        CheckerRun.of(CheckerChoice.INDEX.nativeClass(), Compilation.ofTexts(scratch, texts))
            .withStubs(List.of(stubs))
            .execute();
    assertThat(result.crashes()).isEmpty();
    assertThat(result.stubProblems()).isEmpty();
    return result.warnings();
  }

  @Override
  public void close() {
    inference.close();
    scratch.close();
  }
}
