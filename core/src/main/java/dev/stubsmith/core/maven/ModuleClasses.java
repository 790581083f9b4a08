package dev.stubsmith.core.maven;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Provides a Maven module's class files. It compiles afresh where it can, so that no stale class is
 * analysed; a module with code generators uses the output of the project's own build.
 */
final class ModuleClasses {
  private static final String PROCESSORS =
      "META-INF/services/javax.annotation.processing.Processor";

  private final Scratch scratch;
  private final Progress progress;
  private final boolean processorsOnClassPath;

  ModuleClasses(List<Path> jars, Scratch scratch, Progress progress) {
    this.scratch = scratch;
    this.progress = progress;
    processorsOnClassPath = jars.stream().anyMatch(ModuleClasses::holdsProcessor);
  }

  /** A folder with the module's classes; empty if it has no code. */
  Optional<Path> of(MavenModule module, SourceSet written, SourceOptions options) {
    if (module.justBuilt()) {
      return lastCompiled(module).map(time -> module.classes());
    }
    List<Input.Sources> generated =
        module.generatedRoots().stream().map(Input.Sources::new).toList();
    List<SourceFile> files = new ArrayList<>(written.files());
    files.addAll(SourceSet.read(generated, options, progress).files());
    boolean generates =
        processorsOnClassPath
            || module.namesCodeGenerators()
            || files.size() > written.files().size();
    if (generates && isUpToDate(module)) {
      return Optional.of(module.classes());
    }
    if (files.isEmpty()) {
      return Optional.empty();
    }
    Path classes = scratch.newFolder("classes");
    try {
      SourceCompiler.compile(new SourceSet(files), options, classes);
    } catch (InputException failure) {
      if (isUpToDate(module)) {
        return Optional.of(module.classes());
      }
      throw new InputException(
          failure.getMessage()
              + "\nIf "
              + module.id()
              + " needs its own build, for Lombok, generated sources or compiler options,"
              + " run `mvn compile` first: Stubsmith then takes the classes from there.",
          failure);
    }
    if (generates) {
      progress.warn(
          module.id()
              + " was compiled without its annotation processors and code generators;"
              + " if they add code, run `mvn compile` first");
    }
    return Optional.of(classes);
  }

  /** Folders count among the sources, since deleting or renaming a file changes only them. */
  private static boolean isUpToDate(MavenModule module) {
    Optional<FileTime> built = lastCompiled(module);
    return built.isPresent()
        && module.sourceRoots().stream()
            .flatMap(root -> lastChange(root, ModuleClasses::isSourceOrFolder).stream())
            .allMatch(changed -> changed.compareTo(built.get()) <= 0);
  }

  private static Optional<FileTime> lastCompiled(MavenModule module) {
    return lastChange(module.classes(), file -> file.toString().endsWith(".class"));
  }

  private static boolean isSourceOrFolder(Path file) {
    return file.toString().endsWith(".java") || Files.isDirectory(file);
  }

  private static Optional<FileTime> lastChange(Path folder, Predicate<Path> counts) {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    try (Stream<Path> files = Files.walk(folder.toRealPath())) {
      List<FileTime> times = new ArrayList<>();
      for (Path file : files.filter(counts).filter(Files::exists).toList()) {
        times.add(Files.getLastModifiedTime(file));
      }
      return times.stream().max(Comparator.naturalOrder());
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("read", folder, Objects.requireNonNull(e.getCause()));
    }
  }

  private static boolean holdsProcessor(Path jar) {
    try (Archive archive = Archive.open(jar)) {
      return !archive.names(PROCESSORS).isEmpty();
    }
  }
}
