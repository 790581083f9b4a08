package dev.stubsmith.sources;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How sources are read and compiled.
 *
 * @param release javac's {@code --release}; null for that of the running JDK
 * @param encoding for files without a byte-order mark; null for UTF-8
 */
public record SourceOptions(
    List<Path> classPath, @Nullable Integer release, @Nullable Charset encoding) {
  public static final SourceOptions DEFAULT = new SourceOptions(List.of(), null, null);

  public SourceOptions {
    classPath = List.copyOf(classPath);
  }

  /** These options with more entries at the end of the class path. */
  public SourceOptions plusClassPath(List<Path> entries) {
    List<Path> longer = new ArrayList<>(classPath);
    longer.addAll(entries);
    return new SourceOptions(longer, release, encoding);
  }
}
