package dev.stubsmith.common.cache;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.OwnClassPath;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Fingerprints of the content of class paths, which do not depend on where the entries lie. */
public final class ClassPathFingerprints {
  private ClassPathFingerprints() {}

  /**
   * The fingerprint of jars and folders, in this order.
   *
   * @param counts which files of a folder count, by their path in it
   */
  public static String of(List<Path> entries, Predicate<String> counts) {
    Fingerprint fingerprint = new Fingerprint("class path");
    for (Path entry : entries) {
      if (Files.isDirectory(entry)) {
        addFolder(entry, counts, fingerprint);
      } else if (Files.exists(entry)) {
        addJar(entry, fingerprint);
      }
      fingerprint.add("");
    }
    return fingerprint.finish();
  }

  /** The fingerprint of the running JDK and of Stubsmith's own build. */
  static String ofTools() {
    Path modules = Path.of(System.getProperty("java.home"), "lib", "modules");
    return new Fingerprint("tools")
        .add(
            Runtime.version()
                + " "
                + System.getProperty("java.vendor")
                + " "
                + modules.toFile().length())
        .add(of(OwnClassPath.entries(), name -> true))
        .finish();
  }

  private static void addFolder(Path folder, Predicate<String> counts, Fingerprint fingerprint) {
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
        if (counts.test(name)) {
          fingerprint.add(name).add(Files.readAllBytes(file));
        }
      }
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("read", folder, Objects.requireNonNull(e.getCause()));
    }
  }

  /** A jar's directory has a checksum of each entry, so nothing needs unpacking. */
  private static void addJar(Path jar, Fingerprint fingerprint) {
    try (Archive archive = Archive.open(jar)) {
      fingerprint.add(archive.checksums());
    }
  }
}
