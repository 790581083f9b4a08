package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.checker.outline.WarningContext;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Filters the output of a round of whole-program inference (WPI) down to the claims that are
 * informative, new, and accepted by the checker. One that checkers trust is kept only with a proof.
 */
final class WpiFilter {
  private static final Pattern BAD_EXPRESSION = Pattern.compile("flowexpr\\.|.*\\bunparsable\\b");

  private final AttributedSources sources;
  private final WpiNoise noise;
  private final WpiPrecedence precedence;

  private final Predicate<Claim> proved;

  WpiFilter(
      AttributedSources sources,
      QualifierHierarchies hierarchies,
      Collection<Claim> settled,
      Predicate<Claim> proved) {
    this.proved = proved;
    this.sources = sources;
    this.noise = new WpiNoise(hierarchies, sources);
    this.precedence = new WpiPrecedence(settled, hierarchies);
  }

  Set<Claim> keep(List<Claim> found) {
    return found.stream()
        .filter(claim -> !noise.covers(claim))
        .flatMap(claim -> precedence.news(claim).stream())
        .filter(claim -> !KnownAnnotation.of(claim.annotation()).isTrusted() || proved.test(claim))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The claims with an expression that the checker, when given them, could not parse or accept. */
  Set<Claim> rejected(Set<Claim> claims, List<Warning> warnings) {
    Set<Claim> rejected = new HashSet<>();
    for (Warning warning : warnings) {
      if (BAD_EXPRESSION.matcher(warning.key()).lookingAt()) {
        WarningContext code = sources.around(warning);
        claims.stream()
            .filter(claim -> WpiNoise.expressions(claim).anyMatch(text -> quotes(warning, text)))
            .filter(
                claim ->
                    code.enclosing().contains(claim.member())
                        || code.atWarning().contains(claim.member()))
            .forEach(rejected::add);
      }
    }
    return rejected;
  }

  private static boolean quotes(Warning warning, String expression) {
    String whole = "(?<![\\w#])" + Pattern.quote(expression) + "(?!\\w)";
    return Pattern.compile(whole).matcher(warning.message()).find();
  }
}
