package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.infer.signature.ClassSignatures;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.Annotator;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.util.Optional;
import java.util.function.Function;
import javax.lang.model.element.Modifier;

/** A builder of the stub declarations for one class's members, with claims added. */
final class MemberStubs {
  private final ClassInfo owner;
  private final Contracts contracts;
  private final RestatedAnnotations restating;
  private final ClassSignatures signatures;

  MemberStubs(
      ClassInfo owner, Program program, Contracts contracts, Function<ClassName, String> spelling) {
    this.owner = owner;
    this.contracts = contracts;
    this.restating = new RestatedAnnotations(contracts);
    this.signatures = new ClassSignatures(owner, program, spelling);
  }

  ClassStub header() {
    return restating.restate(owner, signatures.header());
  }

  FieldStub field(FieldInfo field) {
    return restating.restate(field, signatures.field(field));
  }

  MethodStub method(MethodInfo method) {
    return restating.restate(method, signatures.method(method));
  }

  /** The declaration with the claim's annotation; empty if it has no such place. */
  Optional<? extends Declaration> annotate(Declaration declaration, Claim claim) {
    Annotator annotator = new Annotator(contracts.annotationTypes());
    PlacedAnnotation placed = new PlacedAnnotation(claim.target(), claim.annotation());
    if (declaration instanceof MethodStub method) {
      boolean needsReceiver =
          claim.target().kind() == Target.TargetKind.RECEIVER
              && !method.isConstructor()
              && !method.modifiers().contains(Modifier.STATIC);
      return annotator.add(method, needsReceiver ? signatures.self() : null, placed);
    }
    return declaration instanceof FieldStub field
        ? annotator.add(field, placed)
        : annotator.add((ClassStub) declaration, placed);
  }
}
