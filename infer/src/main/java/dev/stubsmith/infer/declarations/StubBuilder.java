package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.declarations.Stubbed.Skipped;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.Identifiers;
import dev.stubsmith.infer.signature.Signatures;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.Annotator;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Placed;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.objectweb.asm.Opcodes;

/** Builds the stub of one top-level class from the claims about it and its nested classes. */
final class StubBuilder {
  private static final String SYNTHETIC = "the compiler made the member up";

  private final Program program;
  private final Contracts contracts;
  private final Restating restating;
  private final Annotator annotator;
  private final Spelling spelling;
  private final Map<Member, List<Claim>> pending = new LinkedHashMap<>();
  private final Map<ClassInfo, SortedSet<ClassInfo>> nested = new HashMap<>();
  private final List<Skipped> skipped = new ArrayList<>();
  private final Optional<ClassStub> stub;
  private int stated;

  static StubBuilder build(
      ClassInfo topLevel,
      List<Claim> claims,
      Program program,
      Contracts contracts,
      Restating restating) {
    StubBuilder builder =
        new StubBuilder(topLevel, claims, program, contracts, restating, Set.of());
    Set<String> clashes = builder.spelling.clashes();
    return clashes.isEmpty()
        ? builder
        : new StubBuilder(topLevel, claims, program, contracts, restating, clashes);
  }

  private StubBuilder(
      ClassInfo topLevel,
      List<Claim> claims,
      Program program,
      Contracts contracts,
      Restating restating,
      Set<String> qualified) {
    this.program = program;
    this.contracts = contracts;
    this.restating = restating;
    this.annotator = new Annotator(contracts.annotationTypes());
    this.spelling = new Spelling(qualified);
    for (Claim claim : claims) {
      pending.computeIfAbsent(claim.member(), member -> new ArrayList<>()).add(claim);
      linkToOuter(Objects.requireNonNull(program.classOf(claim.member())));
    }
    stub = classStub(topLevel);
    pending.values().forEach(left -> skip(left, "its class has no such member"));
  }

  /** Empty if no claim could be stated. */
  Optional<ClassStub> stub() {
    return stub;
  }

  List<Skipped> skipped() {
    return skipped;
  }

  private void linkToOuter(ClassInfo type) {
    String outerName = type.outerName();
    ClassInfo outer = outerName == null ? null : program.find(outerName);
    if (outer != null && nested.computeIfAbsent(outer, unused -> new TreeSet<>()).add(type)) {
      linkToOuter(outer);
    }
  }

  private Optional<ClassStub> classStub(ClassInfo type) {
    Signatures signatures = new Signatures(type, program, spelling::spell);
    StubType self = signatures.self();
    ClassStub header = restating.restate(type, signatures.header());
    Optional<String> obstacle = obstacle(header, header.simpleName(), header.typeParameters());
    if (obstacle.isPresent()) {
      skipAll(type, obstacle.get());
      return Optional.empty();
    }
    int before = stated;
    header = annotate(header, take(type.member()), () -> contracts.on(type), annotator::add);
    List<FieldStub> fields = new ArrayList<>();
    type.fields().forEach(field -> field(field, signatures).ifPresent(fields::add));
    List<MethodStub> methods = new ArrayList<>();
    type.methods().forEach(method -> methods.addAll(overloads(method, signatures, self)));
    List<ClassStub> classes = new ArrayList<>();
    nestedIn(type).forEach(inner -> classStub(inner).ifPresent(classes::add));
    // Compilers order members differently. The sort is stable: confusable overloads keep their
    // order.
    fields.sort(Comparator.comparing(FieldStub::name));
    methods.sort(
        Comparator.comparing((MethodStub method) -> !method.isConstructor())
            .thenComparing(MethodStub::simpleSignature));
    return stated == before
        ? Optional.empty()
        : Optional.of(header.withMembers(fields, methods, classes));
  }

  private Optional<FieldStub> field(FieldInfo field, Signatures signatures) {
    List<Claim> claims = take(field.member());
    if (claims.isEmpty()) {
      return Optional.empty();
    }
    FieldStub restated = restating.restate(field, signatures.field(field));
    obstacle(restated, field.name(), List.of())
        .or(() -> Optional.of(SYNTHETIC).filter(unused -> field.has(Opcodes.ACC_SYNTHETIC)))
        .ifPresent(reason -> skip(claims, reason));
    int before = stated;
    FieldStub annotated = annotate(restated, claims, () -> contracts.on(field), annotator::add);
    return stated == before ? Optional.empty() : Optional.of(annotated);
  }

