package dev.stubsmith.core.apply;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A library of annotations that annotated code comes to depend on. */
enum QualifierLibrary {
  CHECKER_QUAL("org.checkerframework.", "org.checkerframework.checker.qual"),
  STUBSMITH_QUAL("dev.stubsmith.qual.", "dev.stubsmith.qual");

  private final String packagePrefix;
  private final String module;

  QualifierLibrary(String packagePrefix, String module) {
    this.packagePrefix = packagePrefix;
    this.module = module;
  }

  static List<QualifierLibrary> usedBy(List<Claim> claims) {
    return Stream.of(values())
        .filter(
            library ->
                claims.stream()
                    .anyMatch(claim -> claim.annotation().type().startsWith(library.packagePrefix)))
        .toList();
  }

  /** Its group, artifact and version, which the build fills in. */
  String coordinates() {
    Properties coordinates = new Properties();
    try (InputStream in = QualifierLibrary.class.getResourceAsStream("qualifiers.properties")) {
      coordinates.load(Objects.requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Objects.requireNonNull(coordinates.getProperty(module));
  }

  String requiresLine() {
    return "requires static " + module + ";";
  }

  boolean isRequiredBy(SourceFile moduleInfo) {
    return Pattern.compile("\\brequires\\s[^;]*\\b" + Pattern.quote(module) + "\\s*;")
        .matcher(JavaText.skeleton(moduleInfo.text()))
        .find();
  }
}
