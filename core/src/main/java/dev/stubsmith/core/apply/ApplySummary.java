package dev.stubsmith.core.apply;

import dev.stubsmith.common.Plural;
import dev.stubsmith.rewrite.RewriteResult;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.stubs.claim.Claim;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The text summary of {@code apply}: what was added, what was skipped, and the dependencies that
 * the build now needs.
 */
final class ApplySummary {
  private final StringBuilder text = new StringBuilder();

  private ApplySummary() {}

  static String of(
      RewriteResult rewrite,
      boolean written,
      boolean changesFiles,
      int aboutLibraries,
      BuildNeeds needs) {
    ApplySummary summary = new ApplySummary();
    summary.skipped(rewrite.skipped());
    if (rewrite.changes().isEmpty()) {
      summary.line(changesFiles ? "No annotation to add." : "Nothing to add; no file was changed.");
    } else {
      summary.added(rewrite, written);
    }
    if (aboutLibraries > 0 && !rewrite.changes().isEmpty()) {
      summary.line(
          "Only stubs can hold the "
              + Plural.of(aboutLibraries, "annotation")
              + " on libraries: give the checker the libraries folder that infer writes, with -Astubs.");
    }
    needs.describe(written).forEach(summary::line);
    return summary.text.toString();
  }

  private void skipped(List<UnplacedClaim> skipped) {
    if (skipped.isEmpty()) {
      return;
    }
    line("Skipped " + Plural.of(skipped.size(), "annotation") + ":");
    Map<String, List<UnplacedClaim>> byReason =
        skipped.stream()
            .collect(
                Collectors.groupingBy(UnplacedClaim::reason, TreeMap::new, Collectors.toList()));
    byReason.forEach(
        (reason, group) -> {
          line("  Because " + reason + ":");
          group.forEach(each -> line("    " + each.claim()));
        });
  }

  private void added(RewriteResult rewrite, boolean written) {
    List<Claim> placed = rewrite.placed();
    line(
        (written ? "Added " : "Would add ")
            + Plural.of(placed.size(), "annotation")
            + " to "
            + Plural.of(rewrite.changes().size(), "file")
            + ":");
    Map<String, Integer> counts = new TreeMap<>();
    placed.forEach(claim -> counts.merge(claim.annotation().simpleName(), 1, Integer::sum));
    counts.forEach((name, count) -> line(String.format(Locale.ROOT, "%7d @%s", count, name)));
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
