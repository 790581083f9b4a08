package dev.stubsmith.checker.promise;

import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** One entry of a {@code @WritesFields} list, with its names resolved as far as javac can. */
sealed interface ResolvedEntry {
  /** One field, on any instance. */
  record ResolvedField(VariableElement field) implements ResolvedEntry {}

  /** {@code T.*}: any state of objects of a type, and the type's statics. */
  record ResolvedState(TypeElement type) implements ResolvedEntry {}

  /** Array elements of a primitive kind, or of any reference type for {@code DECLARED}. */
  record ResolvedElements(TypeKind kind) implements ResolvedEntry {}

  /** A field that javac cannot find. */
  record HiddenField(String owner, String name) implements ResolvedEntry {}

  /** {@code T.*} for a type that javac cannot find. */
  record HiddenState(String type) implements ResolvedEntry {}

  /** Text that is no entry. It bounds nothing. */
  record MalformedEntry() implements ResolvedEntry {}
}
