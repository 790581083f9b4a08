package dev.stubsmith.infer.load;

import java.util.List;
import java.util.stream.Stream;

/** Picks the classes out of a listing of files. */
final class ClassNames {
  static final String SUFFIX = ".class";

  private ClassNames() {}

  static List<String> among(Stream<String> relativePaths) {
    return relativePaths
        .filter(path -> path.endsWith(SUFFIX) && !path.endsWith("module-info.class"))
        .filter(path -> !path.startsWith("META-INF/") && !isFinderMetadata(path))
        .map(path -> path.substring(0, path.length() - SUFFIX.length()))
        .sorted()
        .toList();
  }

  /** macOS stores a file's attributes beside it as {@code ._NAME}. */
  private static boolean isFinderMetadata(String path) {
    return path.startsWith("._", path.lastIndexOf('/') + 1);
  }
}
