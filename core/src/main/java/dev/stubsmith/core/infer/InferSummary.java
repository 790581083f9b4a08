package dev.stubsmith.core.infer;

import dev.stubsmith.common.Plural;
import dev.stubsmith.common.ShellWords;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.write.StubFolder;
import dev.stubsmith.stubs.write.StubJar;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The text summary of {@code infer}: annotation counts, where the stubs are, and the javac flags to
 * use them.
 */
final class InferSummary {
  private final Workspace workspace;
  private final BuiltStubs built;
  private final Map<String, Integer> inProject = new TreeMap<>();
  private final Map<String, Integer> inLibraries = new TreeMap<>();
  private final Map<String, Integer> proposed = new TreeMap<>();
  private final StringBuilder text = new StringBuilder();
  private int declared;

  InferSummary(Workspace workspace, List<Fact> facts, BuiltStubs built) {
    this.workspace = workspace;
    this.built = built;
    Set<Claim> skipped = new HashSet<>();
    built.skipped().forEach(one -> skipped.add(one.claim()));
    for (Fact fact : facts) {
      boolean own = workspace.inference().isInput(fact.claim().member());
      if (!fact.isNew()) {
        declared += own ? 1 : 0;
      } else if (!skipped.contains(fact.claim())) {
        (fact.isProposal() ? proposed : own ? inProject : inLibraries)
            .merge(fact.claim().annotation().simpleName(), 1, Integer::sum);
      }
    }
  }

  String describe(Path output, int leftOut) {
    counts();
    note(
        leftOut,
        "more proved, but left out since they cannot matter to "
            + String.join(" or ", workspace.settings().options().checkers()));
    note(declared, "more proved, but already declared or inherited");
    note(
        built.skipped().size(),
        "more "
            + (proposed.isEmpty() ? "proved" : "inferred")
            + ", but on members that a stub cannot name");
    note(
        workspace.inference().overBudgetCount(),
        "methods over the analysis budget, and so unknown");
    List<String> folders = new ArrayList<>();
    int project = built.tree().project().size();
    int libraries = built.tree().libraries().size();
    if (StubJar.isJarName(output)) {
      place(project + libraries, output, folders);
    } else {
      place(project, new StubFolder(output).project(), folders);
      place(libraries, new StubFolder(output).libraries(), folders);
    }
    if (!folders.isEmpty()) {
      flags(String.join(File.pathSeparator, folders));
    }
    return text.toString();
  }

  private void counts() {
    Set<String> names = new TreeSet<>(inProject.keySet());
    names.addAll(inLibraries.keySet());
    names.addAll(proposed.keySet());
    if (names.isEmpty()) {
      text.append("No new annotations.\n");
      return;
    }
    row("Annotation", "project", "libraries", "proposed");
    names.forEach(
        name ->
            row(
                "@" + name,
                inProject.getOrDefault(name, 0),
                inLibraries.getOrDefault(name, 0),
                proposed.getOrDefault(name, 0)));
    note(
        proposed.values().stream().mapToInt(Integer::intValue).sum(),
        "proposed for the project and not proved: the checker verifies those");
  }

  private void row(String name, Object project, Object libraries, Object proposals) {
    text.append(String.format(Locale.ROOT, "%-26s %8s %10s", name, project, libraries));
    text.append(proposed.isEmpty() ? "" : String.format(Locale.ROOT, " %9s", proposals))
        .append('\n');
  }

  private void note(int count, String what) {
    if (count > 0) {
      text.append(count).append(' ').append(what).append(".\n");
    }
  }

  private void place(int files, Path folder, List<String> folders) {
    if (files > 0) {
      text.append(folders.isEmpty() ? "\n" : "").append("Wrote ").append(Plural.of(files, "stub"));
      text.append(" to ").append(folder).append('\n');
      folders.add(folder.toString());
    }
  }

  private void flags(String stubPath) {
    text.append("\nUse them with these javac flags:\n  ")
        .append(ShellWords.quote("-Astubs=" + stubPath));
    text.append(" -AmergeStubsWithSource\n");
    if (workspace.settings().options().dialect() == Dialect.NATIVE) {
      text.append(
          "  -processorpath stubsmith.jar -processor dev.stubsmith.checker.nullness.StubsmithNullnessChecker\n");
      text.append(
          "or Stubsmith's Index or Resource Leak checker. For the stock checkers, infer with --dialect stock.\n");
    }
  }
}
