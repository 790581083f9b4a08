package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.declarations.StubContents.StatedClaim;
import dev.stubsmith.infer.declarations.StubContents.StubItem;
import dev.stubsmith.infer.declarations.StubContents.Unmatched;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.infer.signature.OverloadResolver;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import dev.stubsmith.stubs.read.StubFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A resolver from the declarations in stub files to the program's members. Used once. */
final class StubMatcher {
  private final Program program;
  private final Hierarchy hierarchy;
  private final OverloadResolver overloads;
  private final Contracts contracts;
  private final List<StubItem> entries = new ArrayList<>();
  private final List<Unmatched> unmatched = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  StubMatcher(Program program, Contracts contracts) {
    this.program = program;
    this.hierarchy = new Hierarchy(program);
    this.overloads = contracts.overloads();
    this.contracts = contracts;
  }

  StubContents match(List<StubFile> files) {
    for (StubFile file : files) {
      warnings.addAll(file.warnings());
      file.classes().forEach(type -> match(file, type));
    }
    return new StubContents(List.copyOf(entries), List.copyOf(unmatched), List.copyOf(warnings));
  }

  private void match(StubFile file, ClassStub stub) {
    ClassInfo type = program.classOf(Member.ofClass(stub.binaryName()));
    if (type == null) {
      unmatched.add(new Unmatched(file, stub, stub, false));
      return;
    }
    MemberStubs restated = new MemberStubs(type, program, contracts, ClassName::canonical);
    add(type.member(), file, stub, restated.header());
    for (FieldStub written : stub.fields()) {
      FieldInfo field = type.field(written.name());
      if (field == null) {
        boolean inherited = inSupertype(type, parent -> parent.field(written.name()) != null);
        unmatched.add(new Unmatched(file, stub, written, inherited));
      } else {
        add(field.member(), file, written, restated.field(field));
      }
    }
    Set<String> signaturesSeen = new HashSet<>();
    for (MethodStub written : stub.methods()) {
      MethodInfo method = overloads.resolve(type, written).orElse(null);
      if (method == null) {
        boolean inherited =
            !written.isConstructor()
                && inSupertype(type, parent -> overloads.resolve(parent, written).isPresent());
        unmatched.add(new Unmatched(file, stub, written, inherited));
        continue;
      }
      add(method.member(), file, written, restated.method(method));
      if (signaturesSeen.add(written.simpleSignature())) {
        warnIfMisread(file, written, method);
      }
    }
    stub.classes().forEach(inner -> match(file, inner));
  }

  private void warnIfMisread(StubFile file, MethodStub written, MethodInfo method) {
    String place = file.source().name() + ":" + file.span(written).line() + ": ";
    String declared = overloads.declaration(method).simpleSignature();
    Member first = overloads.confusable(method).get(0).member();
    if (!declared.equals(written.simpleSignature())) {
      warnings.add(
          place
              + "checkers find "
              + written.simpleSignature()
              + " only if it is written as "
              + declared);
    } else if (!first.equals(method.member())) {
      warnings.add(
          place + "checkers apply this to the overload " + first.name() + first.descriptor());
    }
  }

  private void add(Member member, StubFile file, Declaration written, Declaration restated) {
    List<PlacedAnnotation> elsewhere = PlacedAnnotation.on(restated);
    List<StatedClaim> stated = new ArrayList<>();
    for (PlacedAnnotation placed : PlacedAnnotation.on(written)) {
      Claim claim = new Claim(member, placed.target(), placed.annotation());
      stated.add(
          new StatedClaim(claim, file, file.span(placed.annotation()), elsewhere.contains(placed)));
    }
    entries.add(new StubItem(member, written, List.copyOf(stated)));
  }

  private boolean inSupertype(ClassInfo type, Predicate<ClassInfo> declares) {
    return hierarchy.supertypes(type).stream().anyMatch(declares);
  }
}
