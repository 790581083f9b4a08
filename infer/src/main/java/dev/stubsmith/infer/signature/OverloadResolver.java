package dev.stubsmith.infer.signature;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A resolver from a stub's method declaration to the overload that it means. Thread-safe. */
public final class OverloadResolver {
  private final Program program;
  private final Map<MethodInfo, MethodStub> declarations = new ConcurrentHashMap<>();

  public OverloadResolver(Program program) {
    this.program = program;
  }

  /** The method as its class file declares it, with canonical names. */
  public MethodStub declaration(MethodInfo method) {
    return declarations.computeIfAbsent(
        method, unused -> new ClassSignatures(method.owner(), program).method(method));
  }

  /** The method and its overloads with as many parameters, less synthetic ones. */
  public List<MethodInfo> withSameArity(MethodInfo method) {
    return candidates(method.owner(), method.name(), new SourceParameters(method).count());
  }

  /**
   * The overloads that the Checker Framework cannot tell from this method, itself included, in
   * order of declaration. It applies a stub for any of them to the first.
   */
  public List<MethodInfo> confusable(MethodInfo method) {
    List<MethodInfo> candidates = withSameArity(method);
    return candidates.size() == 1
        ? candidates
        : withSimpleSignature(candidates, declaration(method));
  }

  /**
   * The method of {@code owner} that a stub declares. Simple names decide, as for a checker; then,
   * among confusable overloads, qualifiers and bounds. Failing that, erased types may match.
   */
  public Optional<MethodInfo> resolve(ClassInfo owner, MethodStub stub) {
    List<MethodInfo> candidates = candidates(owner, stub.name(), stub.parameters().size());
    List<MethodInfo> found = withSimpleSignature(candidates, stub);
    if (found.isEmpty()) {
      found = candidates.stream().filter(method -> erasesAlike(method, stub)).toList();
    }
    found = prefer(found, declared -> agree(parameterTypes(declared), parameterTypes(stub)));
    found = prefer(found, declared -> agree(bounds(declared), bounds(stub)));
    found = prefer(found, declared -> agree(List.of(declared.result()), List.of(stub.result())));
    return found.stream().findFirst();
  }

  private static List<MethodInfo> candidates(ClassInfo owner, String name, int parameters) {
    List<MethodInfo> candidates = new ArrayList<>();
    for (MethodInfo method : owner.methods(name)) {
      if (!method.isSynthetic() && new SourceParameters(method).count() == parameters) {
        candidates.add(method);
      }
    }
    return candidates;
  }

  private List<MethodInfo> withSimpleSignature(List<MethodInfo> candidates, MethodStub stub) {
    String signature = stub.simpleSignature();
    List<MethodInfo> found = new ArrayList<>();
    for (MethodInfo method : candidates) {
      if (declaration(method).simpleSignature().equals(signature)) {
        found.add(method);
      }
    }
    return found;
  }

  private boolean erasesAlike(MethodInfo method, MethodStub stub) {
    List<String> erased = new ClassSignatures(method.owner(), program).erasedParameters(method);
    List<StubType> generic = parameterTypes(declaration(method));
    for (int i = 0; i < erased.size(); i++) {
      StubType written = stub.parameters().get(i).type();
      if (!written.simpleName().equals(generic.get(i).simpleName())
          && !erase(written, stub).simpleName().equals(erased.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static StubType erase(StubType type, MethodStub stub) {
    for (TypeParameter variable : stub.typeParameters()) {
      if (variable.name().equals(type.element().simpleName())) {
        return type.mapElement(unused -> firstBound(variable));
      }
    }
    return type;
  }

  private List<MethodInfo> prefer(List<MethodInfo> methods, Predicate<MethodStub> test) {
    if (methods.size() < 2) {
      return methods;
    }
    List<MethodInfo> preferred =
        methods.stream().filter(method -> test.test(declaration(method))).toList();
    return preferred.isEmpty() ? methods : preferred;
  }

  /** Whether each written name is the canonical one, or its end. */
  private static boolean agree(List<StubType> canonical, List<StubType> written) {
    return canonical.size() == written.size()
        && IntStream.range(0, written.size())
            .allMatch(i -> ("." + name(canonical.get(i))).endsWith("." + name(written.get(i))));
  }

  private static String name(StubType type) {
    return type.element() instanceof StubType.Named named ? named.name() : "?";
  }

  private static List<StubType> parameterTypes(MethodStub method) {
    return method.parameters().stream().map(Parameter::type).toList();
  }

  private static List<StubType> bounds(MethodStub method) {
    return method.typeParameters().stream().map(OverloadResolver::firstBound).toList();
  }

  private static StubType firstBound(TypeParameter variable) {
    return variable.bounds().isEmpty() ? StubType.named("Object") : variable.bounds().get(0);
  }
}
