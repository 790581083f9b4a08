package dev.stubsmith.cli;

import dev.stubsmith.common.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Parses {@code -cp} as javac does, but refuses an entry that does not exist. */
final class ClassPath {
  private ClassPath() {}

  static List<Path> parse(List<String> classPaths) {
    List<Path> entries = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, classPaths).split(File.pathSeparator, -1)) {
      if (entry.equals("*") || entry.endsWith(File.separator + "*")) {
        entries.addAll(jarsIn(Path.of(entry.substring(0, entry.length() - 1))));
      } else if (!entry.isBlank()) {
        if (!Files.exists(Path.of(entry))) {
          throw new InputException(
              "cannot read " + entry + " on the class path: no such file or folder");
        }
        entries.add(Path.of(entry));
      }
    }
    return entries;
  }

  private static List<Path> jarsIn(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
  }
}
