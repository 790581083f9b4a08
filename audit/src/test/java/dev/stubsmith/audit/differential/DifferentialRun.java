package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One differential test. It runs the programs, checks those that fail under Stubsmith, and asks the
 * stock checker only about the failures left without a warning, and about a sample.
 */
final class DifferentialRun {
  /** How many programs one javac takes where no stubs keep them apart. */
  private static final int BATCH = 250;

  private final DifferentialOptions options;
  private final Oracle oracle;
  private final Toolchain tools;
  private final Path folder;
  private final PrintStream out;
  private final Map<TestProgram, List<RuntimeFailure>> failing = new LinkedHashMap<>();
  private final Map<String, List<LineWarning>> stockWarnings = new HashMap<>();

  /** Takes an empty folder to work in. */
  DifferentialRun(DifferentialOptions options, Path folder, PrintStream out) throws IOException {
    this.options = options;
    this.oracle = options.generator().oracle();
    this.tools = new Toolchain(options.build());
    this.folder = folder;
    this.out = out;
  }

  /** Whether, in each dialect, Stubsmith removed some warning and hid no failure. */
  boolean passes() throws IOException, ReflectiveOperationException {
    List<TestProgram> programs = options.testPrograms();
    runAll(programs);
    out.printf(
        "%d programs, of which %d fail, in %d runs%n",
        programs.size(), failing.size(), failing.values().stream().mapToInt(List::size).sum());
    List<TestProgram> sample = failing.keySet().stream().limit(options.sample()).toList();
    boolean passes = true;
    for (String dialect : options.dialects()) {
      Map<String, List<LineWarning>> warnings = checkWithStubsmith(dialect);
      List<TestProgram> silent =
          failing.keySet().stream()
              .filter(
                  program ->
                      !crashes(program, warnings) && !unreported(program, warnings).isEmpty())
              .toList();
      List<TestProgram> crashed =
          failing.keySet().stream().filter(program -> crashes(program, warnings)).toList();
      checkWithStock(Stream.of(sample, silent, crashed).flatMap(List::stream).distinct().toList());
      for (TestProgram program : crashed) {
        boolean isOurs = !crashes(program, stockWarnings);
        out.printf(
            "%s %s, %s dialect%n",
            isOurs ? "CRASH on" : "left out, since the stock checker crashes too:",
            program.name(),
            dialect);
        passes &= !isOurs;
      }
      int hidden = 0;
      for (TestProgram program : silent) {
        hidden += printIfHidden(program, dialect, warnings) ? 1 : 0;
      }
      long before = sample.stream().mapToLong(program -> of(program, stockWarnings).size()).sum();
      long removed = sample.stream().mapToLong(program -> removed(program, warnings)).sum();
      out.printf(
          "%s dialect: %d programs with a hidden failure, %d with one that the stock checker misses too; %d of %d warnings removed in a sample of %d%n",
          dialect, hidden, silent.size() - hidden, removed, before, sample.size());
      boolean isVacuous = options.from() == null ? removed == 0 : failing.isEmpty();
      if (isVacuous) {
        out.println("VACUOUS: these programs could not have shown a hidden failure");
      }
      passes &= hidden == 0 && !isVacuous;
    }
    return passes;
  }

  private void runAll(List<TestProgram> programs) throws IOException, ReflectiveOperationException {
    ProgramRunner runner = new ProgramRunner(folder.resolve("classes"), oracle);
    for (List<TestProgram> batch : partition(programs, BATCH)) {
      for (TestProgram program : batch) {
        program.writeTo(folder.resolve("sources"));
      }
      tools.compile(sources(batch), runner.classes());
      for (TestProgram program : batch) {
        List<RuntimeFailure> failures = runner.failures(program);
        if (!failures.isEmpty()) {
          failing.put(program, failures);
        }
      }
    }
  }

