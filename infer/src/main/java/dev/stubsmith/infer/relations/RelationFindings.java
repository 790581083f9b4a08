package dev.stubsmith.infer.relations;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Findings;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundAnnotations;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.bound.ParsedIndexAnnotation;
import dev.stubsmith.infer.relations.bound.TrustedBoundAnnotations;
import dev.stubsmith.infer.relations.exposure.BoundSpelling;
import dev.stubsmith.infer.relations.search.AssertionSite;
import dev.stubsmith.infer.relations.search.BoundFailure;
import dev.stubsmith.infer.relations.search.BoundTable;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link RelationsAnalysis}: the inferred index annotations, the obstacles to others,
 * and verdicts on given claims.
 */
public final class RelationFindings implements Findings {
  private final AnalysisContext context;
  private final OperandResolver names;
  private final DeclaredBounds written;
  private final HoudiniSearch search;
  private final BoundSpelling spelling;
  private @Nullable List<Fact> facts;
  private @Nullable HoudiniSearch judging;

  RelationFindings(AnalysisContext context) {
    this.context = context;
    names = new OperandResolver(context.hierarchy());
    written = new DeclaredBounds(context.contracts(), names);
    search =
        new HoudiniSearch(context, names, written, context.options().dialect() == Dialect.NATIVE);
    spelling = BoundSpelling.of(context, search);
  }

  @Override
  public Map<Claim, String> vetoes() {
    AnalysisOptions options = context.options();
    return options.checkers().isEmpty() || options.isFor("index") ? spelling.vetoes() : Map.of();
  }

  @Override
  public List<Fact> facts() {
    if (facts == null) {
      facts = new BoundFacts(context, written, search, spelling).facts();
    }
    return facts;
  }

  @Override
  public List<Obstacle> obstacles(Member member) {
    BoundTable table = search.table();
    BoundExplanations explanations = new BoundExplanations(context, search);
    List<Obstacle> obstacles = new ArrayList<>();
    Object declaration = declaration(member);
    for (Bound bound : table.all()) {
      AssertionSite site = table.triedFor(bound);
      if (bound.slot().declaration().equals(declaration)
          && !table.holds(bound)
          && search.isMissed(bound)) {
        List<Bound> alone = List.of(bound);
        for (Claim claim :
            (bound.isSpellable()
                    ? BoundAnnotations.of(bound.slot(), alone)
                    : TrustedBoundAnnotations.write(alone))
                .keySet()) {
          String place = claim.target().parameter() > 0 ? " on " + claim.target().label() : "";
          obstacles.add(
              new Obstacle(claim.annotation() + place, explanations.obstacle(bound, site)));
        }
      }
    }
    vetoes()
        .forEach(
            (claim, cause) -> {
              if (claim.member().equals(member)) {
                obstacles.add(new Obstacle(claim.annotation().toString(), Reason.of(cause)));
              }
            });
    return obstacles;
  }

  @Override
  public Optional<Verdict> judge(Claim claim) {
    ParsedIndexAnnotation parsed = read(claim);
    if (parsed == null || !parsed.promisesARelation()) {
      return Optional.empty();
    }
    HoudiniSearch judge = judging();
    BoundExplanations explanations = new BoundExplanations(context, judge);
    Verdict unproved = null;
    for (Bound bound : parsed.bounds()) {
      Bound stated = judge.consider(bound);
      BoundFailure failure = judge.table().failure(stated);
      // No caller can break a stub's precondition once the last one is gone.
      boolean moot = failure instanceof BoundFailure.Uncalled && !judge.table().isWritten(stated);
      if (failure != null && !moot) {
        // That a stronger bound is broken says nothing about this one.
        if (stated.equals(bound) && explanations.isCertain(stated)) {
          return Optional.of(new Verdict(VerdictKind.BROKEN, explanations.obstacle(stated, null)));
        }
        unproved =
            unproved != null
                ? unproved
                : new Verdict(VerdictKind.UNPROVED, explanations.obstacle(stated, null));
      }
    }
    if (unproved == null && !parsed.complete()) {
      unproved =
          new Verdict(
              VerdictKind.UNPROVED,
              Reason.of(
                  "it speaks of more than sums of integers and of the lengths of arrays and strings"));
    }
    return Optional.of(
        unproved != null
            ? unproved
            : new Verdict(VerdictKind.HOLDS, explanations.proof(parsed.bounds(), List.of())));
  }

  /** A claim is true or false whatever the dialect, so it gets the stronger search. */
  private HoudiniSearch judging() {
    if (judging == null) {
      // Judging adds to the table, which must not change the facts.
      facts();
      judging =
          context.options().dialect() == Dialect.NATIVE
              ? search
              : new HoudiniSearch(context, names, written, true);
    }
    return judging;
  }

  @Override
  public boolean implies(Claim promise, Claim fact) {
    ParsedIndexAnnotation promised = read(promise);
    ParsedIndexAnnotation proved = read(fact);
    return promised != null
        && proved != null
        && proved.complete()
        && proved.bounds().stream()
            .allMatch(bound -> promised.bounds().stream().anyMatch(other -> other.implies(bound)));
  }

  private @Nullable ParsedIndexAnnotation read(Claim claim) {
    Object declaration = declaration(claim.member());
    return declaration == null ? null : ParsedIndexAnnotation.of(claim, declaration, names);
  }

  private @Nullable Object declaration(Member member) {
    return member.isMethod() ? context.program().method(member) : context.program().field(member);
  }
}
