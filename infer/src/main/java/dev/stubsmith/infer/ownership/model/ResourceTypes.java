package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * The must-call obligations of each type, by the checker's rules. Obligations are added only
 * between runs of the solver.
 */
public final class ResourceTypes {
  private static final String AUTO_CLOSEABLE = "java/lang/AutoCloseable";

  private final Program program;
  private final Hierarchy hierarchy;
  private final DeclaredOwnership written;
  private final Map<ClassInfo, ClassObligation> inferred = new HashMap<>();
  private final Map<ClassInfo, Optional<List<String>>> known = new ConcurrentHashMap<>();

  ResourceTypes(Program program, Hierarchy hierarchy, DeclaredOwnership written) {
    this.program = program;
    this.hierarchy = hierarchy;
    this.written = written;
  }

  public void add(ClassObligation obligation) {
    inferred.put(obligation.type(), obligation);
    known.keySet().removeIf(type -> hierarchy.isSubtype(type, obligation.type().name()));
  }

  /** The methods that must be called on an instance; none if it is no resource. */
  public List<String> of(ClassInfo type) {
    return stated(type).orElse(List.of());
  }

  /** The names of all methods that meet one of the type's obligations. */
  public List<String> disposerNames(ClassInfo type) {
    return of(type).stream().flatMap(name -> RequiredCall.alternatives(name).stream()).toList();
  }

  /** Whether an annotation says that the type needs no closing, as for in-memory streams. */
  public boolean isExempt(ClassInfo type) {
    return stated(type).filter(List::isEmpty).isPresent();
  }

  public List<String> of(Type type) {
    ClassInfo found = classOf(type);
    return found == null ? List.of() : of(found);
  }

  public List<String> of(FieldInfo field) {
    return field.type().getSort() == Type.OBJECT
        ? ofUse(field.type(), written.on(field, KnownAnnotation.MUST_CALL.type()))
        : List.of();
  }

  public List<String> ofArgument(MethodInfo method, int argument) {
    Type type = method.argumentTypes().get(argument);
    int parameter = method.parameterOf(argument);
    return parameter < 1 || type.getSort() != Type.OBJECT
        ? of(type)
        : ofUse(
            type,
            written.on(method, Target.parameter(parameter), KnownAnnotation.MUST_CALL.type()));
  }

  /** For a constructor, those of its class. */
  public List<String> ofResult(MethodInfo method) {
    if (method.isConstructor()) {
      return of(method.owner());
    }
    Type type = method.returnType();
    return type.getSort() == Type.OBJECT
        ? ofUse(type, written.on(method, Target.RETURN, KnownAnnotation.MUST_CALL.type()))
        : List.of();
  }

  /** Java wants these closed, though to the checker that alone does not make them resources. */
  public boolean isAutoCloseable(Type type) {
    ClassInfo found = classOf(type);
    return found != null && hierarchy.isSubtype(found, AUTO_CLOSEABLE);
  }

  /** The inferred obligation that makes the type a resource, if there is one. */
  public @Nullable ClassObligation basis(Type type) {
    ClassInfo found = classOf(type);
    for (ClassInfo parent : found == null ? List.<ClassInfo>of() : hierarchy.supertypes(found)) {
      if (inferred.containsKey(parent)) {
        return inferred.get(parent);
      }
    }
    return null;
  }

  /** Whether the declared type of one of the value's origins, or a cast of it, is a resource. */
  public boolean mayBeResource(MethodFlow flow, ValueOrigins value) {
    return value.stream().anyMatch(origin -> !of(StaticTypes.of(flow, origin)).isEmpty());
  }

  private List<String> ofUse(Type type, @Nullable Annotation mustCall) {
    return mustCall == null ? of(type) : names(mustCall);
  }

  private @Nullable ClassInfo classOf(Type type) {
    return type.getSort() == Type.OBJECT ? program.find(type.getInternalName()) : null;
  }

  private Optional<List<String>> stated(ClassInfo type) {
    Optional<List<String>> names = known.get(type);
    return names != null ? names : known.computeIfAbsent(type, this::search);
  }

  private Optional<List<String>> search(ClassInfo type) {
    Annotation own = written.on(type, KnownAnnotation.MUST_CALL.type());
    if (own != null) {
      return Optional.of(names(own));
    }
    for (ClassInfo parent : hierarchy.supertypes(type)) {
      Annotation inheritable = written.on(parent, KnownAnnotation.INHERITABLE_MUST_CALL.type());
      if (inheritable != null) {
        return Optional.of(names(inheritable));
      }
      Annotation oneOf = written.on(parent, KnownAnnotation.MUST_CALL_ONE_OF.type());
      if (oneOf != null && !oneOf.texts("value").isEmpty()) {
        return Optional.of(List.of(RequiredCall.oneOf(oneOf.texts("value"))));
      }
      ClassObligation obligation = inferred.get(parent);
      if (obligation != null) {
        return Optional.of(List.of(obligation.disposer()));
      }
    }
    return Optional.empty();
  }

  private static List<String> names(Annotation mustCall) {
    return mustCall.texts("value").stream().distinct().sorted().toList();
  }
}
