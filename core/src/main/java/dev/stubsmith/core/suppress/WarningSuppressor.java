package dev.stubsmith.core.suppress;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.SuppressionKey;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Plural;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.rewrite.RewriteResult;
import dev.stubsmith.rewrite.place.Placement;
import dev.stubsmith.rewrite.suppress.SuppressionEditor;
import dev.stubsmith.rewrite.suppress.SuppressionSite;
import dev.stubsmith.rewrite.suppress.SuppressionSiteScanner;
import dev.stubsmith.rewrite.write.FileChange;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.write.StubFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code apply --suppress}: runs checkers on the annotated sources, and suppresses each
 * warning by its key on the smallest declaration around it. The changed files are checked again
 * until they pass, since a checker may ignore a suppression, or report a second warning only then.
 */
public final class WarningSuppressor {
  private static final int MAX_ROUNDS = 6;

  /**
   * What was suppressed.
   *
   * @param changes with both the annotations and the suppressions
   * @param strings how many strings were added
   * @param left the warnings that could not be suppressed
   */
  public record SuppressionResult(List<FileChange> changes, int strings, List<Warning> left) {
    /** The lines for the summary of {@code apply}. */
    public String summary(boolean written) {
      StringBuilder text = new StringBuilder();
      if (strings > 0) {
        text.append(written ? "Added " : "Would add ")
            .append(Plural.of(strings, "suppression"))
            .append(
                ", each marked \""
                    + SuppressionEditor.MARK
                    + "\": any of them may hide a real bug.\n");
      }
      if (!left.isEmpty()) {
        text.append("Could not suppress ").append(Plural.of(left.size(), "warning")).append(":\n");
        left.forEach(
            warning ->
                text.append("  ")
                    .append(warning.toString().replaceAll("\\p{Cc}", "?"))
                    .append('\n'));
      }
      return text.isEmpty() ? "No warning is left to suppress.\n" : text.toString();
    }
  }

  private final Workspace workspace;
  private final List<CheckerChoice> checkers;
  private final List<List<Path>> stubChoices;
  private final RewriteResult annotations;
  private final Map<SourceFile, SourceFile> current = new HashMap<>();
  private final Map<String, SourceFile> originals = new HashMap<>();
  private final Map<String, SuppressionPlan> plans = new HashMap<>();

  /**
   * Starts from the sources as the annotations leave them.
   *
   * @param stubs those that the annotations were taken from; null if they were inferred
   */
  public WarningSuppressor(
      Workspace workspace,
      RewriteResult annotations,
      List<CheckerChoice> checkers,
      @Nullable Path stubs) {
    this.workspace = workspace;
    this.annotations = annotations;
    this.checkers = checkers;
    this.stubChoices = stubChoices(workspace, stubs);
    annotations.changes().forEach(change -> current.put(change.before(), change.after()));
    workspace.sources().files().forEach(file -> originals.putIfAbsent(file.name(), file));
  }

  /**
   * Each list of stubs with which the checkers are to pass. Annotations on libraries stay in stubs.
   * Given ones will be in the build; inferred ones have not been written, so they may or may not
   * be.
   */
  private static List<List<Path>> stubChoices(Workspace workspace, @Nullable Path stubs) {
    StubTranslator declarations = workspace.inference().declarations();
    BuiltStubs all =
        stubs == null
            ? declarations.stubsForFacts(workspace.selectedFacts())
            : declarations.stubsFor(declarations.read(stubs).claims());
    if (all.tree().libraries().isEmpty()) {
      return List.of(List.of());
    }
    List<Path> libraries = List.of(new StubFolder(workspace.writeTemporary(all)).libraries());
    return stubs == null ? List.of(List.of(), libraries) : List.of(libraries);
  }

  public SuppressionResult run() {
    List<Warning> left = new ArrayList<>();
    Set<String> changed = Set.of();
    for (int round = 1; round == 1 || !changed.isEmpty(); round++) {
      Map<String, SortedSet<Warning>> found = check(changed, round);
      Map<String, List<SuppressionSite>> sites = sitesOf(found.keySet());
      changed = new TreeSet<>();
      for (Map.Entry<String, SortedSet<Warning>> file : found.entrySet()) {
        if (round < MAX_ROUNDS
            && suppress(
                file.getKey(), file.getValue(), sites.getOrDefault(file.getKey(), List.of()))) {
          changed.add(file.getKey());
        } else {
          left.addAll(file.getValue());
        }
      }
    }
    return new SuppressionResult(
        changes(), plans.values().stream().mapToInt(SuppressionPlan::size).sum(), left);
  }

  /**
   * For each file, its warnings, each with its exact string for a key. No file names means all
   * files.
   */
  private Map<String, SortedSet<Warning>> check(Set<String> files, int round) {
    Compilation compilation = workspace.compilation(file -> current.getOrDefault(file, file));
    List<CheckerRunner.Job> jobs = new ArrayList<>();
    for (CheckerChoice checker : checkers) {
      for (List<Path> stubs : stubChoices) {
        CheckerRun run =
            CheckerRun.of(workspace.settings().processor(checker), compilation)
                .withStubs(stubs)
                .withOptions(SuppressionKey.OPTION);
        jobs.add(
            new CheckerRunner.Job(
                checker.name() + (stubs.isEmpty() ? "" : " with stubs") + " round " + round,
                files.isEmpty() ? run : run.onlyFor(files)));
      }
    }
    List<CheckerResult> results = workspace.checkerRunner().execute(jobs);
    Map<String, SortedSet<Warning>> found = new TreeMap<>();
    for (int i = 0; i < results.size(); i++) {
      CheckerChoice checker = checkers.get(i / stubChoices.size());
      if (!results.get(i).crashes().isEmpty()) {
        throw new InputException(
            "the checker "
                + checker.name()
                + " crashed on the annotated sources, so no file was changed: "
                + results.get(i).crashes().get(0));
      }
      for (Warning warning : results.get(i).warnings()) {
        found
            .computeIfAbsent(warning.file(), unused -> new TreeSet<>())
            .add(warning.withKey(SuppressionKey.of(warning).exactString(checker)));
      }
    }
    return found;
  }

  private Map<String, List<SuppressionSite>> sitesOf(Set<String> names) {
    List<SourceFile> files =
        names.stream()
            .filter(originals::containsKey)
            .map(originals::get)
            .map(file -> current.getOrDefault(file, file))
            .toList();
    return SuppressionSiteScanner.scan(
        new SourceSet(files), workspace.sourceOptions(), workspace.scratch());
  }

  private boolean suppress(String name, Set<Warning> warnings, List<SuppressionSite> sites) {
    SourceFile original = originals.get(name);
    if (original == null || original.path() == null) {
      return false;
    }
    SuppressionPlan plan =
        plans.computeIfAbsent(
            name, unused -> new SuppressionPlan(current.getOrDefault(original, original), sites));
    if (!plan.suppress(warnings, sites)) {
      return false;
    }
    current.put(original, plan.edited());
    return true;
  }

  private List<FileChange> changes() {
    Map<SourceFile, List<Placement>> placed =
        annotations.changes().stream()
            .collect(Collectors.toMap(FileChange::before, FileChange::placements));
    return current.entrySet().stream()
        .map(
            file ->
                new FileChange(
                    file.getKey(), file.getValue(), placed.getOrDefault(file.getKey(), List.of())))
        .sorted(Comparator.comparing(change -> change.before().location()))
        .toList();
  }
}
