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
 * @param languageFlags further flags that decide what compiles, such as {@code --enable-preview}
 */
public record SourceOptions(
    List<Path> classPath,
    @Nullable Integer release,
    @Nullable Charset encoding,
    List<String> languageFlags) {
  public static final SourceOptions DEFAULT = new SourceOptions(List.of(), null, null);

  public SourceOptions {
    classPath = classPath.stream().distinct().toList();
    languageFlags = List.copyOf(languageFlags);
  }

  public SourceOptions(
      List<Path> classPath, @Nullable Integer release, @Nullable Charset encoding) {
    this(classPath, release, encoding, List.of());
  }

  /** The release and the language flags, as javac takes them. */
  public List<String> javacFlags() {
    List<String> flags = new ArrayList<>(languageFlags);
    if (release != null) {
      flags.addAll(List.of("--release", release.toString()));
    }
    return flags;
  }

  /** These options with more entries at the end of the class path. */
  public SourceOptions plusClassPath(List<Path> entries) {
    List<Path> longer = new ArrayList<>(classPath);
    longer.addAll(entries);
    return new SourceOptions(longer, release, encoding, languageFlags);
  }
}
