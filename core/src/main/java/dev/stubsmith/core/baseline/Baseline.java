package dev.stubsmith.core.baseline;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Ledger.RecordedRun;
import dev.stubsmith.core.pack.PackInfo;
import dev.stubsmith.core.pack.PackWriter;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.model.AnnotationMapper;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubFiles;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import dev.stubsmith.stubs.write.StubTree;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The committed stubs that {@code check} compares the code with, together with their ledger or pack
 * manifest.
 */
public final class Baseline {
  /** The kinds that every check covers. A later kind is covered where the stubs record it. */
  private static final List<String> BASE_KINDS =
      List.of("writes", "throws", "ownership", "relations");

  private final Path location;
  private final List<StubText> texts;
  private final Optional<Path> ledgerFile;
  private final Optional<Ledger> recorded;
  private final Optional<PackInfo> pack;

  private Baseline(Path location, List<StubText> texts) {
    this.location = location;
    this.texts = texts;
    ledgerFile = findLedger();
    recorded = ledgerFile.map(LedgerFile::read);
    pack = Files.exists(location) ? PackInfo.read(location) : Optional.empty();
  }

  /** The stubs in a folder, file or jar, which must exist. */
  public static Baseline at(Path location) {
    if (!Files.exists(location)) {
      throw new InputException(
          "cannot read the stubs in " + location + ": no such file or folder; `infer` writes them");
    }
    return new Baseline(location, StubFiles.at(location));
  }

  /** The stubs in their usual place, which a project that annotates its sources need not have. */
  public static Baseline ifAny(Path location) {
    return Files.exists(location) ? at(location) : new Baseline(location, List.of());
  }

  /** The settings that the stubs were inferred with, as far as they are known. */
  public AnalysisOptions options() {
    return run().options();
  }

  /**
   * The settings for checking these stubs: in their own dialect, which must make no difference to a
   * check; also for their checkers, without which their proposals would have no evidence; and,
   * unless kinds or checkers are chosen, without a later kind that they know nothing of.
   */
  public Settings adapt(Settings settings) {
    if (recorded.isEmpty() && pack.isEmpty()) {
      return settings;
    }
    RecordedRun run = run();
    List<String> checkers =
        Stream.concat(run.options().checkers().stream(), settings.options().checkers().stream())
            .toList();
    Settings adapted =
        settings.withOptions(
            settings.options().with(run.options().dialect()).forCheckers(checkers));
    if (!checkers.isEmpty() || !settings.kinds().equals(Inference.kinds())) {
      return adapted;
    }
    return adapted.withKinds(
        settings.kinds().stream()
            .filter(kind -> BASE_KINDS.contains(kind) || run.kinds().contains(kind))
            .toList());
  }

  public Path location() {
    return location;
  }

  /** The folder that holds, or would hold, {@code project} and {@code libraries}. */
  public Path root() {
    return ledgerFile.map(file -> file.resolveSibling("")).orElseGet(this::folder);
  }

  public Path defaultWaivers() {
    return root().resolve(Waivers.FILE_NAME);
  }

  public Optional<Path> ledgerFile() {
    return ledgerFile;
  }

  public boolean isEditable() {
    return Files.exists(location) && !location.toString().endsWith(".jar");
  }

  /**
   * Parses the stubs while the program is compiled, which takes about as long. That is done without
   * the program's own annotation types, so a file that may use one is then read again.
   */
  public List<StubFile> parse(Workspace workspace) {
    CompletableFuture<List<StubFile>> early =
        CompletableFuture.supplyAsync(() -> texts.stream().map(new StubReader()::read).toList());
    StubReader reader = workspace.inference().declarations().reader();
    try {
      return early.join().stream().map(f -> isPlain(f) ? f : reader.read(f.source())).toList();
    } catch (CompletionException e) {
      throw e.getCause() instanceof InputException bad ? bad : e;
    }
  }

  private static boolean isPlain(StubFile file) {
    return file.warnings().isEmpty()
        && file.classes().stream()
            .flatMap(ClassStub::withNested)
            .flatMap(type -> AnnotationKey.withMembers(type).stream())
            .flatMap(declaration -> AnnotationMapper.allOf(declaration).stream())
            .allMatch(annotation -> AnnotationTypes.isInBundledPackage(annotation.type()));
  }

  /** The facts that these stubs could hold: for a pack, only those that clients can see. */
  public List<Fact> offered(Workspace workspace) {
    return pack.isPresent()
        ? PackWriter.select(workspace, workspace.facts())
        : workspace.selectedFacts();
  }

  public Ledger ledger(List<StubFile> files) {
    return recorded.orElseGet(
        () ->
            Ledger.assumed(
                run(),
                files.stream()
                    .filter(file -> StubTree.isMarked(file.source().text()))
                    .flatMap(file -> file.classes().stream())
                    .toList()));
  }

  private RecordedRun run() {
    return recorded.map(Ledger::run).or(() -> pack.map(Baseline::runOf)).orElseGet(this::guessRun);
  }

  private static RecordedRun runOf(PackInfo pack) {
    Matcher feature = Pattern.compile("\\d{1,3}").matcher(pack.jdk());
    OptionalInt java =
        feature.lookingAt()
            ? OptionalInt.of(Integer.parseInt(feature.group()))
            : OptionalInt.empty();
    return new RecordedRun(
        AnalysisOptions.DEFAULT
            .with(pack.dialect())
            .with(pack.world())
            .forCheckers(pack.checkers()),
        pack.kinds().isEmpty() ? BASE_KINDS : pack.kinds(),
        java,
        true);
  }

  private RecordedRun guessRun() {
    boolean stock = mentions("@SideEffectsOnly") && !mentions("dev.stubsmith.qual");
    AnalysisOptions options = AnalysisOptions.DEFAULT.with(stock ? Dialect.STOCK : Dialect.NATIVE);
    return new RecordedRun(options, BASE_KINDS, OptionalInt.empty(), false);
  }

  private boolean mentions(String word) {
    return texts.stream().anyMatch(text -> text.text().contains(word));
  }

  private Path folder() {
    return Files.isRegularFile(location) ? location.resolveSibling("") : location;
  }

  /** In the folder itself, or above it if that is one half of an output folder. */
  private Optional<Path> findLedger() {
    if (!Files.isDirectory(location)) {
      return Optional.empty();
    }
    boolean half = location.endsWith(StubTree.PROJECT) || location.endsWith(StubTree.LIBRARIES);
    return Stream.of(location.resolve(Ledger.FILE_NAME), location.resolveSibling(Ledger.FILE_NAME))
        .limit(half ? 2 : 1)
        .filter(Files::exists)
        .findFirst();
  }
}
