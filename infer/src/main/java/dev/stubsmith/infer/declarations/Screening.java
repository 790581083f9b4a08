package dev.stubsmith.infer.declarations;

import dev.stubsmith.common.BugException;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.contracts.Source;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.model.Declaration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** Sorts claims into those that stubs can state safely and those that they cannot. */
final class Screening {
  private final Program program;
  private final Contracts contracts;
  private final Obstacles obstacles;
  private final SortedSet<Claim> accepted = new TreeSet<>();
  private final NavigableMap<Claim, String> refused = new TreeMap<>();

  /** {@code needs} gives, for each claim, the others that must be written if it is. */
  Screening(Map<Claim, List<Claim>> needs, Program program, Contracts contracts) {
    this.program = program;
    this.contracts = contracts;
    this.obstacles = new Obstacles(program, contracts);
    for (Claim claim : new TreeSet<>(needs.keySet())) {
      BugException.guard(claim.member(), () -> obstacle(claim))
          .ifPresentOrElse(reason -> refused.put(claim, reason), () -> accepted.add(claim));
    }
    do {
      for (Claim claim : accepted) {
        unmetNeed(needs.getOrDefault(claim, List.of()))
            .or(() -> unsharedOverload(claim))
            .ifPresent(reason -> refused.put(claim, reason));
      }
    } while (accepted.removeIf(refused::containsKey));
  }

  SortedSet<Claim> accepted() {
    return accepted;
  }

  List<Stubbed.Skipped> skipped() {
    return refused.entrySet().stream()
        .map(entry -> new Stubbed.Skipped(entry.getKey(), entry.getValue()))
        .toList();
  }

  private Optional<String> obstacle(Claim claim) {
    ClassInfo owner = program.classOf(claim.member());
    return owner == null
        ? Optional.of("its class is not among the inputs or on the class path")
        : obstacles.of(owner).or(() -> obstacleAtMember(claim, owner));
  }

  private Optional<String> obstacleAtMember(Claim claim, ClassInfo owner) {
    MemberStubs stubs = new MemberStubs(owner, program, contracts, ClassName::canonical);
    MethodInfo method = program.method(claim.member());
    FieldInfo field = program.field(claim.member());
    if (method != null) {
      return obstacles
          .of(method)
          .or(() -> obstacleAtPlace(claim, stubs, stubs.method(method), contracts.on(method)));
    }
    if (field != null) {
      return obstacles
          .of(field)
          .or(() -> obstacleAtPlace(claim, stubs, stubs.field(field), contracts.on(field)));
    }
    return claim.member().isClass()
        ? obstacleAtPlace(claim, stubs, stubs.header(), contracts.on(owner))
        : Optional.of("its class has no such member");
  }

  private static Optional<String> obstacleAtPlace(
      Claim claim, MemberStubs stubs, Declaration stub, List<Declared> declared) {
    if (stubs.annotate(stub, claim).isEmpty()) {
      return Optional.of("the member has no such place");
    }
    // A checker takes from the annotated JDK only the annotation types that no stub has there.
    return declared.stream()
        .filter(one -> one.source() == Source.ANNOTATED_JDK && one.target().equals(claim.target()))
        .map(Declared::annotation)
        .filter(
            one -> one.type().equals(claim.annotation().type()) && !one.equals(claim.annotation()))
        .findFirst()
        .map(hidden -> "it would hide the annotated JDK's " + hidden);
  }

  private Optional<String> unmetNeed(List<Claim> needs) {
    return needs.stream().filter(refused::containsKey).findFirst().map(need -> "it needs " + need);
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
