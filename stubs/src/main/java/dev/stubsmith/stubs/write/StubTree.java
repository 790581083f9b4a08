package dev.stubsmith.stubs.write;

import dev.stubsmith.stubs.model.ClassStub;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The stub files that a run produces, in memory, with one top-level class in each.
 *
 * @param project for the inputs' own classes
 * @param libraries for the library and JDK classes that the inputs call
 * @param notes lines of comment to end a class's file with, by its qualified name
 */
public record StubTree(
    List<ClassStub> project, List<ClassStub> libraries, Map<String, List<String>> notes) {
  public static final String PROJECT = "project";
  public static final String LIBRARIES = "libraries";

  private static final String MARK = "// Written by Stubsmith as ";

  /** Leaves room for an extension within the 255 bytes that file systems allow. */
  private static final int LONGEST_NAME = 200;

  public StubTree {
    project = List.copyOf(project);
    libraries = List.copyOf(libraries);
    notes = Map.copyOf(notes);
  }

  public StubTree(List<ClassStub> project, List<ClassStub> libraries) {
    this(project, libraries, Map.of());
  }

  /** The text of each file, by its path below the output folder, with {@code /} as separator. */
  public SortedMap<String, String> files() {
    SortedMap<String, String> files = new TreeMap<>();
    addFiles(PROJECT, project, files);
    addFiles(LIBRARIES, libraries, files);
    return files;
  }

  private void addFiles(String folder, List<ClassStub> classes, Map<String, String> files) {
    Set<String> taken = new HashSet<>();
    for (ClassStub type :
        classes.stream().sorted(Comparator.comparing(ClassStub::qualifiedName)).toList()) {
      String stem = folder + "/" + stem(type.packageName(), type.name());
      String path = stem + ".astub";
      // Some file systems ignore case.
      for (int n = 2; !taken.add(path.toLowerCase(Locale.ROOT)); n++) {
        path = stem + "-" + n + ".astub";
      }
      files.put(path, marker(path) + "\n" + StubWriter.write(type) + note(type));
    }
  }

  private String note(ClassStub type) {
    StringJoiner comment = new StringJoiner("\n// ", "\n// ", "\n").setEmptyValue("");
    notes.getOrDefault(type.qualifiedName(), List.of()).forEach(comment::add);
    return comment.toString();
  }

  /** The comment that marks the file at this path as Stubsmith's; a copy elsewhere is not. */
  static String marker(String path) {
    return MARK + path + "; the next run replaces it.";
  }

  /** Whether a text began as one of these files, wherever it lies now. */
  public static boolean isMarked(String text) {
    return text.contains(MARK);
  }

  /** Whether a text began as one of the files for libraries. */
  static boolean isMarkedAsLibrary(String text) {
    return text.contains(MARK + LIBRARIES + "/");
  }

  /** Where a top-level class's stub lies below its folder, less any number and the extension. */
  static String stem(String packageName, String simpleName) {
    StringJoiner path = new StringJoiner("/");
    Stream.of(packageName.split("\\.", -1))
        .filter(part -> !part.isEmpty())
        .forEach(part -> path.add(fileName(part)));
    return path.add(fileName(simpleName)).toString();
  }

  /** Plain ASCII, so that it names one file of one folder under any locale. */
  private static String fileName(String name) {
    StringBuilder safe = new StringBuilder();
    for (byte b : name.getBytes(StandardCharsets.UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || b == '_' || b == '$')) {
        safe.append((char) b);
      } else {
        safe.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return safe.substring(0, Math.min(safe.length(), LONGEST_NAME));
  }
}
