package dev.stubsmith.core.infer;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.pack.PackWriter;
import dev.stubsmith.core.wpi.WpiNotes;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.write.StubFolder;
import dev.stubsmith.stubs.write.StubJar;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code infer} command: writes the inferred annotations as stubs, and optionally as JSON. */
public final class InferJob {
  private InferJob() {}

  /**
   * Replaces the stubs in {@code output}, a folder or a jar.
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
    boolean toJar = StubJar.isJarName(output);
    List<Fact> chosen =
        toJar
            ? PackWriter.select(workspace, facts)
            : workspace.select(facts, /* forClients= */ false);
    Set<Claim> leftOut =
        workspace.settings().options().checkers().isEmpty() ? Set.of() : leftOut(facts, chosen);
    warnOfProposals(workspace, facts, toJar);
    BuiltStubs built = inference.declarations().stubsForFacts(chosen);
    StubTree tree = WpiNotes.addTo(built, chosen);
    if (toJar) {
      PackWriter.write(workspace, tree, output);
    } else {
      StubFolder folder = new StubFolder(output);
      // Making the ledger takes as long as writing the stubs, but it is saved only after them.
      String ledger =
          inference
              .workers()
              .alongside(() -> folder.replace(tree), () -> Ledger.textFor(tree, workspace, facts));
      AtomicFiles.write(output.resolve(Ledger.FILE_NAME), ledger);
    }
    if (json != null) {
      AtomicFiles.write(
          json,
          FactsJson.of(
              facts.stream().filter(fact -> inference.isInput(fact.claim().member())).toList(),
              leftOut));
    }
    return new InferSummary(workspace, chosen, built).describe(output, toJar ? 0 : leftOut.size());
  }

  private static Set<Claim> leftOut(List<Fact> facts, List<Fact> chosen) {
    Set<Claim> leftOut = new HashSet<>(Fact.needsOfNew(facts).keySet());
    chosen.forEach(fact -> leftOut.remove(fact.claim()));
    return leftOut;
  }

  private static void warnOfProposals(Workspace workspace, List<Fact> facts, boolean toJar) {
    if (facts.stream().noneMatch(Fact::isProposal)) {
      return;
    }
    if (toJar) {
      workspace
          .progress()
          .warn("a jar holds only proved annotations; write to a folder for the proposals");
    } else if (workspace.hasClassFileInputs()) {
      workspace
          .progress()
          .warn(
              "the proposals are not proved, and are safe only while the sources of these classes are being checked; do not use them as stubs for a library");
    }
  }
}
