package dev.stubsmith.sources.outline;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ClassPathFingerprints;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.common.cache.EntryFormat;
import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.ManifestClassPath;
import dev.stubsmith.sources.SealedModule;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Compiles only the files whose text or {@linkplain SourceViews view} has changed, and takes the
 * other files' classes from a cache. The class files are those that compiling all would give.
 */
public final class IncrementalCompiler {
  /** The class files of one source file, by their paths. */
  private static final EntryFormat<Map<String, byte[]>> CLASSES =
      new EntryFormat<>() {
        @Override
        public void write(Map<String, byte[]> classes, DataOutputStream out) throws IOException {
          out.writeInt(classes.size());
          for (Map.Entry<String, byte[]> one : classes.entrySet()) {
            EntryFormat.writeText(one.getKey(), out);
            EntryFormat.writeBytes(one.getValue(), out);
          }
        }

        @Override
        public Map<String, byte[]> read(DataInputStream in) throws IOException {
          Map<String, byte[]> classes = new TreeMap<>();
          for (int left = in.readInt(); left > 0; left--) {
            classes.put(EntryFormat.readText(in), EntryFormat.readBytes(in));
          }
          return classes;
        }
      };

  private final SourceSet sources;
  private final SourceOptions options;
  private final ContentCache cache;

  private IncrementalCompiler(SourceSet sources, SourceOptions options, ContentCache cache) {
    this.sources = sources;
    this.options = options;
    this.cache = cache;
  }

  /** As {@link SourceCompiler#compile}, into a new folder of the scratch. */
  public static Path compile(
      SourceSet sources, SourceOptions options, ContentCache cache, Scratch scratch) {
    // A part of such a module cannot be compiled against the classes of the rest.
    if (cache.isEnabled()
        && !sources.compilationUnits().isEmpty()
        && SealedModule.neededBy(sources).isEmpty()) {
      Path output = scratch.newFolder("classes");
      if (new IncrementalCompiler(sources, options, cache).tryInto(output)) {
        return output;
      }
    }
    return SourceCompiler.compile(sources, options, scratch.newFolder("classes"));
  }

  /** Returns false on any error, which only a compilation of all the files reports in full. */
  private boolean tryInto(Path output) {
    Map<SourceFile, String> stale = new LinkedHashMap<>();
    keys()
        .forEach(
            (file, key) ->
                cache
                    .get(key, CLASSES)
                    .ifPresentOrElse(
                        classes -> restore(classes, output), () -> stale.put(file, key)));
    if (stale.isEmpty()) {
      return true;
    }
    List<Path> classPath = new ArrayList<>(List.of(output));
    classPath.addAll(options.classPath());
    Map<SourceFile, List<Path>> written = new HashMap<>();
    if (!SourceCompiler.tryCompile(
            new SourceSet(List.copyOf(stale.keySet())),
            sources,
            new SourceOptions(
                classPath, options.release(), options.encoding(), options.languageFlags()),
            output,
            (file, classFile) ->
                written.computeIfAbsent(file, key -> new ArrayList<>()).add(classFile))
        .isEmpty()) {
      return false;
    }
    stale.forEach(
        (file, key) ->
            cache.put(key, read(written.getOrDefault(file, List.of()), output), CLASSES));
    cache.trim();
    return true;
  }

  private Map<SourceFile, String> keys() {
    List<SourceFile> files = sources.compilationUnits();
    List<FileOutline> outlines = FileOutline.of(files, options, cache);
    SourceViews views = new SourceViews(files, outlines, SourceViews.ViewOptions.COMPILER);
    String setting =
        new Fingerprint("javac")
            .addAll(options.javacFlags())
            .add(
                ClassPathFingerprints.of(
                    ManifestClassPath.expand(options.classPath()),
                    name -> name.endsWith(".class") && !views.declare(name)))
            .finish();
    Map<SourceFile, String> keys = new LinkedHashMap<>();
    for (int i = 0; i < files.size(); i++) {
      SourceFile file = files.get(i);
      keys.put(file, views.keyOf(file, outlines.get(i), setting));
    }
    return keys;
  }

  private static void restore(Map<String, byte[]> classes, Path output) {
    classes.forEach(
        (name, bytes) -> {
          Path file = output.resolve(name);
          try {
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            Files.write(file, bytes);
          } catch (IOException e) {
            throw InputException.cannot("write", file, e);
          }
        });
  }

  private static Map<String, byte[]> read(List<Path> classFiles, Path output) {
    Map<String, byte[]> classes = new TreeMap<>();
    for (Path file : classFiles) {
      try {
        classes.put(output.relativize(file).toString(), Files.readAllBytes(file));
      } catch (IOException e) {
        throw InputException.cannot("read", file, e);
      }
    }
    return classes;
  }
}
