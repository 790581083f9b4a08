package dev.stubsmith.core.baseline;

import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The provenance record of a stub folder: which annotations Stubsmith wrote, and with what
 * settings. Any other annotation in the stubs counts as hand-written.
 */
public final class Ledger {
  public static final String FILE_NAME = "stubsmith.ledger";

  /**
   * How the stubs were inferred.
   *
   * @param java the JDK's feature version; empty where it is not known
   * @param complete whether they began with every fact of these kinds, not with a selection
   */
  public record RecordedRun(
      AnalysisOptions options, List<String> kinds, OptionalInt java, boolean complete) {}

  private final RecordedRun run;
  private final Map<AnnotationKey, Author> authors;
  private final Map<AnnotationKey, Author> inferredByName = new HashMap<>();

  Ledger(RecordedRun run, Map<AnnotationKey, Author> authors) {
    this.run = run;
    this.authors = authors;
    authors.forEach(
        (key, author) -> {
          if (author != Author.COPY) {
            inferredByName.merge(key.byName(), author, Ledger::stricter);
          }
        });
  }

  /** Overloads share a name, and a proof on one of them must not pass for a proposal. */
  private static Author stricter(Author one, Author other) {
    return one == Author.PROOF ? one : other;
  }

  /** The content of the file that records stubs which were made for all of these facts. */
  public static String textFor(StubTree stubs, Workspace workspace, List<Fact> facts) {
    return LedgerFile.textOf(
        of(stubs, workspace, facts, workspace.settings().scope().isEverything()));
  }

  /**
   * Writes the ledger of pruned stubs. They may come from hand-written ones, so only inferred
   * annotations are recorded.
   */
  public static void writePruned(Path folder, StubTree stubs, Workspace workspace) {
    Ledger all = of(stubs, workspace, workspace.facts(), false);
    Map<AnnotationKey, Author> inferred = new HashMap<>(all.authors);
    inferred.values().removeIf(author -> author == Author.COPY);
    LedgerFile.write(folder.resolve(FILE_NAME), new Ledger(all.run, inferred));
  }

  private static Ledger of(
      StubTree stubs, Workspace workspace, List<Fact> facts, boolean complete) {
    Settings settings = workspace.settings();
    Inference inference = workspace.inference();
    OptionalInt java = OptionalInt.of(inference.catalog().javaVersion());
    Set<AnnotationKey> written = AnnotationKey.allIn(stubs.project());
    written.addAll(AnnotationKey.allIn(stubs.libraries()));
    Predicate<Fact> confirmed =
        fact ->
            inference
                .judge(fact.claim(), settings.kinds())
                .filter(verdict -> verdict.outcome() == Verdict.VerdictKind.HOLDS)
                .isPresent();
    List<Fact> proved =
        facts.stream()
            .filter(fact -> fact.standing() != Fact.Standing.FROM_WPI || confirmed.test(fact))
            .toList();
    RecordedRun run = new RecordedRun(settings.options(), settings.kinds(), java, complete);
    return new Ledger(run, Map.of()).after(Set.of(), written, proved);
  }

  /** For stubs without a ledger: all that is in {@code generated} counts as proved. */
  static Ledger assumed(RecordedRun run, List<ClassStub> generated) {
    Map<AnnotationKey, Author> authors = new HashMap<>();
    AnnotationKey.allIn(generated).forEach(key -> authors.put(key, Author.PROOF));
    return new Ledger(run, authors);
  }

  /**
   * The ledger after Stubsmith has changed the stubs' annotations from {@code before} to {@code
   * now}.
   */
  public Ledger after(Set<AnnotationKey> before, Set<AnnotationKey> now, List<Fact> facts) {
    Map<AnnotationKey, Author> inferred =
        facts.stream()
            .filter(Fact::isNew)
            .collect(
                Collectors.toMap(
                    fact -> AnnotationKey.byName(fact.claim()),
                    fact -> fact.isProposal() ? Author.PROPOSAL : Author.PROOF,
                    Ledger::stricter));
    Map<AnnotationKey, Author> changed = new HashMap<>(authors);
    changed.keySet().removeIf(key -> before.contains(key) && !now.contains(key));
    for (AnnotationKey key : now) {
      if (!before.contains(key)) {
        changed.put(key, inferred.getOrDefault(key.byName(), Author.COPY));
      }
    }
    return new Ledger(run, changed);
  }

  public RecordedRun run() {
    return run;
  }

  public Map<AnnotationKey, Author> authors() {
    return Collections.unmodifiableMap(authors);
  }

  public Author authorOf(AnnotationKey key) {
    return authors.getOrDefault(key, Author.PERSON);
  }

  /** For an annotation in the source, which {@code apply} may have taken from these stubs. */
  public Author authorOf(Claim claim) {
    return inferredByName.getOrDefault(AnnotationKey.byName(claim), Author.PERSON);
  }

  /**
   * What Stubsmith wrote and a person has taken out since, {@linkplain AnnotationKey#byName by
   * name}.
   */
  public Set<AnnotationKey> prunedFrom(Set<AnnotationKey> present) {
    return authors.keySet().stream()
        .filter(key -> !present.contains(key))
        .map(AnnotationKey::byName)
        .collect(Collectors.toSet());
  }
}
