package dev.stubsmith.core.verify;

import dev.stubsmith.checker.outline.WarningContext;
import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target.TargetKind;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A heuristic that attributes an added or removed warning to claims, from the code around it. */
public final class WarningAttribution {
  private final Map<Member, List<Claim>> claimsByMember;
  private final Function<Warning, WarningContext> outline;

  public WarningAttribution(Collection<Claim> claims, Function<Warning, WarningContext> outline) {
    this.claimsByMember = claims.stream().collect(Collectors.groupingBy(Claim::member));
    this.outline = outline;
  }

  /**
   * The likeliest claims to remove a warning, besides those that have been tried. Empty once
   * nothing around the warning is left.
   */
  Set<Claim> remedies(CheckerWarning complaint, Set<Claim> tried) {
    WarningContext code = outline.apply(complaint.warning());
    return firstGuess(
        candidates(complaint, code).filter(claim -> !tried.contains(claim)).toList(),
        List.of(
            claim -> leadsTo(claim, code),
            claim -> isOn(claim, code.enclosing(), code.feeding(), code.earlier()),
            claim -> true));
  }

  /** The likeliest among the given claims to have added a warning. */
  public Set<Claim> culprits(CheckerWarning complaint, Predicate<Claim> among) {
    WarningContext code = outline.apply(complaint.warning());
    Predicate<Claim> demands = claim -> !KnownAnnotation.of(claim.annotation()).isTrusted();
    return firstGuess(
        candidates(complaint, code).filter(among).toList(),
        List.of(
            demands.and(claim -> isViolated(claim, complaint.warning().key(), code)),
            demands.and(claim -> isOn(claim, code.atWarning()) || isOwn(claim, code)),
            demands,
            claim -> true));
  }

  private Stream<Claim> candidates(CheckerWarning complaint, WarningContext code) {
    return Stream.concat(code.enclosing().stream(), code.nearby().stream())
        .flatMap(member -> claimsByMember.getOrDefault(member, List.of()).stream())
        .filter(claim -> isReadBy(complaint.checker(), claim));
  }

  private static Set<Claim> firstGuess(List<Claim> candidates, List<Predicate<Claim>> guesses) {
    for (Predicate<Claim> guess : guesses) {
      Set<Claim> claims =
          candidates.stream().filter(guess).collect(Collectors.toCollection(TreeSet::new));
      if (!claims.isEmpty()) {
        return claims;
      }
    }
    return Set.of();
  }

  /** Whether the claim tells the checker something on the way to the warning. */
  private static boolean leadsTo(Claim claim, WarningContext code) {
    TargetKind kind = claim.target().kind();
    return switch (AnnotationTopic.of(claim.annotation())) {
      case EFFECTS -> isOn(claim, code.intervening());
      case EXITS -> isOn(claim, code.earlier());
      case OWNERSHIP ->
          kind == TargetKind.FIELD
              ? isOn(claim, code.assigned())
              : kind != TargetKind.CLASS && isOn(claim, code.feeding());
      case BOUNDS ->
          switch (kind) {
            case PARAMETER ->
                isOn(claim, code.enclosing())
                    && code.parameters().contains(claim.target().parameter());
            case METHOD -> isOn(claim, code.earlier());
            default -> isOn(claim, code.feeding());
          };
      case NULLNESS, OTHER -> isOn(claim, code.atWarning()) || isOwn(claim, code);
    };
  }

  /** The three commonest keys say what kind of place the value did not fit. */
  private static boolean isViolated(Claim claim, String key, WarningContext code) {
    return switch (claim.target().kind()) {
      case PARAMETER -> key.equals("argument") && isOn(claim, code.atWarning());
      case RETURN -> key.equals("return") && isOn(claim, code.enclosing());
      case FIELD -> key.equals("assignment") && isOn(claim, code.assigned());
      default -> false;
    };
  }

  private static boolean isOwn(Claim claim, WarningContext code) {
    return !claim.member().isClass() && isOn(claim, code.enclosing());
  }

  private static boolean isOn(Claim claim, Set<?>... members) {
    return Stream.of(members).anyMatch(set -> set.contains(claim.member()));
  }

  /** Nothing is known of other checkers than the three, so they may read anything. */
  public static boolean isReadBy(CheckerChoice checker, Claim claim) {
    return !checker.hasNativeForm()
        || AnnotationTopic.of(claim.annotation()).isReadBy(checker.shortName());
  }
}
