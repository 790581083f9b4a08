package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;

/**
 * A formal parameter.
 *
 * @param annotations its declaration annotations
 * @param type an array type if the parameter is varargs
 */
public record Parameter(String name, List<Annotation> annotations, StubType type, boolean varargs) {
  public Parameter {
    annotations = List.copyOf(annotations);
  }

  public Parameter with(List<Annotation> annotations, StubType type) {
    return new Parameter(name, annotations, type, varargs);
  }
}
