package dev.stubsmith.stubs.read;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds stub files where {@code -Astubs} would: in a file, a folder or a jar. */
public final class StubFiles {
  private static final String EXTENSION = ".astub";

  private StubFiles() {}

  /**
   * The stubs at a location, sorted by name. A folder is searched at any depth for {@code .astub}
   * files and jars; a file that is named directly may have any name.
   */
  public static List<StubText> at(Path location) {
    if (!Files.isDirectory(location)) {
      return isJar(location) ? inJar(location) : List.of(StubText.read(location));
    }
    try (Stream<Path> files = Files.walk(location, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(
              file -> file.toString().toLowerCase(Locale.ROOT).endsWith(EXTENSION) || isJar(file))
          .filter(file -> !Files.isDirectory(file))
          .sorted()
          .flatMap(file -> at(file).stream())
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("read", location, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("read", location, Objects.requireNonNull(e.getCause()));
    }
  }

  private static boolean isJar(Path file) {
    return file.toString().endsWith(".jar");
  }

  private static List<StubText> inJar(Path jar) {
    try (Archive archive = Archive.open(jar)) {
      return archive.names("").stream()
          .filter(name -> name.toLowerCase(Locale.ROOT).endsWith(EXTENSION))
          .sorted()
          .map(name -> StubText.decode(archive.locationOf(name), null, archive.read(name)))
          .toList();
    }
  }
}