  /** Each closed world needs a checker run of its own, since its library stubs hold only there. */
  private Map<String, List<LineWarning>> checkWithStubsmith(String dialect)
      throws IOException, ReflectiveOperationException {
    Map<String, List<TestProgram>> groups =
        failing.keySet().stream()
            .collect(
                Collectors.groupingBy(
                    program -> program.source().group(), TreeMap::new, Collectors.toList()));
    String checker =
        dialect.equals("stock") ? stockChecker() : checker("dev.stubsmith", "Stubsmith");
    Map<String, List<LineWarning>> warnings = new HashMap<>();
    int checked = 0;
    for (List<TestProgram> group : groups.values()) {
      for (List<TestProgram> world : partition(group, options.together())) {
        warnings.putAll(
            tools.check(checker, sources(world), infer(world, dialect), folder.resolve("checked")));
        if ((checked + world.size()) / BATCH > checked / BATCH) {
          out.printf("%s dialect: checked %d%n", dialect, checked + world.size());
        }
        checked += world.size();
      }
    }
    return warnings;
  }

  private Path infer(List<TestProgram> world, String dialect) throws ReflectiveOperationException {
    Path stubs = folder.resolve("stubs").resolve(dialect + "-" + world.get(0).name());
    List<String> command =
        new ArrayList<>(
            List.of(
                "infer",
                "--quiet",
                "--threads",
                "1",
                "--dialect",
                dialect,
                "-o",
                stubs.toString()));
    // Other programs' fields lengthen a bound, and must not push it over the limit.
    command.addAll(List.of("--max-fields", Integer.toString(8 * world.size())));
    command.addAll(options.generator().inferOptions());
    world.forEach(
        program -> command.add(folder.resolve("classes").resolve(program.name()).toString()));
    tools.stubsmith(command);
    return stubs;
  }

  private void checkWithStock(List<TestProgram> programs)
      throws IOException, ReflectiveOperationException {
    List<TestProgram> unchecked =
        programs.stream().filter(program -> !stockWarnings.containsKey(program.name())).toList();
    for (List<TestProgram> batch : partition(unchecked, BATCH)) {
      batch.forEach(program -> stockWarnings.put(program.name(), List.of()));
      stockWarnings.putAll(
          tools.check(stockChecker(), sources(batch), null, folder.resolve("checked")));
    }
  }

  private boolean printIfHidden(
      TestProgram program, String dialect, Map<String, List<LineWarning>> warnings) {
    List<RuntimeFailure> hidden = new ArrayList<>(unreported(program, warnings));
    hidden.removeAll(unreported(program, stockWarnings));
    for (RuntimeFailure failure : hidden) {
      out.printf(
          "HIDDEN in %s, %s dialect, lines %s: %s%n",
          program.name(), dialect, failure.lines(), failure.description());
    }
    hidden.stream().limit(1).forEach(failure -> out.println(program.marked(failure)));
    return !hidden.isEmpty();
  }

  private List<RuntimeFailure> unreported(
      TestProgram program, Map<String, List<LineWarning>> warnings) {
    return failing.get(program).stream()
        .filter(
            failure ->
                of(program, warnings).stream()
                    .filter(each -> !each.equals(LineWarning.CRASH))
                    .noneMatch(each -> oracle.reports(each, failure)))
        .toList();
  }

  private long removed(TestProgram program, Map<String, List<LineWarning>> warnings) {
    Set<Integer> lines =
        of(program, warnings).stream().map(LineWarning::line).collect(Collectors.toSet());
    return of(program, stockWarnings).stream().filter(each -> !lines.contains(each.line())).count();
  }

  private static boolean crashes(TestProgram program, Map<String, List<LineWarning>> warnings) {
    return of(program, warnings).contains(LineWarning.CRASH);
  }

  private static List<LineWarning> of(
      TestProgram program, Map<String, List<LineWarning>> warnings) {
    return warnings.getOrDefault(program.name(), List.of());
  }

  private String stockChecker() {
    return checker("org.checkerframework", "");
  }

  private String checker(String root, String prefix) {
    return "%s.checker.%s.%s%sChecker"
        .formatted(root, oracle.checker().toLowerCase(Locale.ROOT), prefix, oracle.checker());
  }

  private List<Path> sources(List<TestProgram> programs) {
    return programs.stream().map(program -> program.fileIn(folder.resolve("sources"))).toList();
  }

  private static <T> List<List<T>> partition(List<T> all, int size) {
    List<List<T>> parts = new ArrayList<>();
    for (int start = 0; start < all.size(); start += size) {
      parts.add(all.subList(start, Math.min(start + size, all.size())));
    }
    return parts;
  }
}
