package dev.stubsmith.common;

import java.io.File;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The class path that Stubsmith and the Checker Framework were loaded from. */
public final class OwnClassPath {
  private OwnClassPath() {}

  public static List<Path> entries() {
    // A host such as Maven loads us with a loader of its own.
    if (OwnClassPath.class.getClassLoader() instanceof URLClassLoader loader) {
      return Stream.of(loader.getURLs()).map(OwnClassPath::toPath).toList();
    }
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(entry -> Path.of(entry).toAbsolutePath())
        .toList();
  }

  public static boolean holds(String className) {
    return OwnClassPath.class.getResource("/" + className.replace('.', '/') + ".class") != null;
  }

  private static Path toPath(URL url) {
    try {
      return Path.of(url.toURI());
    } catch (URISyntaxException unescaped) {
      return Path.of(url.getPath());
    }
  }
}
