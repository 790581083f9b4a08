package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Modifier;

/** A class, field, method or constructor in a stub. */
public sealed interface Declaration permits ClassStub, FieldStub, MethodStub {
  String name();

  Set<Modifier> modifiers();

  /** The declaration annotations. Type annotations are on the types. */
  List<Annotation> annotations();
}
