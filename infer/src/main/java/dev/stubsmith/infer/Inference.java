package dev.stubsmith.infer;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.analysis.Analysis;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.analysis.ConfusedExpressions;
import dev.stubsmith.infer.declarations.OverrideConstraints;
import dev.stubsmith.infer.declarations.StubTranslator;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.load.ClassStore;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.nullness.NullnessAnalysis;
import dev.stubsmith.infer.ownership.OwnershipAnalysis;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.relations.RelationsAnalysis;
import dev.stubsmith.infer.relevance.LostRefinement;
import dev.stubsmith.infer.relevance.Relevance;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Prerequisites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * The entry point of this module: one loaded program and its analyses, each of which runs when
 * first needed. Not thread-safe.
 */
public final class Inference implements AutoCloseable {
  private static final List<Analysis<?>> ANALYSES =
      List.of(
          new EffectsAnalysis(),
          new ExitsAnalysis(),
          new OwnershipAnalysis(),
          new RelationsAnalysis(),
          new NullnessAnalysis());

  private static final int MISSING_CLASSES_SHOWN = 3;

  private final Progress progress;
  private final Workers workers;
  private final JdkImage jdk;
  private final List<ClassStore> stores = new ArrayList<>();
  private final AnalysisContext context;
  private final StubTranslator declarations;
  private final Map<Set<String>, Map<Claim, Reason>> confusions = new HashMap<>();

  /** Reads the inputs. */
  public Inference(
      ClassLocations bytecode, AnalysisOptions options, int threads, Progress progress) {
    this(bytecode, null, options, threads, progress);
  }

