package dev.stubsmith.core.drift.update;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.core.baseline.LedgerFile;
import dev.stubsmith.core.drift.compare.Difference;
import dev.stubsmith.core.drift.compare.Promise;
import dev.stubsmith.core.report.FailOn;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.read.StubFile;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Implements {@code check --update}: removes from the stubs the annotations that no longer hold,
 * and adds those that hold instead.
 */
public final class BaselineUpdater {
  private final Workspace workspace;
  private final Baseline baseline;
  private final Ledger ledger;
  private final StubDraft draft;
  private final Set<AnnotationKey> before;

  public BaselineUpdater(
      Workspace workspace, Baseline baseline, List<StubFile> files, Ledger ledger) {
    this.workspace = workspace;
    this.baseline = baseline;
    this.ledger = ledger;
    draft = new StubDraft(files, workspace.inference().declarations().reader());
    before = draft.keys();
  }

  /** Changes the draft; nothing is written until {@link #save}. */
  public void accept(List<Difference> differences, FailOn failOn) {
    DraftEraser eraser = new DraftEraser(draft, ledger);
    Set<Claim> replacements = new HashSet<>();
    Map<Claim, Difference.Better> open = new TreeMap<>();
    for (Difference difference : differences) {
      if (difference instanceof Difference.Gone gone) {
        eraser.erase(gone.entry());
      } else if (difference instanceof Difference.Failed failed
          && (failed.isBroken() || failed.isProposal())) {
        if (eraser.erase(failed.promise())) {
          failed.instead().forEach(fact -> replacements.add(fact.claim()));
        }
      } else if (difference instanceof Difference.Better better && mayBeWritten(better)) {
        open.put(better.fact().claim(), better);
      }
    }
    // A failed promise that stays, being waived or only unproved, keeps its place.
    open.values().removeIf(b -> b.replacesFailed() && !replacements.contains(b.fact().claim()));
    List<Difference.Better> chosen = choose(open, failOn);
    chosen.forEach(better -> better.outdone().forEach(eraser::erase));
    eraser.apply();
    List<Fact> facts = chosen.stream().map(Difference.Better::fact).toList();
    new DraftInserter(draft, baseline, facts)
        .apply(workspace.inference().declarations().stubsForFacts(facts).tree());
    eraser.tidy();
  }

  /** A hand-written annotation that holds is never replaced, however weak. */
  private static boolean mayBeWritten(Difference.Better better) {
    return better.fact().isNew() && better.outdone().stream().allMatch(Promise::isOurEntry);
  }

  /** The facts to write, with those that they need. A pruned set stays pruned unless asked. */
  private List<Difference.Better> choose(Map<Claim, Difference.Better> open, FailOn failOn) {
    Set<AnnotationKey> pruned = ledger.prunedFrom(before);
    Deque<Claim> wanted = new ArrayDeque<>();
    open.forEach(
        (claim, better) -> {
          boolean isNew = ledger.run().complete() && !pruned.contains(AnnotationKey.byName(claim));
          if (failOn == FailOn.ANY
              || isNew
              || better.replacesFailed()
              || !better.outdone().isEmpty()) {
            wanted.add(claim);
          }
        });
    List<Difference.Better> chosen = new ArrayList<>();
    while (!wanted.isEmpty()) {
      Difference.Better better = open.remove(wanted.remove());
      if (better != null) {
        chosen.add(better);
        wanted.addAll(better.fact().needs());
      }
    }
    return chosen;
  }

  /** Writes the stubs and the ledger, and returns the stub files that changed. */
  public List<Path> save() {
    List<Path> changed = draft.save();
    if (!changed.isEmpty()) {
      baseline.ledgerFile().ifPresent(file -> LedgerFile.write(file, ledger()));
    }
    return changed;
  }

  public List<StubFile> files() {
    return draft.files();
  }

  public Ledger ledger() {
    return ledger.after(before, draft.keys(), workspace.facts());
  }
}
