package dev.stubsmith.checker.promise;

import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** One entry of a {@code @WritesFields} list, with its names resolved as far as javac can. */
sealed interface Entry {
  /** One field, on any instance. */
  record Field(VariableElement field) implements Entry {}

  /** {@code T.*}: any state of objects of a type, and the type's statics. */
  record State(TypeElement type) implements Entry {}

  /** Array elements of a primitive kind, or of any reference type for {@code DECLARED}. */
  record ArrayElements(TypeKind kind) implements Entry {}

  /** A field that javac cannot find. */
  record HiddenField(String owner, String name) implements Entry {}

  /** {@code T.*} for a type that javac cannot find. */
  record HiddenState(String type) implements Entry {}

  /** Text that is no entry. It bounds nothing. */
  record Malformed() implements Entry {}
}
