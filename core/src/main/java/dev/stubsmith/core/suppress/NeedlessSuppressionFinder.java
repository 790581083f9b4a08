package dev.stubsmith.core.suppress;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.CheckerResult;
import dev.stubsmith.checker.run.CheckerRun;
import dev.stubsmith.checker.run.CheckerRunner;
import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.SuppressionKey;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.rewrite.suppress.SuppressionSite;
import dev.stubsmith.rewrite.suppress.SuppressionSiteScanner;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Finds {@link NeedlessSuppression}s, by checking a copy of the sources in which the suppressions
 * are defaced. CF's {@code -AwarnUnneededSuppressions} would not do: it passes over a string
 * without a checker's name, and over all strings of an annotation if one is needed.
 */
public final class NeedlessSuppressionFinder {
  /** Checkers' prefixes and keys are in lower case; most other tools' names are not. */
  private static final Pattern CHECKER_STRING = Pattern.compile("([a-z]+:)?[a-z][a-z0-9.]*");

  /** The strings of javac and Eclipse, which have their own use even where they match a key. */
  private static final Set<String> OTHER_TOOLS =
      Set.of(
          "all",
          "boxing",
          "cast",
          "deprecation",
          "divzero",
          "empty",
          "exports",
          "fallthrough",
          "finally",
          "hiding",
          "javadoc",
          "module",
          "nls",
          "null",
          "opens",
          "overloads",
          "overrides",
          "preview",
          "rawtypes",
          "removal",
          "resource",
          "restriction",
          "serial",
          "static",
          "strictfp",
          "super",
          "synchronization",
          "try",
          "unchecked",
          "unused",
          "varargs");

  private record Candidate(
      String file, SuppressionSite site, SuppressionSite.SuppressionString string) {
    boolean encloses(Warning warning) {
      return file.equals(warning.file())
          && site.contains(warning.offset())
          && SuppressionKey.of(warning).isSilencedBy(string.text());
    }

    /** A string on a field can silence a warning about it in a constructor or a disposer. */
    boolean isOnFieldOf(Warning warning) {
      return file.equals(warning.file())
          && site.fields().stream()
              .anyMatch(
                  field ->
                      Pattern.compile("(?<![\\w$])" + Pattern.quote(field) + "(?![\\w$])")
                          .matcher(warning.message())
                          .find());
    }
  }

  private final Workspace workspace;
  private final CheckerRunner runner;
  private final Map<String, SourceFile> files = new TreeMap<>();
  private final List<Candidate> candidates = new ArrayList<>();

  public NeedlessSuppressionFinder(Workspace workspace, CheckerRunner runner) {
    this.workspace = workspace;
    this.runner = runner;
    SourceSet suppressing =
        new SourceSet(
            workspace.sources().compilationUnits().stream()
                .filter(file -> file.text().contains("SuppressWarnings"))
                .toList());
    Map<String, List<SuppressionSite>> sites =
        SuppressionSiteScanner.scan(suppressing, workspace.sourceOptions(), workspace.scratch());
    for (SourceFile file : suppressing.files()) {
      List<Candidate> own = candidatesIn(file.name(), sites.getOrDefault(file.name(), List.of()));
      if (!own.isEmpty() && files.putIfAbsent(file.name(), file) == null) {
        candidates.addAll(own);
      }
    }
  }

  private static List<Candidate> candidatesIn(String file, List<SuppressionSite> sites) {
    return sites.stream()
        .flatMap(
            site ->
                site.written().stream()
                    .flatMap(written -> written.items().stream())
                    .filter(
                        item ->
                            CHECKER_STRING.matcher(item.text()).matches()
                                && !OTHER_TOOLS.contains(item.text()))
                    .map(item -> new Candidate(file, site, item)))
        .toList();
  }

