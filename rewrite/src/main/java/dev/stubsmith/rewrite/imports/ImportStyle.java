package dev.stubsmith.rewrite.imports;

import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import java.util.List;

/**
 * How a project orders its imports, for files that have too few to show it.
 *
 * @param jdkApart whether {@code java} imports form a block of their own
 * @param jdkFirst whether that block comes before the others
 */
public record ImportStyle(boolean jdkApart, boolean jdkFirst) {
  public static ImportStyle of(SourceSet sources) {
    int apart = 0;
    int first = 0;
    for (SourceFile file : sources.files()) {
      List<List<ImportList.ImportLine>> blocks = new ImportList(file.text()).blocks();
      List<Boolean> kinds =
          blocks.stream().flatMap(List::stream).map(each -> isJdk(each.name())).distinct().toList();
      if (kinds.size() == 2) {
        apart += blocks.size() > 1 ? 1 : -1;
        first += kinds.get(0) ? 1 : -1;
      }
    }
    return new ImportStyle(apart > 0, first >= 0);
  }

  static boolean isJdk(String name) {
    return name.startsWith("java.") || name.startsWith("javax.");
  }
}
