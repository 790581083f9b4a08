package dev.stubsmith.core.drift.compare;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.baseline.AnnotationKey;
import dev.stubsmith.core.baseline.Author;
import dev.stubsmith.core.baseline.Ledger;
import dev.stubsmith.infer.declarations.BuiltStubs;
import dev.stubsmith.infer.declarations.StubContents;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The comparison of committed annotations with the code, by meaning and not by text. */
public final class DriftDetector {
  private final Workspace workspace;
  private final Ledger ledger;
  private final VerdictCache judge;
  private final SortedMap<Member, List<Promise>> promises;
  private final Map<Member, List<Fact>> facts;
  private final List<Difference> differences = new ArrayList<>();
  private final Set<Claim> held = new HashSet<>();
  private final Set<Claim> unjudged = new HashSet<>();
  private final Set<Claim> failed = new HashSet<>();
  private final Set<Claim> replacements = new HashSet<>();

  /** Only the {@code offered} facts can be improvements. */
  public DriftDetector(
      Workspace workspace,
      VerdictCache judge,
      StubContents stubs,
      Ledger ledger,
      List<Fact> offered) {
    this.workspace = workspace;
    this.ledger = ledger;
    this.judge = judge;
    promises = PromiseCollector.of(workspace, stubs, ledger);
    facts = workspace.facts().stream().collect(Collectors.groupingBy(f -> f.claim().member()));

    promises.values().forEach(own -> own.forEach(this::test));
    stubs.unmatched().stream()
        .filter(entry -> isInScope(entry) && !isFakeOverride(entry))
        .map(Difference.Gone::new)
        .forEach(differences::add);
    findBetter(offered);
  }

  public List<Difference> differences() {
    return differences;
  }

  public int held() {
    return held.size();
  }

  public int unjudged() {
    return unjudged.size();
  }

  /** Whether any promise was put to the test. */
  public boolean isEmpty() {
    return held.isEmpty() && failed.isEmpty();
  }

  private void test(Promise promise) {
    Claim claim = promise.claim();
    Optional<Verdict> verdict =
        promise.author() == Author.COPY ? Optional.empty() : judge.verdictOn(claim);
    if (verdict.isEmpty()) {
      if (promise.stub().isPresent() || claim.annotation().type().contains(".qual.")) {
        unjudged.add(claim);
      }
    } else if (verdict.get().outcome() == Verdict.VerdictKind.HOLDS) {
      held.add(claim);
    } else {
      failed.add(claim);
      List<Fact> instead =
          facts.getOrDefault(claim.member(), List.of()).stream()
              .filter(fact -> judge.compete(claim, fact.claim()))
              .toList();
      instead.forEach(fact -> replacements.add(fact.claim()));
      differences.add(new Difference.Failed(promise, verdict.get(), instead));
    }
  }

  /** A person may repeat an inherited method in a subclass's stub, to give it other types there. */
  private boolean isFakeOverride(StubContents.Unmatched entry) {
    return entry.inherited()
        && entry.declaration() instanceof MethodStub method
        && method.annotations().isEmpty()
        && AnnotationKey.on(entry.owner().binaryName(), method).stream()
            .allMatch(mark -> ledger.authorOf(mark) == Author.PERSON);
  }

  /** A class that is gone may have been one of the inputs, so it is judged as they are. */
  private boolean isInScope(StubContents.Unmatched entry) {
    String className = entry.owner().binaryName();
    boolean wholeClass = entry.declaration() instanceof ClassStub;
    Member member = Member.ofField(className, wholeClass ? "" : entry.declaration().name());
    return wholeClass ? workspace.settings().scope().contains(member) : workspace.isInScope(member);
  }

  private void findBetter(List<Fact> offered) {
    Set<Claim> unstubbable =
        workspace.inference().declarations().stubsForFacts(offered).skipped().stream()
            .map(BuiltStubs.OmittedClaim::claim)
            .collect(Collectors.toSet());
    for (Fact fact : offered) {
      Claim claim = fact.claim();
      if (unstubbable.contains(claim) || isPromised(claim)) {
        continue;
      }
      List<Promise> outdone = standingOn(claim.member()).filter(p -> outdoes(claim, p)).toList();
      // Otherwise the place has an annotation that is not ours to improve, such as a library's.
      boolean wanted = fact.isNew() ? isOfAChosenKind(claim) : !outdone.isEmpty();
      if (wanted) {
        differences.add(new Difference.Better(fact, outdone, replacements.contains(claim)));
      }
    }
  }

  private boolean isPromised(Claim fact) {
    Predicate<Member> promisesIt =
        member -> standingOn(member).anyMatch(promise -> judge.implies(promise.claim(), fact));
    return promisesIt.test(fact.member())
        || (KnownAnnotation.isInherited(fact)
            && workspace.inference().catalog().overridden(fact.member()).stream()
                .anyMatch(promisesIt));
  }

  private Stream<Promise> standingOn(Member member) {
    return promises.getOrDefault(member, List.of()).stream()
        .filter(promise -> !failed.contains(promise.claim()));
  }

  /** Whether a fact takes the place of a promise that is not itself among the facts. */
  private boolean outdoes(Claim fact, Promise promise) {
    Claim old = promise.claim();
    boolean current =
        facts.getOrDefault(old.member(), List.of()).stream().anyMatch(f -> f.claim().equals(old));
    return !current
        && held.contains(old)
        && judge.compete(fact, old)
        && (promise.isOurEntry()
            || old.annotation().type().equals(fact.annotation().type())
            || judge.implies(fact, old));
  }

  private boolean isOfAChosenKind(Claim fact) {
    List<String> chosen = ledger.run().kinds();
    return chosen.containsAll(workspace.settings().kinds())
        || judge.kindOf(fact).filter(chosen::contains).isPresent();
  }
}
