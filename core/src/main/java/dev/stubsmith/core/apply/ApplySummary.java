package dev.stubsmith.core.apply;

import dev.stubsmith.common.Plural;
import dev.stubsmith.rewrite.RewriteResult;
import dev.stubsmith.rewrite.place.UnplacedClaim;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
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

  static String of(RewriteResult rewrite, boolean written, int aboutLibraries, SourceSet sources) {
    ApplySummary summary = new ApplySummary();
    summary.skipped(rewrite.skipped());
    if (rewrite.changes().isEmpty()) {
      summary.line("Nothing to add; no file was changed.");
      return summary.text.toString();
    }
    summary.added(rewrite, written);
    if (aboutLibraries > 0) {
      summary.line(
          "Only stubs can hold the "
              + Plural.of(aboutLibraries, "annotation")
              + " on libraries: give the checker the libraries folder that infer writes, with -Astubs.");
    }
    summary.dependencies(rewrite, sources);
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

  private void dependencies(RewriteResult rewrite, SourceSet sources) {
    List<QualifierLibrary> libraries = QualifierLibrary.usedBy(rewrite.placed());
    if (libraries.isEmpty()) {
      return;
    }
    line("To compile, the code needs (as provided in Maven, compileOnly in Gradle):");
    libraries.forEach(library -> line("  " + library.coordinates()));
    List<SourceFile> modules = sources.files().stream().filter(SourceFile::isModuleInfo).toList();
    if (modules.isEmpty()) {
      line("A module-info.java, if there is one, needs:");
      libraries.forEach(library -> line("  " + library.requiresLine()));
    }
    for (SourceFile module : modules) {
      List<QualifierLibrary> missing =
          QualifierLibrary.usedBy(placedIn(module, rewrite)).stream()
              .filter(library -> !library.isRequiredBy(module))
              .toList();
      if (!missing.isEmpty()) {
        line("Add to " + module + ":");
        missing.forEach(library -> line("  " + library.requiresLine()));
      }
    }
  }

  /** The claims placed below a module declaration's folder; all, if it lies apart from the code. */
  private static List<Claim> placedIn(SourceFile module, RewriteResult rewrite) {
    String root =
        module.location().substring(0, module.location().length() - module.name().length());
    List<Claim> below =
        rewrite.changes().stream()
            .filter(change -> change.before().location().startsWith(root))
            .flatMap(change -> change.placed().stream())
            .toList();
    return below.isEmpty() ? rewrite.placed() : below;
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
