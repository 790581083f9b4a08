package dev.stubsmith.sources;

import dev.stubsmith.common.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Picks the base version of sources that also come in versions for later Java releases. */
final class MultiRelease {
  /**
   * As in {@code META-INF/versions/11/}, {@code src/main/java11/} and {@code src/main/java-11/}.
   */
  private static final Pattern VERSIONED_ROOT =
      Pattern.compile("(?:^|/)(?:versions/|(?:java|jdk)-?)\\d+/(?:java/)?$");

  private MultiRelease() {}

  /** Leaves out each versioned source root that repeats a class of another root. */
  static List<SourceFile> baseOf(List<SourceFile> files, Progress progress) {
    Map<String, List<SourceFile>> versioned =
        new TreeMap<>(
            Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
    List<SourceFile> kept = new ArrayList<>();
    for (SourceFile file : files) {
      String root = rootOf(file);
      if (VERSIONED_ROOT.matcher(root).find()) {
        versioned.computeIfAbsent(root, key -> new ArrayList<>()).add(file);
      } else {
        kept.add(file);
      }
    }
    versioned.forEach(
        (root, variants) -> {
          Set<String> names = kept.stream().map(SourceFile::name).collect(Collectors.toSet());
          if (variants.stream().anyMatch(f -> !f.isModuleInfo() && names.contains(f.name()))) {
            progress.warn(root + " is left out: it repeats classes for a later Java release");
          } else {
            kept.addAll(variants);
          }
        });
    return kept;
  }

  private static String rootOf(SourceFile file) {
    String location = file.location().replace('\\', '/');
    return location.endsWith(file.name())
        ? location.substring(0, location.length() - file.name().length())
        : location;
  }
}