  /**
   * Reads the inputs, once they are made.
   *
   * @param compile makes further inputs, which go first. It takes one thread, so the JDK is indexed
   *     on another meanwhile
   */
  public Inference(
      ClassLocations bytecode,
      @Nullable Supplier<List<Path>> compile,
      AnalysisOptions options,
      int threads,
      Progress progress) {
    this.progress = progress;
    Path javaHome = bytecode.javaHome();
    jdk = javaHome == null ? JdkImage.running() : JdkImage.at(javaHome);
    workers = new Workers(threads);
    try {
      List<Path> paths =
          new ArrayList<>(
              compile == null ? List.of() : workers.alongside(jdk::readHeaders, compile));
      paths.addAll(bytecode.inputs());
      progress.step("reading classes");
      List<ClassStore> inputs = open(paths, bytecode.release());
      List<ClassStore> classPath = open(bytecode.classPath(), bytecode.release());
      context =
          new AnalysisContext(
              new Program(inputs, bytecode.jdkModules(), classPath, jdk, workers),
              options,
              workers);
      declarations = new StubTranslator(context.program(), context.contracts(), workers);
      context.contracts().warnings().forEach(progress::warn);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private List<ClassStore> open(List<Path> paths, int release) {
    int first = stores.size();
    paths.forEach(path -> stores.add(ClassStore.open(path, release)));
    return List.copyOf(stores.subList(first, stores.size()));
  }

  /** The names of the analyses. */
  public static List<String> kinds() {
    return ANALYSES.stream().map(Analysis::kind).toList();
  }

  /** The facts of these kinds, sorted. Warns of what the analyses could not see or had to trust. */
  public List<Fact> facts(Collection<String> kinds) {
    List<Fact> facts = new ArrayList<>();
    Set<Claim> vetoed = new HashSet<>();
    for (Findings findings : findings(kinds)) {
      facts.addAll(findings.facts());
      vetoed.addAll(findings.vetoes().keySet());
      findings.warnings().forEach(progress::warn);
    }
    vetoed.addAll(ConfusedExpressions.vetoes(context, facts).keySet());
    Map<Claim, List<Claim>> needs = Fact.needsOfNew(facts);
    vetoed.addAll(Prerequisites.unmet(needs.keySet(), needs, vetoed).keySet());
    facts.removeIf(fact -> fact.isNew() && vetoed.contains(fact.claim()));
    warnOfMissingClasses();
    facts.sort(Comparator.comparing(Fact::claim));
    // No checker verifies a library's code, so a proposal there would be taken on trust.
    return Fact.without(facts, fact -> fact.isProposal() && !isInput(fact.claim().member()));
  }

  /** What keeps the annotations of these kinds off a member. */
  public List<Obstacle> obstacles(Member member, Collection<String> kinds) {
    Stream<Obstacle> confusions =
        confusions(kinds).entrySet().stream()
            .filter(veto -> veto.getKey().member().equals(member))
            .map(veto -> new Obstacle(veto.getKey().annotation().toString(), veto.getValue()));
    return Stream.concat(
            findings(kinds).stream().flatMap(findings -> findings.obstacles(member).stream()),
            confusions)
        .toList();
  }

  private Map<Claim, Reason> confusions(Collection<String> kinds) {
    return confusions.computeIfAbsent(
        Set.copyOf(kinds),
        key ->
            ConfusedExpressions.vetoes(
                context,
                findings(kinds).stream().flatMap(findings -> findings.facts().stream()).toList()));
  }

  /**
   * The verdict on a claim; empty if no analysis of these kinds knows its annotation. Where several
   * do, as with {@code @Pure}, the worst counts.
   */
  public Optional<Verdict> judge(Claim claim, Collection<String> kinds) {
    return BugException.guard(
        claim.member(),
        () ->
            findings(kinds).stream()
                .flatMap(findings -> findings.judge(claim).stream())
                .reduce(Verdict::worse));
  }

  /** Whether a promise says all that a fact about the same member does. */
  public boolean implies(Claim promise, Claim fact, Collection<String> kinds) {
    return findings(kinds).stream().anyMatch(findings -> findings.implies(promise, fact));
  }

  /**
   * Selects the facts that can matter to the options' checkers; see {@link Relevance#Relevance}.
   */
  public Relevance relevance(List<Fact> facts, List<Claim> inStubs, boolean forClients) {
    progress.step("selecting for " + String.join(", ", context.options().checkers()));
    return new Relevance(context, facts, inStubs, forClients);
  }

  /** Where the checker with this short name forgets a refinement that is used later. */
  public List<LostRefinement> lostRefinements(List<Fact> facts, String checker) {
    return LostRefinement.findAll(context, facts, checker);
  }

  /** Tells what claims mean for overriders. */
  public OverrideConstraints overriding() {
    return new OverrideConstraints(context.program(), context.hierarchy(), context.contracts());
  }

  /** The full version of the JDK whose classes are read. */
  public String jdkVersion() {
    return jdk.version();
  }

  /** Turns this program's claims into stubs and back. */
  public StubTranslator declarations() {
    return declarations;
  }

  /** The threads of this run. */
  public Workers workers() {
    return workers;
  }

  public MemberCatalog catalog() {
    return new MemberCatalog(context);
  }

  /** Every class, field and method of the inputs that the source declares, sorted by class. */
  public List<Member> members() {
    List<Member> members = new ArrayList<>();
    for (ClassInfo type : context.program().inputs()) {
      if (!type.has(Opcodes.ACC_SYNTHETIC)) {
        members.add(type.member());
        type.fields().stream()
            .filter(field -> !field.has(Opcodes.ACC_SYNTHETIC))
            .forEach(field -> members.add(field.member()));
        type.methods().stream()
            .filter(method -> !method.isSynthetic())
            .forEach(method -> members.add(method.member()));
      }
    }
    return members;
  }

  /** Whether the member belongs to the inputs, not to a library. */
  public boolean isInput(Member member) {
    ClassInfo owner = context.program().classOf(member);
    return owner != null && owner.isInput();
  }

  /** How many methods an analysis gave up on so far, because they were too large or malformed. */
  public int overBudgetCount() {
    return context.overBudgetCount();
  }

  private List<Findings> findings(Collection<String> kinds) {
    List<Findings> all = new ArrayList<>();
    for (Analysis<?> analysis : ANALYSES) {
      if (kinds.contains(analysis.kind())) {
        if (!context.hasRun(analysis)) {
          progress.step("inferring " + analysis.kind());
        }
        all.add(context.findings(analysis));
      }
    }
    return all;
  }

  private void warnOfMissingClasses() {
    List<String> missing = context.program().missingClasses();
    if (!missing.isEmpty()) {
      String shown =
          String.join(", ", missing.subList(0, Math.min(missing.size(), MISSING_CLASSES_SHOWN)));
      progress.warn(
          (missing.size() == 1 ? "1 class is" : missing.size() + " classes are")
              + " missing from the class path ("
              + shown
              + (missing.size() > MISSING_CLASSES_SHOWN ? ", ..." : "")
              + "); what uses them is unknown, so pass -cp for more annotations");
    }
  }

  @Override
  public void close() {
    workers.close();
    stores.forEach(ClassStore::close);
    jdk.close();
  }
}
