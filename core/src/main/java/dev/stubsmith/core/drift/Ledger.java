package dev.stubsmith.core.drift;

import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.Options;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The record, in a stub folder, of what Stubsmith wrote there and how it was inferred. Whatever
 * else the stubs hold is a person's.
 */
public final class Ledger {
  public static final String FILE_NAME = "stubsmith.ledger";

  /**
   * How the stubs were inferred.
   *
   * @param java the JDK's feature version; empty where it is not known
   * @param complete whether they began with every fact of these kinds, not with a selection
   */
  record Run(Options options, List<String> kinds, OptionalInt java, boolean complete) {}

  private final Run run;
  private final Map<Mark, Author> authors;
  private final Set<Mark> provedByName = new HashSet<>();

  Ledger(Run run, Map<Mark, Author> authors) {
    this.run = run;
    this.authors = authors;
    authors.forEach(
        (mark, author) -> {
          if (author == Author.PROOF) {
            provedByName.add(mark.byName());
          }
        });
  }

  /** The content of the file that records stubs which were made for all of these facts. */
  public static String textFor(StubTree stubs, Workspace workspace, List<Fact> facts) {
    return LedgerFile.textOf(
        of(stubs, workspace, facts, workspace.settings().scope().isEverything()));
  }

  /** Records a selection. It may come from people's stubs, so what is not proved is left theirs. */
  public static void writePruned(Path folder, StubTree stubs, Workspace workspace) {
    Ledger all = of(stubs, workspace, workspace.facts(), false);
    Map<Mark, Author> proved = new HashMap<>(all.authors);
    proved.values().removeIf(author -> author != Author.PROOF);
    LedgerFile.write(folder.resolve(FILE_NAME), new Ledger(all.run, proved));
  }

  private static Ledger of(
      StubTree stubs, Workspace workspace, List<Fact> facts, boolean complete) {
    Settings settings = workspace.settings();
    Inference inference = workspace.inference();
    OptionalInt java = OptionalInt.of(inference.catalog().javaVersion());
    Set<Mark> written = Mark.allIn(stubs.project());
    written.addAll(Mark.allIn(stubs.libraries()));
    Predicate<Fact> confirmed =
        fact ->
            inference
                .judge(fact.claim(), settings.kinds())
                .filter(verdict -> verdict.outcome() == Verdict.Outcome.HOLDS)
                .isPresent();
    List<Fact> proved =
        facts.stream()
            .filter(fact -> fact.standing() != Fact.Standing.FROM_WPI || confirmed.test(fact))
            .toList();
    Run run = new Run(settings.options(), settings.kinds(), java, complete);
    return new Ledger(run, Map.of()).after(Set.of(), written, proved);
  }

  /** For stubs without a ledger: all that is in {@code generated} counts as proved. */
  static Ledger assumed(Run run, List<ClassStub> generated) {
    Map<Mark, Author> authors = new HashMap<>();
    Mark.allIn(generated).forEach(mark -> authors.put(mark, Author.PROOF));
    return new Ledger(run, authors);
  }

  /** The ledger once Stubsmith has changed the stubs from holding some marks to holding others. */
  Ledger after(Set<Mark> before, Set<Mark> now, List<Fact> facts) {
    Set<Mark> proved =
        facts.stream()
            .filter(Fact::isNew)
            .map(fact -> Mark.byName(fact.claim()))
            .collect(Collectors.toSet());
    Map<Mark, Author> changed = new HashMap<>(authors);
    changed.keySet().removeIf(mark -> before.contains(mark) && !now.contains(mark));
    for (Mark mark : now) {
      if (!before.contains(mark)) {
        changed.put(mark, proved.contains(mark.byName()) ? Author.PROOF : Author.COPY);
      }
    }
    return new Ledger(run, changed);
  }

  Run run() {
    return run;
  }

  Map<Mark, Author> authors() {
    return Collections.unmodifiableMap(authors);
  }

  Author authorOf(Mark mark) {
    return authors.getOrDefault(mark, Author.PERSON);
  }

  /** For an annotation in the source, which {@code apply} may have taken from these stubs. */
  Author authorOf(Claim claim) {
    return provedByName.contains(Mark.byName(claim)) ? Author.PROOF : Author.PERSON;
  }

  /** What Stubsmith wrote and a person has taken out since, {@linkplain Mark#byName by name}. */
  Set<Mark> prunedFrom(Set<Mark> present) {
    return authors.keySet().stream()
        .filter(mark -> !present.contains(mark))
        .map(Mark::byName)
        .collect(Collectors.toSet());
  }
}
