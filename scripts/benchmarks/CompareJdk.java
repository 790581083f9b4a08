import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Workers;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.pack.PackWriter;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.load.JdkImage;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares what is inferred for java.base of the running JDK with the annotated JDK. Prints the
 * counts, and lists each case in the folder given as argument.
 */
public class CompareJdk {
  private static final List<String> MODULES = List.of("java.base");
  private static final Set<String> EFFECTS =
      Set.of("Pure", "SideEffectFree", "SideEffectsOnly", "WritesFields");
  private static final Set<String> OWNERSHIP =
      Set.of("NotOwning", "Owning", "MustCallAlias", "EnsuresCalledMethods", "CreatesMustCallFor");
  private static final int SAMPLE_SIZE = 50;
  private static final long SEED = 1;

  private final Map<String, Integer> counts = new TreeMap<>();
  private final Map<String, List<String>> lists = new TreeMap<>();
  private final Program program;
  private final Contracts contracts;
  private final Hierarchy hierarchy;

  CompareJdk(Program program) {
    this.program = program;
    contracts = new Contracts(program, List.of());
    hierarchy = new Hierarchy(program);
  }

  public static void main(String[] arguments) throws Exception {
    AnalysisOptions options =
        new AnalysisOptions(Dialect.NATIVE, World.OPEN, AnalysisOptions.DEFAULT.maxFields(), List.of());
    Settings settings = Settings.of(PackWriter.ofJdk(null, MODULES)).withOptions(options);
    try (Workspace workspace = new Workspace(settings, Progress.SILENT);
        JdkImage jdk = JdkImage.running();
        Workers workers = new Workers(settings.threads())) {
      CompareJdk comparison =
          new CompareJdk(new Program(List.of(), MODULES, List.of(), jdk, workers));
      comparison.judgeTheirs(workspace.inference());
      PackWriter.select(workspace, workspace.facts()).forEach(comparison::countOurs);
      comparison.report(Files.createDirectories(Path.of(arguments[0])));
    }
  }

  /**
   * A verdict comes from the method's body, never from the annotation that is being judged. What
   * the method calls, and its overriders, count by their contracts, as in any inference.
   */
  void judgeTheirs(Inference inference) {
    for (MethodInfo method : program.inputMethods()) {
      for (DeclaredAnnotation declared : method.hasBody() ? theirs(method) : List.<DeclaredAnnotation>of()) {
        Claim claim = new Claim(method.member(), declared.target(), declared.annotation());
        Verdict verdict =
            inference
                .judge(claim, Inference.kinds())
                .orElse(new Verdict(Verdict.VerdictKind.UNPROVED, Reason.of("no analysis judges it")));
        String outcome =
            switch (verdict.outcome()) {
              case HOLDS -> "recovered";
              case BROKEN -> "disagreements";
              case UNPROVED -> "missed";
            };
        record(outcome, claim, verdict.reason());
      }
    }
  }

  void countOurs(Fact fact) {
    MethodInfo method = program.method(fact.claim().member());
    String family = family(fact.claim().annotation().simpleName());
    if (!fact.isNew() || method == null || family.isEmpty()) {
      return;
    }
    boolean annotated =
        Stream.concat(Stream.of(method), hierarchy.overridden(method).stream())
            .flatMap(one -> theirs(one).stream())
            .anyMatch(declared -> family(declared.annotation().simpleName()).equals(family));
    if (annotated) {
      return;
    }
    record("additions", fact.claim(), fact.reason());
    if (family.equals("effects") && method.has(Modifier.PUBLIC)) {
      String what = method.isConstructor() ? "constructors" : "methods";
      counts.merge("effects additions on public " + what, 1, Integer::sum);
    }
  }

  /** An annotation on both a method and its result counts once. */
  List<DeclaredAnnotation> theirs(MethodInfo method) {
    return contracts.on(method).stream()
        .filter(declared -> declared.source() == AnnotationSource.ANNOTATED_JDK)
        .filter(declared -> declared.target().kind() != Target.TargetKind.RETURN)
        .filter(declared -> !family(declared.annotation().simpleName()).isEmpty())
        .toList();
  }

  static String family(String annotation) {
    return EFFECTS.contains(annotation)
        ? "effects"
        : OWNERSHIP.contains(annotation) ? "ownership" : "";
  }

  void record(String outcome, Claim claim, Reason reason) {
    counts.merge(family(claim.annotation().simpleName()) + " " + outcome, 1, Integer::sum);
    String chain =
        reason.chains().stream()
            .limit(1)
            .flatMap(List::stream)
            .map(Object::toString)
            .collect(Collectors.joining(" > "));
    lists
        .computeIfAbsent(outcome, unused -> new ArrayList<>())
        .add(claim + "\t" + reason.summary() + "\t" + chain);
  }

  void report(Path folder) throws Exception {
    counts.forEach((what, count) -> System.out.printf("%6d  %s%n", count, what));
    for (String family : List.of("effects", "ownership")) {
      int theirs =
          Stream.of("recovered", "disagreements", "missed")
              .mapToInt(outcome -> counts.getOrDefault(family + " " + outcome, 0))
              .sum();
      int recovered = counts.getOrDefault(family + " recovered", 0);
      System.out.printf(
          "%s: recovered %d of %d (%.1f%%)%n",
          family, recovered, theirs, 100.0 * recovered / theirs);
    }
    for (Map.Entry<String, List<String>> list : lists.entrySet()) {
      List<String> lines = list.getValue();
      Files.write(folder.resolve(list.getKey() + ".tsv"), lines);
      Collections.shuffle(lines, new Random(SEED));
      Files.write(
          folder.resolve(list.getKey() + "-sample.tsv"),
          lines.subList(0, Math.min(SAMPLE_SIZE, lines.size())));
    }
    System.out.println("Every case, and a seeded sample of each kind, is listed in " + folder);
  }
}