  /**
   * The strings that hide a stock checker's warning, and none of any of the checkers with the
   * stubs.
   *
   * @param shownBefore each stock checker's warnings on the sources as they are
   * @param shownAfter the same with the stubs
   */
  public List<NeedlessSuppression> find(
      Map<CheckerChoice, List<Warning>> shownBefore,
      Map<CheckerChoice, List<Warning>> shownAfter,
      Path stubs) {
    if (candidates.isEmpty()) {
      return List.of();
    }
    Compilation defaced = workspace.compilation(this::deface);
    List<CheckerChoice> checkers = List.copyOf(shownBefore.keySet());
    List<CheckerRunner.Job> jobs = new ArrayList<>();
    for (CheckerChoice checker : checkers) {
      jobs.add(
          job(
              checker.name() + " unsuppressed before",
              CheckerRun.of(checker.stockClass(), defaced)));
      jobs.add(
          job(
              checker.name() + " unsuppressed after",
              CheckerRun.of(workspace.settings().processor(checker), defaced)
                  .withStubs(List.of(stubs))));
    }
    List<CheckerResult> results = runner.execute(jobs);
    Set<Candidate> needed = new HashSet<>();
    for (int i = 0; i < checkers.size(); i++) {
      needed.addAll(
          needed(results.get(2 * i + 1), Objects.requireNonNull(shownAfter.get(checkers.get(i)))));
    }
    List<NeedlessSuppression> needless = new ArrayList<>();
    for (int i = 0; i < checkers.size(); i++) {
      CheckerChoice checker = checkers.get(i);
      Set<Candidate> used = new HashSet<>();
      for (Warning warning : results.get(2 * i).warnings()) {
        used.addAll(silencers(warning, Objects.requireNonNull(shownBefore.get(checker))));
      }
      candidates.stream()
          .filter(one -> used.contains(one) && !needed.contains(one))
          .forEach(one -> needless.add(describe(checker, one)));
    }
    return needless;
  }

  private CheckerRunner.Job job(String label, CheckerRun run) {
    return new CheckerRunner.Job(
        label, run.onlyFor(files.keySet()).withOptions(SuppressionKey.OPTION));
  }

  /** Overwrites the strings with others of the same length, so that all offsets stay. */
  private SourceFile deface(SourceFile file) {
    if (!file.equals(files.get(file.name()))) {
      return file;
    }
    List<TextEdit> edits =
        candidates.stream()
            .filter(one -> one.file().equals(file.name()))
            .map(Candidate::string)
            .map(
                string ->
                    new TextEdit(
                        string.start(),
                        string.end(),
                        '"' + "X".repeat(string.end() - string.start() - 2) + '"'))
            .toList();
    return file.withText(TextEdit.applyAll(file.text(), edits));
  }

  /** A crash, or a hidden warning that no string explains, keeps all the strings of its file. */
  private List<Candidate> needed(CheckerResult result, List<Warning> shown) {
    List<Candidate> needed = new ArrayList<>();
    for (Warning warning : result.warnings()) {
      List<Candidate> silencers = silencers(warning, shown);
      needed.addAll(
          silencers.isEmpty() && !isAmong(shown, warning)
              ? where(one -> one.file().equals(warning.file()))
              : silencers);
    }
    result.crashes().forEach(crash -> needed.addAll(where(one -> crash.affects(one.file()))));
    return needed;
  }

  private List<Candidate> silencers(Warning warning, List<Warning> shown) {
    List<Candidate> enclosing = where(one -> one.encloses(warning));
    return enclosing.isEmpty() && !isAmong(shown, warning)
        ? where(one -> one.isOnFieldOf(warning))
        : enclosing;
  }

  /** The message counts, since one about uninitialised fields lists only the unsuppressed ones. */
  private static boolean isAmong(List<Warning> shown, Warning warning) {
    return shown.contains(warning.withKey(SuppressionKey.of(warning).key()));
  }

  private List<Candidate> where(Predicate<Candidate> test) {
    return candidates.stream().filter(test).toList();
  }

  private NeedlessSuppression describe(CheckerChoice checker, Candidate candidate) {
    String text = Objects.requireNonNull(files.get(candidate.file())).text();
    return new NeedlessSuppression(
        checker,
        candidate.file(),
        SourceLines.numberOf(text, candidate.string().start()),
        candidate.string().text());
  }
}
