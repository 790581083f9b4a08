package dev.stubsmith.infer.declarations;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.declarations.BuiltStubs.OmittedClaim;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Prerequisites;
import dev.stubsmith.stubs.model.Declaration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A partition of claims into those that a stub can state safely and those that it cannot, each with
 * the reason.
 */
final class StubClaimFilter {
  private final Program program;
  private final Contracts contracts;
  private final StubHazards obstacles;
  private final Set<Claim> accepted = new LinkedHashSet<>();
  private final NavigableMap<Claim, String> refused = new TreeMap<>();

  /** {@code needs} gives, for each claim, the others that must be written if it is. */
  StubClaimFilter(
      Map<Claim, List<Claim>> needs, Program program, Contracts contracts, Workers workers) {
    this.program = program;
    this.contracts = contracts;
    this.obstacles = new StubHazards(program, contracts);
    List<Claim> claims = new ArrayList<>(needs.keySet());
    Collections.sort(claims);
    accepted.addAll(claims);
    refuse(claims, this::obstacle, workers);
    do {
      Prerequisites.unmet(accepted, needs, refused.keySet())
          .forEach((claim, need) -> refused.put(claim, "it needs " + need));
      accepted.removeIf(refused::containsKey);
    } while (refuse(List.copyOf(accepted), this::unsharedOverload, workers));
  }

  /** Refuses each claim for which there is a reason, and returns whether there was any. */
  private boolean refuse(
      List<Claim> claims, Function<Claim, Optional<String>> reasonFor, Workers workers) {
    List<Optional<String>> reasons =
        workers.map(
            claims, claim -> BugException.guard(claim.member(), () -> reasonFor.apply(claim)));
    int before = refused.size();
    for (int i = 0; i < claims.size(); i++) {
      if (reasons.get(i).isPresent()) {
        refused.put(claims.get(i), reasons.get(i).get());
        accepted.remove(claims.get(i));
      }
    }
    return refused.size() > before;
  }

  /** In order. */
  Set<Claim> accepted() {
    return accepted;
  }

  List<OmittedClaim> skipped() {
    return refused.entrySet().stream()
        .map(entry -> new OmittedClaim(entry.getKey(), entry.getValue()))
        .toList();
  }

  private Optional<String> obstacle(Claim claim) {
    ClassInfo owner = program.classOf(claim.member());
    return owner == null
        ? Optional.of("its class is not among the inputs or on the class path")
        : obstacles.of(owner).or(() -> obstacleAtMember(claim, owner));
  }

  private Optional<String> obstacleAtMember(Claim claim, ClassInfo owner) {
    StubTypeNames spelling = new StubTypeNames(Set.of());
    MemberStubs stubs = new MemberStubs(owner, program, contracts, spelling::spell);
    MethodInfo method = program.method(claim.member());
    FieldInfo field = program.field(claim.member());
    if (method != null) {
      return obstacles
          .of(method)
          .or(() -> obstacleIn(stubs.method(method), spelling, claim, stubs, contracts.on(method)));
    }
    if (field != null) {
      return obstacles
          .of(field)
          .or(() -> obstacleIn(stubs.field(field), spelling, claim, stubs, contracts.on(field)));
    }
    return claim.member().isClass()
        ? obstacleAtPlace(claim, stubs, stubs.header(), contracts.on(owner))
        : Optional.of("its class has no such member");
  }

  private Optional<String> obstacleIn(
      Declaration stub,
      StubTypeNames spelling,
      Claim claim,
      MemberStubs stubs,
      List<DeclaredAnnotation> declared) {
    return obstacles.inStub(stub, spelling).or(() -> obstacleAtPlace(claim, stubs, stub, declared));
  }

  private static Optional<String> obstacleAtPlace(
      Claim claim, MemberStubs stubs, Declaration stub, List<DeclaredAnnotation> declared) {
    if (stubs.annotate(stub, claim).isEmpty()) {
      return Optional.of("the member has no such place");
    }
    // A checker takes from the annotated JDK only the annotation types that no stub has there.
    return declared.stream()
        .filter(
            one ->
                one.source() == AnnotationSource.ANNOTATED_JDK
                    && one.target().equals(claim.target()))
        .map(DeclaredAnnotation::annotation)
        .filter(
            one -> one.type().equals(claim.annotation().type()) && !one.equals(claim.annotation()))
        .findFirst()
        .map(hidden -> "it would hide the annotated JDK's " + hidden);
  }

  private Optional<String> unsharedOverload(Claim claim) {
    MethodInfo method = program.method(claim.member());
    return (method == null ? List.<MethodInfo>of() : contracts.overloads().confusable(method))
        .stream()
            .filter(
                other ->
                    !accepted.contains(
                        new Claim(other.member(), claim.target(), claim.annotation())))
            .findFirst()
            .map(
                other ->
                    "checkers confuse it with the overload " + other.name() + other.descriptor());
  }
}
