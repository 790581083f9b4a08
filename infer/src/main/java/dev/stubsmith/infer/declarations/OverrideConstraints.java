package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The consistency rules between a method's annotations and its overriders': which are inherited,
 * and which must be repeated.
 */
public final class OverrideConstraints {

  private final Program program;
  private final Hierarchy hierarchy;
  private final Contracts contracts;

  public OverrideConstraints(Program program, Hierarchy hierarchy, Contracts contracts) {
    this.program = program;
    this.hierarchy = hierarchy;
    this.contracts = contracts;
  }

  /**
   * The claims less those that a checker passes down anyway, from another claim or from code, and
   * less those that a stronger one beside them says.
   */
  public List<Claim> withoutInherited(Collection<Claim> claims) {
    Map<Member, List<Claim>> byMember =
        claims.stream().collect(Collectors.groupingBy(Claim::member));
    return claims.stream()
        .filter(claim -> !isInherited(claim, byMember))
        .filter(
            claim ->
                !KnownAnnotation.isSubsumed(
                    claim, byMember.getOrDefault(claim.member(), List.of())))
        .toList();
  }

  /**
   * Stubs cannot name local and anonymous classes. These are the claims that their methods must
   * repeat to agree with the methods that they override.
   */
  public List<Claim> forUnnamedOverriders(Collection<Claim> claims) {
    Map<Member, List<Claim>> byMember =
        claims.stream().collect(Collectors.groupingBy(Claim::member));
    List<Claim> repeated = new ArrayList<>();
    for (MethodInfo method : program.inputMethods()) {
      if (method.isSynthetic() || method.owner().canonicalName() != null) {
        continue;
      }
      for (MethodInfo parent : hierarchy.overridden(method)) {
        for (Claim claim : byMember.getOrDefault(parent.member(), List.of())) {
          if (!KnownAnnotation.isInherited(claim)
              && claim.target().kind() != Target.TargetKind.RECEIVER) {
            repeated.add(new Claim(method.member(), claim.target(), claim.annotation()));
          }
        }
      }
    }
    return repeated;
  }

  private boolean isInherited(Claim claim, Map<Member, List<Claim>> claims) {
    MethodInfo method = program.method(claim.member());
    if (method == null || !KnownAnnotation.isInherited(claim)) {
      return false;
    }
    for (MethodInfo parent : hierarchy.overridden(method)) {
      Stream<Annotation> claimed =
          claims.getOrDefault(parent.member(), List.of()).stream().map(Claim::annotation);
      Stream<Annotation> seenByCheckers =
          contracts.on(parent).stream()
              .filter(each -> each.source().isSeenByCheckers())
              .map(DeclaredAnnotation::annotation);
      if (Stream.concat(claimed, seenByCheckers)
          .anyMatch(above -> says(above, claim.annotation()))) {
        return true;
      }
    }
    return false;
  }

  private static boolean says(Annotation above, Annotation below) {
    return above.equals(below) || KnownAnnotation.subsumes(above, below);
  }
}
