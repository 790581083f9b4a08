package dev.stubsmith.core.suppress;

import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.rewrite.suppress.SuppressionEditor;
import dev.stubsmith.rewrite.suppress.SuppressionSite;
import dev.stubsmith.sources.SourceFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The new suppressions of one file. A site is known by its index among the file's sites, which
 * adding a suppression does not change.
 */
final class SuppressionPlan {
  /** A warning's string, with the innermost site around the warning. */
  private record Origin(int site, String string) {}

  private final SourceFile file;
  private final List<SuppressionSite> sites;
  private final Map<Origin, Integer> targets = new HashMap<>();

  SuppressionPlan(SourceFile file, List<SuppressionSite> sites) {
    this.file = file;
    this.sites = sites;
  }

  /**
   * Suppresses each warning at the innermost site around it; or one site further out than before,
   * since that was then of no use.
   *
   * @param warnings those of the {@linkplain #edited edited} file, each with its string for a key
   * @param current the sites of the edited file
   * @return whether anything changed
   */
  boolean suppress(Set<Warning> warnings, List<SuppressionSite> current) {
    Map<Origin, Integer> moved = new HashMap<>();
    for (Warning warning : warnings) {
      Origin origin =
          new Origin(innermost(current, warning.offset(), current.size()), warning.key());
      Integer tried = targets.get(origin);
      int target = tried == null ? origin.site() : innermost(current, warning.offset(), tried);
      if (target >= 0) {
        moved.put(origin, target);
      }
    }
    targets.putAll(moved);
    return !moved.isEmpty();
  }

  /** The last site before the index {@code limit} that contains the offset; else -1. */
  private static int innermost(List<SuppressionSite> sites, int offset, int limit) {
    int index = limit - 1;
    while (index >= 0 && !sites.get(index).contains(offset)) {
      index--;
    }
    return index;
  }

  SourceFile edited() {
    return SuppressionEditor.add(file, strings());
  }

  int size() {
    return strings().values().stream().mapToInt(Set::size).sum();
  }

  /**
   * A string stays on an inner site though an outer one has it, so that each can be removed alone.
   */
  private Map<SuppressionSite, SortedSet<String>> strings() {
    Map<SuppressionSite, SortedSet<String>> strings = new HashMap<>();
    targets.forEach(
        (origin, site) ->
            strings
                .computeIfAbsent(sites.get(site), unused -> new TreeSet<>())
                .add(origin.string()));
    return strings;
  }
}
