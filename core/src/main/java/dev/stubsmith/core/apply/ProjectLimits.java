package dev.stubsmith.core.apply;

import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What a project's sources cannot take: any annotation in a generated file, and one that the
 * project's version of the Checker Framework does not have.
 */
final class ProjectLimits {
  /** What the Checker Framework has added since its last annotations for Java 8. */
  private static final Pattern SINCE_JAVA_8 =
      Pattern.compile(".*\\.(SideEffectsOnly|DoesNotUnrefineReceiver|modifiability\\..*)");

  private final List<SourceGroup> groups;
  private final Map<SourceFile, Integer> groupOf = new HashMap<>();
  private final Map<SourceFile, Boolean> generated = new HashMap<>();
  private final Map<List<Object>, Optional<String>> lacks = new HashMap<>();

  ProjectLimits(List<SourceGroup> groups) {
    this.groups = groups;
    for (int i = 0; i < groups.size(); i++) {
      for (SourceFile file : groups.get(i).files()) {
        groupOf.put(file, i);
      }
    }
  }

  /** Why a claim cannot go into a file, if it cannot. */
  Optional<String> objection(Claim claim, SourceFile file) {
    Integer group = groupOf.get(file);
    // The files of no group are those that a build has generated.
    if (group == null || generated.computeIfAbsent(file, GeneratedSources::includes)) {
      return Optional.of(file + " is generated");
    }
    Annotation annotation = claim.annotation();
    return lacks.computeIfAbsent(
        List.of(group, annotation.type()), key -> lacks(groups.get(group), annotation));
  }

  private static Optional<String> lacks(SourceGroup group, Annotation annotation) {
    if (!QualifierLibrary.CHECKER_QUAL.declares(annotation.type())
        || group.sees(annotation.type())) {
      return Optional.empty();
    }
    Optional<Path> theirs = group.entryWith(QualifierLibrary.CHECKER_QUAL.landmark());
    if (theirs.isPresent()) {
      return Optional.of(
          "the project's " + theirs.get().getFileName() + " has no @" + annotation.simpleName());
    }
    return group.isJava8() && SINCE_JAVA_8.matcher(annotation.type()).matches()
        ? Optional.of("no checker-qual for Java 8 has @" + annotation.simpleName())
        : Optional.empty();
  }
}
