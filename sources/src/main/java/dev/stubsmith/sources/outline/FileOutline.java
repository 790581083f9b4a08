package dev.stubsmith.sources.outline;

import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.common.cache.Fingerprint;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The syntax of one source file, as far as it decides what the file sees and what others see of it.
 *
 * @param identifiers all that it mentions, also in the strings of its annotations
 * @param hasFunctions whether it has a lambda or a method reference
 * @param classes its top-level and member classes
 * @param extended the simple names of the supertypes of all its classes, local and anonymous ones
 *     too
 */
public record FileOutline(
    Set<String> identifiers,
    boolean hasFunctions,
    List<ClassOutline> classes,
    Set<String> extended) {
  /** The outline of each file, in order. Only those that are not in the cache are parsed. */
  public static List<FileOutline> of(
      List<SourceFile> files, SourceOptions options, ContentCache cache) {
    OutlineFormat format = new OutlineFormat();
    Map<SourceFile, FileOutline> outlines = new HashMap<>();
    Map<SourceFile, String> missing = new LinkedHashMap<>();
    for (SourceFile file : files) {
      String key =
          new Fingerprint("outline").addAll(options.javacFlags()).add(file.text()).finish();
      cache
          .get(key, format)
          .ifPresentOrElse(outline -> outlines.put(file, outline), () -> missing.put(file, key));
    }
    if (!missing.isEmpty()) {
      outlines.putAll(OutlineScanner.parse(List.copyOf(missing.keySet()), options));
      missing.forEach(
          (file, key) -> cache.put(key, Objects.requireNonNull(outlines.get(file)), format));
    }
    return files.stream().map(file -> Objects.requireNonNull(outlines.get(file))).toList();
  }

  /** The outline under a key, which is made and stored if it is not in the cache. */
  public static FileOutline cached(String key, ContentCache cache, Supplier<FileOutline> maker) {
    return cache
        .get(key, new OutlineFormat())
        .orElseGet(
            () -> {
              FileOutline outline = maker.get();
              cache.put(key, outline, new OutlineFormat());
              return outline;
            });
  }
}
