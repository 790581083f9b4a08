package dev.stubsmith.core.build;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.sources.outline.IncrementalCompiler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Provides a module's class files. It compiles afresh where it can, so that no stale class is
 * analysed; a module with code generators uses the output of the project's own build.
 */
final class ModuleClasses {
  private static final String PROCESSORS =
      "META-INF/services/javax.annotation.processing.Processor";

  private final String compileCommand;
  private final ContentCache cache;
  private final Scratch scratch;
  private final Progress progress;
  private final Map<Path, Boolean> holdsProcessor = new HashMap<>();

  ModuleClasses(String compileCommand, ContentCache cache, Scratch scratch, Progress progress) {
    this.cache = cache;
    this.compileCommand = compileCommand;
    this.scratch = scratch;
    this.progress = progress;
  }

  /** The folders with the module's classes; none if it has no code. */
  List<Path> of(BuildModule module, SourceSet written, SourceSet generated, SourceOptions options) {
    List<Path> built =
        module.classes().stream().filter(folder -> lastCompiled(folder).isPresent()).toList();
    if (module.justBuilt()) {
      return built;
    }
    List<String> generators = generatorsOf(module, options);
    List<Path> otherLanguages = module.sources().otherLanguages();
    boolean upToDate = isUpToDate(module, built, written);
    if (upToDate
        && !(generators.isEmpty() && generated.files().isEmpty() && otherLanguages.isEmpty())) {
      return built;
    }
    if (!otherLanguages.isEmpty()) {
      throw new InputException(
          module.id()
              + " has code that javac cannot compile, such as "
              + otherLanguages.get(0)
              + "; run `"
              + compileCommand
              + "` first: Stubsmith then takes the classes from there");
    }
    SourceSet all =
        new SourceSet(Stream.concat(written.files().stream(), generated.files().stream()).toList());
    List<Path> classes = new ArrayList<>();
    try {
      if (!all.compilationUnits().isEmpty()) {
        classes.add(IncrementalCompiler.compile(all, options, cache, scratch));
      }
    } catch (InputException failure) {
      if (upToDate) {
        return built;
      }
      throw new InputException(
          failure.getMessage()
              + "\nIf "
              + module.id()
              + " needs its own build, for Lombok, generated sources or compiler options, run `"
              + compileCommand
              + "` first: Stubsmith then takes the classes from there.",
          failure);
    }
    if (!generators.isEmpty()) {
      progress.warn(
          module.id()
              + " was compiled without "
              + String.join(", ", generators)
              + "; any sources or classes that these add are not analysed until you run `"
              + compileCommand
              + "`");
    }
    return classes;
  }

  private List<String> generatorsOf(BuildModule module, SourceOptions options) {
    Stream<String> processors =
        options.classPath().stream()
            .filter(entry -> holdsProcessor.computeIfAbsent(entry, ModuleClasses::holdsProcessor))
            .filter(entry -> !module.sources().written().isEmpty())
            .map(jar -> "the annotation processor in " + jar.getFileName());
    return Stream.concat(module.generators().stream(), processors).toList();
  }

  /** Folders count among the sources, since deleting or renaming a file changes only them. */
  private static boolean isUpToDate(BuildModule module, List<Path> built, SourceSet written) {
    Optional<FileTime> compiled =
        built.stream()
            .flatMap(folder -> lastCompiled(folder).stream())
            .max(Comparator.naturalOrder());
    ModuleSources sources = module.sources();
    Stream<FileTime> changes =
        Stream.concat(
            sources.roots().stream().flatMap(root -> lastChange(root, Files::isDirectory).stream()),
            Stream.concat(sources.written().stream(), sources.otherLanguages().stream())
                .flatMap(file -> lastChange(file, any -> true).stream()));
    return compiled.isPresent()
        && changes.allMatch(changed -> changed.compareTo(compiled.get()) <= 0)
        && written.compilationUnits().stream().allMatch(file -> wasCompiled(file, built));
  }

  /** An old file can be new to the build, as when its folder has just become a source root. */
  private static boolean wasCompiled(SourceFile file, List<Path> built) {
    String path = file.name().replaceFirst("\\.java$", "");
    String declaration =
        "\\b(class|interface|enum|record)\\s+"
            + Pattern.quote(path.substring(path.lastIndexOf('/') + 1))
            + "\\b";
    return built.stream().anyMatch(folder -> Files.exists(folder.resolve(path + ".class")))
        || !Pattern.compile(declaration).matcher(JavaText.skeleton(file.text())).find();
  }

  private static Optional<FileTime> lastCompiled(Path folder) {
    return lastChange(folder, file -> file.toString().endsWith(".class"));
  }

  private static Optional<FileTime> lastChange(Path start, Predicate<Path> counts) {
    if (!Files.exists(start)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.walk(start.toRealPath())) {
      List<FileTime> times = new ArrayList<>();
      for (Path file : files.filter(counts).filter(Files::exists).toList()) {
        times.add(Files.getLastModifiedTime(file));
      }
      return times.stream().max(Comparator.naturalOrder());
    } catch (IOException e) {
      throw InputException.cannot("read", start, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("read", start, Objects.requireNonNull(e.getCause()));
    }
  }

  private static boolean holdsProcessor(Path entry) {
    if (!Files.isRegularFile(entry)) {
      return false;
    }
    try (Archive archive = Archive.open(entry)) {
      return archive.has(PROCESSORS);
    }
  }
}
