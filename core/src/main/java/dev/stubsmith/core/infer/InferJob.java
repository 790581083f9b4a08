package dev.stubsmith.core.infer;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.Stubbed;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Infers annotations and writes them as stubs. */
public final class InferJob {
  private InferJob() {}

  /**
   * Replaces the stubs in {@code output}.
   *
   * @param json where to list the facts about the inputs, if anywhere
   * @return a summary for people
   */
  public static String run(Workspace workspace, Path output, @Nullable Path json) {
    return write(workspace, workspace.facts(), output, json);
  }

  /** As {@link #run}, for facts that a later stage has added to. */
  public static String write(
      Workspace workspace, List<Fact> facts, Path output, @Nullable Path json) {
    Inference inference = workspace.inference();
    workspace.progress().step("writing stubs");
    Stubbed stubbed = inference.declarations().stubsForFacts(facts);
    StubFolder folder = new StubFolder(output);
    folder.replace(stubbed.tree());
    if (json != null) {
      AtomicFiles.write(
          json,
          FactsJson.of(
              facts.stream().filter(fact -> inference.isInput(fact.claim().member())).toList()));
    }
    return new InferSummary(workspace, facts, stubbed).describe(folder);
  }
}
