package dev.stubsmith.core.apply;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/**
 * The {@code @Nullable} that {@code apply} writes. Facts and stubs always have the Checker
 * Framework's, but sources get the one that the project uses already, or else JSpecify's.
 *
 * @param type the annotation's canonical name
 */
record NullableSpelling(String type) {
  private static final String CHECKER_FRAMEWORK =
      "org.checkerframework.checker.nullness.qual.Nullable";
  private static final String JSPECIFY = "org.jspecify.annotations.Nullable";
  private static final Map<String, String> SHORT_NAMES =
      Map.of(
          "jspecify", JSPECIFY,
          "checker", CHECKER_FRAMEWORK,
          "jetbrains", "org.jetbrains.annotations.Nullable",
          "jakarta", "jakarta.annotation.Nullable",
          "jsr305", "javax.annotation.Nullable");

  /** An import or a qualified use, which also shows an annotation that class files do not keep. */
  private static final Pattern NAMED =
      Pattern.compile("(?:\\bimport\\s+|@)((?:\\w+\\.)+(?:Nullable|CheckForNull))\\b");

  /**
   * Takes the user's choice, as a short or a canonical name; null leaves it to the project.
   *
   * @param stubs where the annotations come from, unless they are inferred
   */
  static NullableSpelling choose(
      @Nullable String wanted, Workspace workspace, @Nullable Path stubs) {
    if (wanted == null) {
      // What a person or WPI wrote into stubs adds no second library of annotations to the project.
      boolean proposed =
          stubs == null
              || workspace.settings().options().isFor("nullness")
              || Baseline.at(stubs).options().isFor("nullness");
      return new NullableSpelling(
          mostUsedIn(workspace).orElse(proposed ? JSPECIFY : CHECKER_FRAMEWORK));
    }
    String type = SHORT_NAMES.getOrDefault(wanted.toLowerCase(Locale.ROOT), wanted);
    if (!SourceVersion.isName(type) || !type.contains(".")) {
      throw new InputException(
          "'"
              + wanted
              + "' names no @Nullable; give its qualified name, or one of "
              + String.join(", ", new TreeSet<>(SHORT_NAMES.keySet())));
    }
    return new NullableSpelling(type);
  }

  private static Optional<String> mostUsedIn(Workspace workspace) {
    Map<String, Integer> uses = new TreeMap<>();
    for (Member member : workspace.inference().members()) {
      workspace.inference().catalog().annotationsInClassFile(member).stream()
          .map(Claim::annotation)
          .filter(annotation -> NullQualifier.of(annotation) == NullQualifier.NULLABLE)
          .forEach(annotation -> uses.merge(annotation.type(), 1, Integer::sum));
    }
    for (SourceFile file : workspace.sources().files()) {
      if (file.text().contains("Null")) {
        NAMED
            .matcher(JavaText.skeleton(file.text()))
            .results()
            .forEach(found -> uses.merge(found.group(1), 1, Integer::sum));
      }
    }
    return uses.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  ClaimsToApply respell(ClaimsToApply all) {
    Map<Claim, List<Claim>> needs = new HashMap<>();
    all.needs()
        .forEach(
            (claim, needed) ->
                needs.put(respell(claim), needed.stream().map(this::respell).toList()));
    return new ClaimsToApply(
        all.claims().stream().map(this::respell).toList(), needs, all.aboutLibraries());
  }

  private Claim respell(Claim claim) {
    return claim.annotation().type().equals(CHECKER_FRAMEWORK)
        ? new Claim(claim.member(), claim.target(), Annotation.of(type))
        : claim;
  }
}
