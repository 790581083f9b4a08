package dev.stubsmith.checker.wpi;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The precedence rule for WPI's claims: they give way to what a person wrote and to what Stubsmith
 * proved.
 */
final class WpiPrecedence {

  private static final String OWNERSHIP = "org.checkerframework.checker.mustcall.qual.";

  private static final Pattern RETURNS_REFERENCE = Pattern.compile("\\)[L\\[]");

  private final Map<Member, List<Claim>> settled;
  private final QualifierHierarchies hierarchies;

  WpiPrecedence(Collection<Claim> settled, QualifierHierarchies hierarchies) {
    this.settled = settled.stream().collect(Collectors.groupingBy(Claim::member));
    this.hierarchies = hierarchies;
  }

  /** What the claim adds to the settled ones. */
  Optional<Claim> news(Claim claim) {
    List<Claim> rivals = settled.getOrDefault(claim.member(), List.of());
    Optional<Claim> rest =
        AnnotationTopic.of(claim.annotation()) == AnnotationTopic.EFFECTS
            ? determinism(claim, rivals)
            : Optional.of(claim);
    return rest.filter(found -> rivals.stream().noneMatch(rival -> displaces(rival, found)));
  }

  /**
   * WPI's purity overlooks lambdas and callbacks, so side effects are left to our own analysis.
   * That says nothing of determinism, which is of use only in a method without side effects. Only
   * for a reference is it known where a checker would rely on a result for too long.
   */
  private static Optional<Claim> determinism(Claim claim, List<Claim> rivals) {
    Set<String> names =
        rivals.stream().map(rival -> rival.annotation().simpleName()).collect(Collectors.toSet());
    boolean adds =
        Set.of("Pure", "Deterministic").contains(claim.annotation().simpleName())
            && names.contains("SideEffectFree")
            && !names.contains("Pure")
            && !names.contains("Deterministic")
            && RETURNS_REFERENCE.matcher(claim.member().descriptor()).find();
    return adds
        ? Optional.of(
            new Claim(
                claim.member(), Target.METHOD, Annotation.of(KnownAnnotation.DETERMINISTIC.type())))
        : Optional.empty();
  }

  private boolean displaces(Claim rival, Claim claim) {
    Annotation theirs = rival.annotation();
    Annotation found = claim.annotation();
    // A member's ownership annotations make sense only as a whole.
    if (theirs.type().startsWith(OWNERSHIP) && found.type().startsWith(OWNERSHIP)) {
      return true;
    }
    if (!rival.target().equals(claim.target())) {
      return false;
    }
    if (claim.target().equals(Target.METHOD)) {
      // A method may have several contracts of one kind, about different expressions.
      return theirs.type().equals(found.type())
          && (subjects(found).isEmpty()
              || !Collections.disjoint(subjects(theirs), subjects(found)));
    }
    // An alias such as @IndexFor stands for several qualifiers of its package.
    return theirs.simpleName().equals(found.simpleName())
        || hierarchies
            .top(theirs.type())
            .map(top -> hierarchies.top(found.type()).equals(Optional.of(top)))
            .orElse(packageOf(theirs).equals(packageOf(found)));
  }

  private static List<String> subjects(Annotation contract) {
    return Stream.concat(contract.texts("value").stream(), contract.texts("expression").stream())
        .map(expression -> expression.replaceFirst("^this\\.", ""))
        .toList();
  }

  private static String packageOf(Annotation annotation) {
    return annotation.type().substring(0, annotation.type().lastIndexOf('.') + 1);
  }
}
