package dev.stubsmith.testing;

import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The fixtures in a module's {@code src/test/resources/fixtures/TOPIC}: Java files that are
 * analysed and checked as one program. Their comments say what to expect; see {@link
 * ExpectedAnnotations} and {@link ExpectedWarnings}.
 *
 * @param library a dependency, seen only as class files: the topic's folder {@code library}, or if
 *     it has none, the module's {@code fixtures/library}
 * @param stubs the {@code .astub} files of the topic and its library
 */
public record Topic(SourceSet sources, SourceSet library, List<Path> stubs) {
  private static final Path ROOT = Path.of("src/test/resources/fixtures").toAbsolutePath();

  /** Reads a topic, or several as one. */
  public static Topic named(String... names) {
    List<Path> own = new ArrayList<>();
    List<Path> library = new ArrayList<>();
    for (String name : names) {
      Path folder = ROOT.resolve(name);
      Path ownLibrary = folder.resolve("library");
      List<Path> files =
          filesIn(folder).stream().filter(file -> !file.startsWith(ownLibrary)).toList();
      if (files.isEmpty()) {
        throw new IllegalArgumentException("no fixtures in " + folder);
      }
      own.addAll(files);
      library.addAll(filesIn(Files.isDirectory(ownLibrary) ? ownLibrary : ROOT.resolve("library")));
    }
    List<Path> all = Stream.concat(library.stream(), own.stream()).toList();
    return new Topic(read(own), read(library), withSuffix(".astub", all));
  }

  public ExpectedAnnotations annotations() {
    return new ExpectedAnnotations(sources);
  }

  public ExpectedWarnings warnings() {
    return new ExpectedWarnings(sources);
  }

  /** Compiles the library, and returns options with it on the class path. */
  public SourceOptions compileLibrary(Scratch scratch) {
    if (library.files().isEmpty()) {
      return SourceOptions.DEFAULT;
    }
    Path classes =
        SourceCompiler.compile(library, SourceOptions.DEFAULT, scratch.newFolder("library"));
    return SourceOptions.DEFAULT.plusClassPath(List.of(classes));
  }

  private static List<Path> filesIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Path> withSuffix(String suffix, List<Path> files) {
    return files.stream().filter(file -> file.toString().endsWith(suffix)).distinct().toList();
  }

  private static SourceSet read(List<Path> files) {
    List<Input> inputs =
        withSuffix(".java", files).stream().map(file -> Input.of(file.toString())).toList();
    return inputs.isEmpty()
        ? new SourceSet(List.of())
        : SourceSet.read(inputs, SourceOptions.DEFAULT, Progress.SILENT);
  }
}
