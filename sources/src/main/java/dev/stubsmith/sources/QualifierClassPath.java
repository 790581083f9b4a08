package dev.stubsmith.sources;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.BugException;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.qual.WritesFields;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.checkerframework.dataflow.qual.Pure;
import org.jspecify.annotations.NullMarked;

/**
 * The annotations of the Checker Framework, of JSpecify and of Stubsmith, as class path entries for
 * javac.
 */
public final class QualifierClassPath {
  private static final List<String> PACKAGES =
      List.of("org/checkerframework/", "dev/stubsmith/qual/");

  private QualifierClassPath() {}

  /** Entries that hold these annotations and nothing else. They last as long as the scratch. */
  public static List<Path> classPath(Scratch scratch) {
    Set<Path> homes = new LinkedHashSet<>();
    homes.add(homeOf(Pure.class));
    homes.add(homeOf(WritesFields.class));
    homes.add(homeOf(NullMarked.class));
    List<Path> entries = new ArrayList<>();
    for (Path home : homes) {
      boolean alone =
          Files.isDirectory(home)
              || (homes.size() > 1
                  && String.valueOf(home.getFileName()).matches(".*-qual-.*|jspecify-.*"));
      entries.add(alone ? home : extract(home, scratch));
    }
    return entries;
  }

  /** Whether the sources name any of them, so that compiling needs {@link #classPath}. */
  static boolean areUsedBy(SourceSet sources) {
    return sources.files().stream()
        .anyMatch(
            f ->
                f.text().contains("checkerframework")
                    || f.text().contains("org.jspecify")
                    || f.text().contains("stubsmith"));
  }

  private static Path homeOf(Class<?> annotation) {
    try {
      return Path.of(annotation.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new BugException("the location of " + annotation, e);
    }
  }

  /** Copies the annotations out of a jar whose other libraries the user's code must not see. */
  static Path extract(Path jar, Scratch scratch) {
    Path copy = scratch.newFolder("qualifiers").resolve("qualifiers.jar");
    try (Archive archive = Archive.open(jar);
        var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (String name : archive.names(".class")) {
        if ((name.contains("/qual/") && PACKAGES.stream().anyMatch(name::startsWith))
            || name.startsWith("org/jspecify/annotations/")) {
          out.putNextEntry(new ZipEntry(name));
          out.write(archive.read(name));
        }
      }
    } catch (IOException e) {
      throw InputException.cannot("write", copy, e);
    }
    return copy;
  }
}
