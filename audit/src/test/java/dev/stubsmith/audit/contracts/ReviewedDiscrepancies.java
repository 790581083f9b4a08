package dev.stubsmith.audit.contracts;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The discrepancies that are accepted. A line {@code WHAT in CLASS#METHOD} excuses that method, and
 * a line {@code WHAT} every method. Lines that start with {@code //} give the reasons.
 */
final class ReviewedDiscrepancies {
  static final String IN = " in ";

  private final Set<String> entries = new LinkedHashSet<>();

  ReviewedDiscrepancies(List<String> lines) {
    lines.stream().filter(line -> !line.isBlank() && !line.startsWith("//")).forEach(entries::add);
  }

  boolean excuses(String discrepancy) {
    return entriesFor(discrepancy).stream().anyMatch(entries::contains);
  }

  List<String> unusedBy(Collection<String> found) {
    Set<String> used = new HashSet<>();
    found.forEach(discrepancy -> used.addAll(entriesFor(discrepancy)));
    return entries.stream().filter(entry -> !used.contains(entry)).toList();
  }

  private static List<String> entriesFor(String discrepancy) {
    return List.of(discrepancy, discrepancy.substring(0, discrepancy.indexOf(IN)));
  }
}
