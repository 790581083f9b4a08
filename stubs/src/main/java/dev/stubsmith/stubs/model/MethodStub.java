package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * A method or constructor.
 *
 * @param name {@link #CONSTRUCTOR} for a constructor
 * @param result for a constructor, the simple name of its class
 * @param receiver null where {@code this} is not written
 */
public record MethodStub(
    String name,
    Set<Modifier> modifiers,
    List<Annotation> annotations,
    List<TypeParameter> typeParameters,
    StubType result,
    @Nullable StubType receiver,
    List<Parameter> parameters)
    implements Declaration {
  public static final String CONSTRUCTOR = "<init>";

  public MethodStub {
    modifiers = Set.copyOf(modifiers);
    annotations = List.copyOf(annotations);
    typeParameters = List.copyOf(typeParameters);
    parameters = List.copyOf(parameters);
  }

  public boolean isConstructor() {
    return name.equals(CONSTRUCTOR);
  }

  /** All that the Checker Framework compares to find the method: {@code put(K, Entry[])}. */
  public String simpleSignature() {
    StringJoiner signature = new StringJoiner(", ", name + "(", ")");
    for (Parameter parameter : parameters) {
      signature.add(parameter.type().simpleName());
    }
    return signature.toString();
  }

  public MethodStub withAnnotations(List<Annotation> annotations) {
    return new MethodStub(
        name, modifiers, annotations, typeParameters, result, receiver, parameters);
  }

  public MethodStub withResult(StubType result) {
    return new MethodStub(
        name, modifiers, annotations, typeParameters, result, receiver, parameters);
  }

  public MethodStub withReceiver(@Nullable StubType receiver) {
    return new MethodStub(
        name, modifiers, annotations, typeParameters, result, receiver, parameters);
  }

  public MethodStub withParameters(List<Parameter> parameters) {
    return new MethodStub(
        name, modifiers, annotations, typeParameters, result, receiver, parameters);
  }
}
