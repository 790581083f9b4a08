package dev.stubsmith.core.apply;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Pattern;

/** A library of annotations that annotated code comes to depend on. */
enum QualifierLibrary {
  CHECKER_QUAL(
      "org.checkerframework.", "org.checkerframework.checker.qual", KnownAnnotation.PURE.type()),
  JSPECIFY("org.jspecify.annotations.", "org.jspecify", "org.jspecify.annotations.Nullable"),
  STUBSMITH_QUAL("dev.stubsmith.qual.", "dev.stubsmith.qual", KnownAnnotation.WRITES_FIELDS.type());

  private final String packagePrefix;
  private final String module;

  private final String landmark;

  QualifierLibrary(String packagePrefix, String module, String landmark) {
    this.landmark = landmark;
    this.packagePrefix = packagePrefix;
    this.module = module;
  }

  boolean declares(String type) {
    return type.startsWith(packagePrefix);
  }

  boolean isUsedBy(List<Claim> claims) {
    return claims.stream().anyMatch(claim -> declares(claim.annotation().type()));
  }

  boolean isNamedIn(SourceFile file) {
    return !file.isModuleInfo()
        && file.text().contains(packagePrefix)
        && JavaText.skeleton(file.text()).contains(packagePrefix);
  }

  /** A class that every version has. */
  String landmark() {
    return landmark;
  }

  /** Its group, artifact and version, which the build fills in. */
  String coordinates(boolean forJava8) {
    Properties coordinates = new Properties();
    try (InputStream in = QualifierLibrary.class.getResourceAsStream("qualifiers.properties")) {
      coordinates.load(Objects.requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String latest = Objects.requireNonNull(coordinates.getProperty(module));
    return forJava8 ? coordinates.getProperty(module + ".java8", latest) : latest;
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
