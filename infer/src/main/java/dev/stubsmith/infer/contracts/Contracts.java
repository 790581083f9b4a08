package dev.stubsmith.infer.contracts;

import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.ClassSignatures;
import dev.stubsmith.infer.signature.OverloadResolver;
import dev.stubsmith.infer.signature.ProgramAnnotations;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.objectweb.asm.tree.MethodNode;

/**
 * An index of the annotations written on each member, in its class file, the annotated JDK, the
 * built-in contracts and the trusted files. Nothing is inherited here, and {@link TrustPolicy} says
 * what to believe. Lazy and thread-safe.
 *
 * <p>Repeated annotations come out of their container. One that is both a declaration and a type
 * annotation, such as {@code @MustCallAlias}, is at both {@code METHOD} and {@code RETURN}.
 */
public final class Contracts {
  private final Program program;
  private final BundledContracts bundled = new BundledContracts();
  private final AnnotationTypes annotationTypes;
  private final OverloadResolver overloads;
  private final TrustedStubs trusted;
  private final StubLookup stubs;
  private final Map<Object, List<DeclaredAnnotation>> known = new ConcurrentHashMap<>();

  /** Reads the trusted files, folders and jars at once, so that a bad one is reported first. */
  public Contracts(Program program, List<Path> trustFiles) {
    this.program = program;
    annotationTypes = AnnotationTypes.bundled().or(new ProgramAnnotations(program));
    overloads = new OverloadResolver(program);
    trusted = new TrustedStubs(trustFiles, annotationTypes, program, overloads);
    stubs = new StubLookup(bundled, overloads, trusted);
  }

  public List<DeclaredAnnotation> on(ClassInfo type) {
    return cached(type, () -> collect(new ClassSignatures(type, program).header(), stubs.of(type)));
  }

  public List<DeclaredAnnotation> on(FieldInfo field) {
    return cached(
        field,
        () -> collect(new ClassSignatures(field.owner(), program).field(field), stubs.of(field)));
  }

  public List<DeclaredAnnotation> on(MethodInfo method) {
    return cached(method, () -> find(method));
  }

  /** What the user should hear about the trusted files. */
  public List<String> warnings() {
    return trusted.warnings();
  }

  /** The declarations behind the annotations that come from stubs. */
  public StubLookup stubs() {
    return stubs;
  }

  public BundledContracts bundled() {
    return bundled;
  }

  public OverloadResolver overloads() {
    return overloads;
  }

  /** The bundled annotation types and the program's. */
  public AnnotationTypes annotationTypes() {
    return annotationTypes;
  }

  private List<DeclaredAnnotation> cached(
      Object member, Supplier<List<DeclaredAnnotation>> finder) {
    List<DeclaredAnnotation> found = known.get(member);
    if (found == null) {
      found = finder.get();
      known.put(member, found);
    }
    return found;
  }

  private List<DeclaredAnnotation> find(MethodInfo method) {
    List<StubDeclaration<MethodStub>> written = stubs.of(method);
    if (written.isEmpty() && !isAnnotated(method.node())) {
      return List.of();
    }
    MethodStub compiled = overloads.declaration(method);
    return collect(compiled, written).stream()
        .filter(declared -> declared.target().parameter() <= compiled.parameters().size())
        .toList();
  }

  private static boolean isAnnotated(MethodNode node) {
    return node.visibleAnnotations != null
        || node.invisibleAnnotations != null
        || node.visibleTypeAnnotations != null
        || node.invisibleTypeAnnotations != null
        || node.visibleParameterAnnotations != null
        || node.invisibleParameterAnnotations != null;
  }

  private <D extends Declaration> List<DeclaredAnnotation> collect(
      D compiled, List<StubDeclaration<D>> written) {
    Set<DeclaredAnnotation> found = new LinkedHashSet<>();
    for (PlacedAnnotation placed : PlacedAnnotation.on(compiled)) {
      found.add(
          new DeclaredAnnotation(
              placed.target(), placed.annotation(), AnnotationSource.CLASS_FILE));
    }
    for (StubDeclaration<D> stub : written) {
      sourceOf(stub.kind()).ifPresent(source -> add(stub.declaration(), source, found));
    }
    return List.copyOf(found);
  }

  private void add(Declaration stub, AnnotationSource source, Set<DeclaredAnnotation> found) {
    for (PlacedAnnotation placed : PlacedAnnotation.on(stub)) {
      Annotation annotation = placed.annotation();
      if (!annotation.type().equals(StubLookup.ALL_OVERLOADS)) {
        found.add(new DeclaredAnnotation(placed.target(), annotation, source));
      }
      if (placed.target().equals(Target.METHOD)
          && annotationTypes.mayAnnotateTypes(annotation.type())) {
        found.add(new DeclaredAnnotation(Target.RETURN, annotation, source));
      }
    }
  }

  private static Optional<AnnotationSource> sourceOf(StubDeclaration.StubKind kind) {
    return switch (kind) {
      case ANNOTATED_JDK, RESOURCE_STUB -> Optional.of(AnnotationSource.ANNOTATED_JDK);
      case CHECKER_STUB -> Optional.empty();
      case BUILT_IN -> Optional.of(AnnotationSource.BUILT_IN);
      case TRUST_FILE -> Optional.of(AnnotationSource.TRUST_FILE);
    };
  }
}
