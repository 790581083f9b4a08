package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the files of an input folder. */
public final class FolderListing {
  private FolderListing() {}

  /** The files at any depth, sorted, through symbolic links, less those that hold no code. */
  public static List<Path> filesIn(Path folder) {
    List<Path> files = new ArrayList<>();
    collect(folder, new HashSet<>(), files);
    return files;
  }

  /** Hidden files, such as editors' backups, and the folders where Javadoc keeps its examples. */
  static boolean isIgnored(String name) {
    return name.startsWith(".") || name.equals("doc-files") || name.equals("snippet-files");
  }

  /** Whether a file is named like {@code X.JAVA}. */
  static boolean isMiscasedSource(Path file) {
    String name = file.toString();
    return !name.endsWith(".java") && name.toLowerCase(Locale.ROOT).endsWith(".java");
  }

  static String describeMiscased(Path file) {
    return file
        + " is not a source file to javac, since its extension is not in lower case; rename it to end in .java";
  }

  private static void collect(Path folder, Set<Path> visited, List<Path> files) {
    List<Path> children;
    try (Stream<Path> listing = Files.list(folder)) {
      if (!visited.add(folder.toRealPath())) {
        return;
      }
      children = listing.sorted().toList();
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
    for (Path child : children) {
      if (isIgnored(String.valueOf(child.getFileName()))) {
        continue;
      }
      if (Files.isDirectory(child)) {
        collect(child, visited, files);
      } else {
        files.add(child);
      }
    }
  }
}
