package dev.stubsmith.infer.contracts;

import dev.stubsmith.contracts.BundledContracts;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.infer.signature.Overloads;
import dev.stubsmith.infer.signature.ProgramAnnotations;
import dev.stubsmith.infer.signature.Signatures;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Placed;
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
 * The annotations written on each member: in its class file, the annotated JDK, the built-in
 * contracts and the trusted files, in that order. Nothing is inherited here. Lazy, and safe for
 * several threads.
 *
 * <p>Repeated annotations come out of their container. One that is both a declaration and a type
 * annotation, such as {@code @MustCallAlias}, is at both {@code METHOD} and {@code RETURN}.
 */
public final class Contracts {
  private final Program program;
  private final BundledContracts bundled = new BundledContracts();
  private final AnnotationTypes annotationTypes;
  private final Overloads overloads;
  private final TrustedStubs trusted;
  private final WrittenStubs stubs;
  private final Map<Object, List<Declared>> known = new ConcurrentHashMap<>();

  /** Reads the trusted files, folders and jars at once, so that a bad one is reported first. */
  public Contracts(Program program, List<Path> trustFiles) {
    this.program = program;
    annotationTypes = AnnotationTypes.bundled().or(new ProgramAnnotations(program));
    overloads = new Overloads(program);
    trusted = new TrustedStubs(trustFiles, annotationTypes, program, overloads);
    stubs = new WrittenStubs(bundled, overloads, trusted);
  }

  public List<Declared> on(ClassInfo type) {
    return cached(type, () -> collect(new Signatures(type, program).header(), stubs.of(type)));
  }

  public List<Declared> on(FieldInfo field) {
    return cached(
        field, () -> collect(new Signatures(field.owner(), program).field(field), stubs.of(field)));
  }

  public List<Declared> on(MethodInfo method) {
    return cached(method, () -> find(method));
  }

  /** What the user should hear about the trusted files. */
  public List<String> warnings() {
    return trusted.warnings();
  }

  /** The declarations behind the annotations that come from stubs. */
  public WrittenStubs stubs() {
    return stubs;
  }

  public BundledContracts bundled() {
    return bundled;
  }

  public Overloads overloads() {
    return overloads;
  }

  /** The bundled annotation types and the program's. */
  public AnnotationTypes annotationTypes() {
    return annotationTypes;
  }

  private List<Declared> cached(Object member, Supplier<List<Declared>> finder) {
    List<Declared> found = known.get(member);
    if (found == null) {
      found = finder.get();
      known.put(member, found);
    }
    return found;
  }

  private List<Declared> find(MethodInfo method) {
    List<Written<MethodStub>> written = stubs.of(method);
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

  private <D extends Declaration> List<Declared> collect(D compiled, List<Written<D>> written) {
    Set<Declared> found = new LinkedHashSet<>();
    for (Placed placed : Placed.on(compiled)) {
      found.add(new Declared(placed.target(), placed.annotation(), Source.CLASS_FILE));
    }
    for (Written<D> stub : written) {
      sourceOf(stub.kind()).ifPresent(source -> add(stub.declaration(), source, found));
    }
    return List.copyOf(found);
  }

  private void add(Declaration stub, Source source, Set<Declared> found) {
    for (Placed placed : Placed.on(stub)) {
      Annotation annotation = placed.annotation();
      if (!annotation.type().equals(WrittenStubs.ALL_OVERLOADS)) {
        found.add(new Declared(placed.target(), annotation, source));
      }
      if (placed.target().equals(Target.METHOD)
          && annotationTypes.mayAnnotateTypes(annotation.type())) {
        found.add(new Declared(Target.RETURN, annotation, source));
      }
    }
  }

  private static Optional<Source> sourceOf(Written.Kind kind) {
    return switch (kind) {
      case ANNOTATED_JDK, RESOURCE_STUB -> Optional.of(Source.ANNOTATED_JDK);
      case CHECKER_STUB -> Optional.empty();
      case BUILT_IN -> Optional.of(Source.BUILT_IN);
      case TRUST_FILE -> Optional.of(Source.TRUST_FILE);
    };
  }
}
