package dev.stubsmith.checker.run;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.OwnClassPath;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.stubs.write.StubPath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One run of one checker. It takes place in a child JVM, since a checker needs flags that open up
 * javac, keeps static state, and may use up the heap.
 *
 * @param processor the checker's class name
 * @param stubs files, folders or jars; they are merged with the annotations in the sources
 * @param options further flags for javac, such as {@code -AassumeSideEffectFree}
 * @param only the names of the files to check; null for all
 */
public record CheckerRun(
    String processor,
    Compilation compilation,
    List<Path> stubs,
    List<String> options,
    @Nullable Set<String> only) {
  /** A listener for how far a run has come. */
  public interface FileCount {
    void checked(int files, int ofFiles);
  }

  private static final String NO_LIMIT = Integer.toString(Integer.MAX_VALUE);

  public static CheckerRun of(String processor, Compilation compilation) {
    return new CheckerRun(processor, compilation, List.of(), List.of(), null);
  }

  public CheckerRun withStubs(List<Path> stubs) {
    return new CheckerRun(processor, compilation, stubs, options, only);
  }

  public CheckerRun withOptions(String... more) {
    List<String> all = new ArrayList<>(options);
    all.addAll(List.of(more));
    return new CheckerRun(processor, compilation, stubs, all, only);
  }

  /**
   * This run, checking only the files with these names. Of the others, only the declarations are
   * read.
   */
  public CheckerRun onlyFor(Collection<String> files) {
    return new CheckerRun(processor, compilation, stubs, options, Set.copyOf(files));
  }

  boolean checks(String file) {
    return only == null || only.contains(file);
  }

  /** The files on disk that the run checks in one of its compilations. */
  private List<Path> checkedIn(Compilation part) {
    return part.files().entrySet().stream()
        .filter(file -> checks(file.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Runs the checker to its end; see {@link #execute(FileCount)}. */
  public CheckerResult execute() {
    return execute((files, ofFiles) -> {});
  }

  /**
   * Runs the checker to its end. Interrupting the thread ends the child.
   *
   * @throws InputException if there is no such checker, or the sources do not compile
   */
  public CheckerResult execute(FileCount onProgress) {
    List<Compilation> parts = compilation.invocations();
    int total = parts.stream().mapToInt(part -> checkedIn(part).size()).sum();
    List<CheckerResult> results = new ArrayList<>();
    int done = 0;
    onProgress.checked(done, total);
    for (Compilation part : parts) {
      int before = done;
      done += checkedIn(part).size();
      if (done > before) {
        results.add(
            new CheckerRun(processor, part, stubs, options, only)
                .executeWhole(checked -> onProgress.checked(before + checked, total)));
      }
    }
    return CheckerResult.join(results);
  }

  private CheckerResult executeWhole(IntConsumer onProgress) {
    try (Scratch scratch = new Scratch()) {
      Path folder = scratch.newFolder("checker");
      DiagnosticSorter diagnostics = new DiagnosticSorter(compilation);
      List<String> files = strings(compilation.files().keySet());
      ChildJvm.run(
              new ForkProtocol.Request(
                  processor,
                  strings(processorPath()),
                  compilation.lombok().map(Path::toString).orElse(null),
                  javacOptions(folder, scratch),
                  files,
                  only == null ? null : strings(checkedIn(compilation))),
              folder,
              diagnostics::add,
              onProgress)
          .ifPresent(diagnostics::addDeath);
      return diagnostics.result();
    }
  }

  private List<Path> processorPath() {
    List<Path> path = new ArrayList<>(OwnClassPath.entries());
    if (!OwnClassPath.holds(processor)) {
      if (!compilation.classPathHolds(processor)) {
        throw new InputException("cannot find the checker " + processor + ": add its jar with -cp");
      }
      // The Checker Framework finds a checker's parts by name, so they must share its loader.
      path.addAll(compilation.classPath());
    }
    return path;
  }

  private static List<String> strings(Collection<Path> paths) {
    return paths.stream().map(Path::toString).toList();
  }

  private List<String> javacOptions(Path folder, Scratch scratch) {
    List<String> all = new ArrayList<>(compilation.javacOptions());
    all.addAll(List.of("-classpath", ChildJvm.join(compilation.classPath())));
    // An empty folder as both paths: no source is found, and no plugin run, from the class path.
    all.addAll(List.of("-sourcepath", folder.toString(), "-processorpath", folder.toString()));
    all.addAll(List.of("-d", folder.resolve("classes").toString()));
    all.addAll(List.of("-Xmaxwarns", NO_LIMIT, "-Xmaxerrs", NO_LIMIT, "-Awarns"));
    // This warning depends on the machine's load.
    all.add("-AslowTypecheckingSeconds=" + NO_LIMIT);
    List<Path> entries = Stream.concat(stubs.stream(), compilation.ownStubs().stream()).toList();
    if (!entries.isEmpty()) {
      List<Path> prepared = StubPath.prepare(entries, () -> scratch.newFolder("stubs"));
      all.addAll(List.of("-Astubs=" + ChildJvm.join(prepared), "-AmergeStubsWithSource"));
    }
    all.addAll(options);
    return all;
  }
}
