package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;

/** A field or an enum constant. */
public record FieldStub(
    String name, Set<Modifier> modifiers, List<Annotation> annotations, StubType type)
    implements Declaration {
  public FieldStub {
    modifiers = Set.copyOf(modifiers);
    annotations = List.copyOf(annotations);
  }

  public FieldStub with(List<Annotation> annotations, StubType type) {
    return new FieldStub(name, modifiers, annotations, type);
  }
}