  /** The method and all that are confusable with it, with the claims that they have in common. */
  private List<MethodStub> overloads(MethodInfo method, Signatures signatures, StubType thisType) {
    if (!pending.containsKey(method.member())) {
      return List.of();
    }
    Optional<String> unseen = unseenByJavac(method);
    if (unseen.isPresent()) {
      skip(take(method.member()), unseen.get());
      return List.of();
    }
    List<MethodInfo> group = contracts.overloads().confusable(method);
    List<List<Claim>> claims = group.stream().map(one -> take(one.member())).toList();
    keepCommon(group, claims);
    List<MethodStub> stubs = new ArrayList<>();
    for (MethodInfo one : group) {
      MethodStub restated = restating.restate(one, signatures.method(one));
      stubs.add(restated);
      obstacle(restated, one.isConstructor() ? "init" : one.name(), restated.typeParameters())
          .ifPresent(reason -> claims.forEach(own -> skip(own, reason)));
    }
    int before = stated;
    for (int i = 0; i < group.size(); i++) {
      MethodInfo one = group.get(i);
      StubType self = one.isStatic() || one.isConstructor() ? null : thisType;
      stubs.set(
          i,
          annotate(
              stubs.get(i),
              claims.get(i),
              () -> contracts.on(one),
              (stub, placed) -> annotator.add(stub, self, placed)));
    }
    return stated == before ? List.of() : stubs;
  }

  private static Optional<String> unseenByJavac(MethodInfo method) {
    if (method.isSynthetic() || method.has(Opcodes.ACC_BRIDGE)) {
      return Optional.of(SYNTHETIC);
    }
    boolean bareEnumConstructor =
        method.isConstructor()
            && method.owner().has(Opcodes.ACC_ENUM)
            && method.node().signature == null;
    return bareEnumConstructor
        ? Optional.of("its class file does not tell javac which parameters the source has")
        : Optional.empty();
  }

  private void keepCommon(List<MethodInfo> group, List<List<Claim>> claims) {
    for (int i = 0; i < group.size(); i++) {
      for (int j = 0; j < group.size(); j++) {
        if (i != j) {
          Member other = group.get(j).member();
          List<Claim> theirs = claims.get(j);
          List<Claim> unshared = new ArrayList<>(claims.get(i));
          unshared.removeIf(
              claim -> theirs.contains(new Claim(other, claim.target(), claim.annotation())));
          claims.get(i).removeAll(unshared);
          skip(
              unshared,
              "checkers confuse it with the overload " + other.name() + other.descriptor());
        }
      }
    }
  }

  private Optional<String> obstacle(
      Declaration restated, String name, List<TypeParameter> variables) {
    if (spelling.metUnspellable()
        || !Identifiers.isName(name)
        || !variables.stream().map(TypeParameter::name).allMatch(Identifiers::isTypeName)) {
      return Optional.of("its declaration has a name that Java cannot spell");
    }
    return restating
        .unreadable(restated)
        .map(
            lost ->
                "a stub would erase @"
                    + lost.type()
                    + ", which is off the class path or has nested annotations");
  }

  private <D extends Declaration> D annotate(
      D declaration,
      List<Claim> claims,
      Supplier<List<Declared>> declared,
      BiFunction<D, Placed, Optional<D>> add) {
    D result = declaration;
    for (Claim claim : claims) {
      if (Restating.hidesAnother(claim, declared.get())) {
        skipped.add(new Skipped(claim, "it would hide what the annotated JDK says"));
        continue;
      }
      Optional<D> added = add.apply(result, new Placed(claim.target(), claim.annotation()));
      if (added.isPresent()) {
        result = added.get();
        stated++;
      } else {
        skipped.add(new Skipped(claim, "the member has no such place"));
      }
    }
    return result;
  }

  private SortedSet<ClassInfo> nestedIn(ClassInfo type) {
    return nested.getOrDefault(type, Collections.emptySortedSet());
  }

  private List<Claim> take(Member member) {
    return Objects.requireNonNullElseGet(pending.remove(member), ArrayList::new);
  }

  private void skipAll(ClassInfo type, String reason) {
    pending.forEach(
        (member, claims) -> {
          if (member.className().equals(type.binaryName())) {
            skip(claims, reason);
          }
        });
    nestedIn(type).forEach(inner -> skipAll(inner, reason));
  }

  /** Records the claims as skipped, and empties their list. */
  private void skip(List<Claim> claims, String reason) {
    claims.forEach(claim -> skipped.add(new Skipped(claim, reason)));
    claims.clear();
  }
}
