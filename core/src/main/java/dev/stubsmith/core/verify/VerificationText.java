package dev.stubsmith.core.verify;

import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Plural;
import java.util.List;
import java.util.Locale;

/** The text output of {@code verify}: the counts, and each warning that was added or removed. */
final class VerificationText {
  private final StringBuilder text = new StringBuilder();

  private VerificationText() {}

  static String of(Verification verification) {
    VerificationText report = new VerificationText();
    for (WarningComparison comparison : verification.comparisons()) {
      report.add(comparison);
      verification
          .needlessFor(comparison.checker())
          .forEach(each -> report.line("  needless " + each));
      report.addExposed(verification.exposedBy(comparison.checker()));
    }
    Verification.PruningResult pruning = verification.pruning();
    if (pruning != null) {
      report.line(
          "Kept "
              + pruning.kept()
              + " of "
              + Plural.of(pruning.total(), "annotation")
              + " in "
              + pruning.folder());
    }
    return report.text.toString();
  }

  private void add(WarningComparison comparison) {
    List<Warning> removed = comparison.removed();
    List<Warning> added = comparison.added();
    line(
        String.format(
            Locale.ROOT,
            "%s: %s before, %d after (%d removed, %d added)",
            comparison.checker().name(),
            Plural.of(comparison.before().size(), "warning"),
            comparison.after().size(),
            removed.size(),
            added.size()));
    removed.forEach(warning -> line("  removed  " + warning));
    added.forEach(warning -> line("  added    " + warning));
    comparison.stubProblems().forEach(problem -> line("  stub problem: " + problem));
    comparison.crashesBefore().forEach(crash -> line("  crashed without stubs: " + crash));
    comparison.crashesAfter().forEach(crash -> line("  crashed with stubs: " + crash));
    if (!comparison.crashesBefore().isEmpty() || !comparison.crashesAfter().isEmpty()) {
      line("  What the checker did not finish counts as unchanged.");
    }
  }

  private void addExposed(List<Verification.Exposed> exposed) {
    if (!exposed.isEmpty()) {
      line("  Dropped annotations would have exposed these, which may be real bugs:");
    }
    for (Verification.Exposed each : exposed) {
      line("  exposed  " + each.warning());
      each.causes().forEach(cause -> line("             by " + cause));
    }
  }

  private void line(String line) {
    // Messages quote the user's code, which must not steer the terminal.
    text.append(line.replaceAll("\\p{Cc}", "?")).append('\n');
  }
}
