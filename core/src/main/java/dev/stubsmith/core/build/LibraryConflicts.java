package dev.stubsmith.core.build;

import dev.stubsmith.common.Archive;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the libraries of which two modules use different versions. One program can hold only one.
 */
final class LibraryConflicts {
  /** Two jars that hold a class of the same name, and that no module has together. */
  record Conflict(Path first, Path second) {
    boolean separates(CompiledModule one, CompiledModule other) {
      return (has(one, first) && has(other, second)) || (has(one, second) && has(other, first));
    }

    @Override
    public String toString() {
      return "some modules use "
          + first.getFileName()
          + " and others "
          + second.getFileName()
          + "; only the first is analysed, so facts that rest on it may not hold with the second";
    }
  }

  private LibraryConflicts() {}

  static List<Conflict> among(List<CompiledModule> modules) {
    List<Path> partial =
        modules.stream()
            .flatMap(module -> module.options().classPath().stream())
            .distinct()
            .filter(
                entry ->
                    Files.isRegularFile(entry)
                        && !modules.stream().allMatch(module -> has(module, entry)))
            .toList();
    Map<String, Path> owners = new HashMap<>();
    Set<Conflict> overlaps = new LinkedHashSet<>();
    for (Path jar : partial) {
      try (Archive archive = Archive.open(jar)) {
        for (String name : archive.names(".class")) {
          Path earlier = name.endsWith("-info.class") ? null : owners.putIfAbsent(name, jar);
          if (earlier != null) {
            overlaps.add(new Conflict(earlier, jar));
          }
        }
      }
    }
    return overlaps.stream()
        .filter(
            overlap ->
                modules.stream()
                    .noneMatch(module -> has(module, overlap.first) && has(module, overlap.second)))
        .toList();
  }

  private static boolean has(CompiledModule module, Path jar) {
    return module.options().classPath().contains(jar);
  }
}
