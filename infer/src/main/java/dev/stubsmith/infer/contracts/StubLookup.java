package dev.stubsmith.infer.contracts;

import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.signature.OverloadResolver;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Finds what the bundled stubs and the trusted files say of a member. Safe for several threads. */
public final class StubLookup {
  static final String ALL_OVERLOADS = "dev.stubsmith.contract.AllOverloads";

  private final BundledContracts bundled;
  private final OverloadResolver overloads;
  private final TrustedStubs trusted;
  private final Map<ClassInfo, List<StubDeclaration<ClassStub>>> classes =
      new ConcurrentHashMap<>();

  StubLookup(BundledContracts bundled, OverloadResolver overloads, TrustedStubs trusted) {
    this.bundled = bundled;
    this.overloads = overloads;
    this.trusted = trusted;
  }

  public List<StubDeclaration<ClassStub>> of(ClassInfo type) {
    return type.isLambda() ? List.of() : classes.computeIfAbsent(type, this::find);
  }

  public List<StubDeclaration<FieldStub>> of(FieldInfo field) {
    List<StubDeclaration<FieldStub>> found = new ArrayList<>();
    for (StubDeclaration<ClassStub> type : of(field.owner())) {
      for (FieldStub stub : type.declaration().fields()) {
        if (stub.name().equals(field.name())) {
          found.add(new StubDeclaration<>(stub, type.kind()));
        }
      }
    }
    return found;
  }

  public List<StubDeclaration<MethodStub>> of(MethodInfo method) {
    List<StubDeclaration<MethodStub>> found = new ArrayList<>();
    for (StubDeclaration<ClassStub> type : of(method.owner())) {
      for (MethodStub stub : type.declaration().methods()) {
        if (stub.name().equals(method.name()) && covers(stub, type.kind(), method)) {
          found.add(new StubDeclaration<>(stub, type.kind()));
        }
      }
    }
    return found;
  }

  private boolean covers(MethodStub stub, StubDeclaration.StubKind kind, MethodInfo method) {
    if (kind == StubDeclaration.StubKind.BUILT_IN
        && stub.annotations().contains(Annotation.of(ALL_OVERLOADS))) {
      return true;
    }
    MethodStub declared = overloads.declaration(method);
    if (declared.parameters().size() != stub.parameters().size()) {
      return false;
    }
    // What checkers load by themselves counts only where they would match it.
    boolean lenient =
        kind == StubDeclaration.StubKind.BUILT_IN || kind == StubDeclaration.StubKind.TRUST_FILE;
    return (lenient || declared.simpleSignature().equals(stub.simpleSignature()))
        && overloads.resolve(method.owner(), stub).equals(Optional.of(method));
  }

  private List<StubDeclaration<ClassStub>> find(ClassInfo type) {
    List<StubDeclaration<ClassStub>> found = new ArrayList<>();
    for (BundledStub stub : bundled.find(type.binaryName())) {
      found.add(
          new StubDeclaration<>(
              stub.stub(), StubDeclaration.StubKind.valueOf(stub.origin().name())));
    }
    for (ClassStub stub : trusted.find(type)) {
      found.add(new StubDeclaration<>(stub, StubDeclaration.StubKind.TRUST_FILE));
    }
    return List.copyOf(found);
  }
}
