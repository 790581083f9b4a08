package dev.stubsmith.sources;

import dev.stubsmith.common.Archive;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/** Follows the {@code Class-Path} attribute of jars' manifests, as javac and the JVM do. */
public final class ManifestClassPath {
  private static final String MANIFEST = "META-INF/MANIFEST.MF";

  private ManifestClassPath() {}

  /** The entries, each followed by the existing ones that its manifest names, directly or not. */
  public static List<Path> expand(List<Path> entries) {
    Map<Path, Path> expanded = new LinkedHashMap<>();
    entries.forEach(entry -> add(entry, expanded));
    return List.copyOf(expanded.values());
  }

  private static void add(Path entry, Map<Path, Path> expanded) {
    if (expanded.putIfAbsent(entry.toAbsolutePath().normalize(), entry) == null) {
      namedBy(entry).stream().filter(Files::exists).forEach(named -> add(named, expanded));
    }
  }

  /** The local files that a jar's manifest names, whether they exist or not. */
  public static List<Path> namedBy(Path jar) {
    if (!Files.isRegularFile(jar)) {
      return List.of();
    }
    try (Archive archive = Archive.open(jar)) {
      String value =
          archive.has(MANIFEST)
              ? new Manifest(new ByteArrayInputStream(archive.read(MANIFEST)))
                  .getMainAttributes()
                  .getValue(Attributes.Name.CLASS_PATH)
              : null;
      URI base = jar.toRealPath().toUri();
      return value == null
          ? List.of()
          : Stream.of(value.split("\\s+", -1))
              .filter(url -> !url.isEmpty())
              .flatMap(url -> resolve(base, url).stream())
              .toList();
    } catch (IOException malformed) {
      // The JVM follows nothing in such a manifest either.
      return List.of();
    }
  }

  private static Optional<Path> resolve(URI base, String url) {
    try {
      URI resolved = base.resolve(new URI(url).toASCIIString());
      return "file".equalsIgnoreCase(resolved.getScheme())
          ? Optional.of(Path.of(resolved))
          : Optional.empty();
    } catch (URISyntaxException | IllegalArgumentException malformed) {
      return Optional.empty();
    }
  }
}
