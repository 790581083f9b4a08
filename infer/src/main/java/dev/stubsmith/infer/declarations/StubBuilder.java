package dev.stubsmith.infer.declarations;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Workers;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.write.StubTree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** A builder of the stub files for the claims that {@link StubClaimFilter} accepted. */
final class StubBuilder {
  /** Compilers order members differently. Confusable overloads tie, and so keep their order. */
  private static final Comparator<MethodStub> METHOD_ORDER =
      Comparator.comparing((MethodStub method) -> !method.isConstructor())
          .thenComparing(MethodStub::simpleSignature);

  private final Program program;
  private final Contracts contracts;
  private final Map<Member, List<Claim>> claims = new HashMap<>();
  private final SortedSet<ClassInfo> topLevel = new TreeSet<>();
  private final Map<ClassInfo, SortedSet<ClassInfo>> nested = new HashMap<>();

  StubBuilder(Collection<Claim> accepted, Program program, Contracts contracts) {
    this.program = program;
    this.contracts = contracts;
    for (Claim claim : accepted) {
      claims.computeIfAbsent(claim.member(), member -> new ArrayList<>()).add(claim);
      include(Objects.requireNonNull(program.classOf(claim.member())));
    }
  }

  StubTree tree(Workers workers) {
    List<ClassInfo> types = List.copyOf(topLevel);
    List<ClassStub> stubs = workers.map(types, type -> BugException.guard(type, () -> file(type)));
    List<ClassStub> project = new ArrayList<>();
    List<ClassStub> libraries = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      (types.get(i).isInput() ? project : libraries).add(stubs.get(i));
    }
    return new StubTree(project, libraries);
  }

  private void include(ClassInfo type) {
    String outerName = type.outerName();
    ClassInfo outer = outerName == null ? null : program.find(outerName);
    if (outer == null) {
      topLevel.add(type);
    } else if (nested.computeIfAbsent(outer, unused -> new TreeSet<>()).add(type)) {
      include(outer);
    }
  }

  private ClassStub file(ClassInfo type) {
    StubTypeNames simple = new StubTypeNames(Set.of());
    ClassStub stub = classStub(type, simple);
    Set<String> clashes = simple.clashes();
    return clashes.isEmpty() ? stub : classStub(type, new StubTypeNames(clashes));
  }

  private ClassStub classStub(ClassInfo type, StubTypeNames spelling) {
    MemberStubs stubs = new MemberStubs(type, program, contracts, spelling::spell);
    List<FieldStub> fields =
        type.fields().stream()
            .filter(field -> claims.containsKey(field.member()))
            .map(field -> (FieldStub) annotate(stubs, stubs.field(field), field.member()))
            .sorted(Comparator.comparing(FieldStub::name))
            .toList();
    List<MethodStub> methods =
        type.methods().stream()
            .filter(method -> claims.containsKey(method.member()))
            .map(method -> (MethodStub) annotate(stubs, stubs.method(method), method.member()))
            .sorted(METHOD_ORDER)
            .toList();
    List<ClassStub> classes =
        nested.getOrDefault(type, Collections.emptySortedSet()).stream()
            .map(inner -> classStub(inner, spelling))
            .toList();
    ClassStub header = (ClassStub) annotate(stubs, stubs.header(), type.member());
    return header.withMembers(fields, methods, classes);
  }

  private Declaration annotate(MemberStubs stubs, Declaration bare, Member member) {
    Declaration annotated = bare;
    List<Claim> own = claims.getOrDefault(member, List.of());
    for (Claim claim : own) {
      if (!KnownAnnotation.isSubsumed(claim, own)) {
        annotated = stubs.annotate(annotated, claim).orElseThrow();
      }
    }
    return annotated;
  }
}
