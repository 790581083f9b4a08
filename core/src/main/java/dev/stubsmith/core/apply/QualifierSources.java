package dev.stubsmith.core.apply;

import dev.stubsmith.common.Resources;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The source files of Stubsmith's annotations, for a project that does not depend on their jar. */
final class QualifierSources {
  private QualifierSources() {}

  static List<String> types() {
    return Stream.of(KnownAnnotation.values())
        .map(KnownAnnotation::type)
        .filter(QualifierLibrary.STUBSMITH_QUAL::declares)
        .toList();
  }

  /**
   * The source root of the first of these files by location, or its folder if that does not follow
   * its package.
   */
  static Path rootFor(List<SourceFile> files) {
    SourceFile file = Collections.min(files, Comparator.comparing(SourceFile::location));
    Path path = Objects.requireNonNull(file.path());
    Path name = Path.of(file.name());
    int depth = path.toAbsolutePath().normalize().endsWith(name) ? name.getNameCount() : 1;
    return path.resolve("../".repeat(depth)).normalize();
  }

  static SourceFile sourceOf(String type, Path root, SourceOptions options) {
    String name = type.replace('.', '/') + ".java";
    String text =
        new String(
            Resources.read(QualifierSources.class, "/META-INF/stubsmith/qual-sources/" + name),
            StandardCharsets.UTF_8);
    Path path = root.resolve(name);
    return new SourceFile(
        path,
        path.toString(),
        name,
        Objects.requireNonNullElse(options.encoding(), StandardCharsets.UTF_8),
        false,
        text);
  }
}
