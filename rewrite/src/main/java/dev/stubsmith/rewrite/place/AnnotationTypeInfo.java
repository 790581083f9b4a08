package dev.stubsmith.rewrite.place;

import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.stubs.claim.Target;
import java.lang.annotation.ElementType;
import java.util.Set;
import javax.lang.model.element.ElementKind;

/**
 * The properties of an annotation type that decide where it may be written.
 *
 * @param targets its {@code @Target}, by name; empty if it has none, and so fits any declaration
 * @param conflicting the simple names of the annotations that cannot stand beside it, its own
 *     included
 */
record AnnotationTypeInfo(Set<String> targets, boolean repeatable, Set<String> conflicting) {
  boolean allows(ElementType target) {
    return targets.isEmpty() ? target != ElementType.TYPE_USE : targets.contains(target.name());
  }

  /** Whether it goes on the type at a target, as opposed to the declaration. */
  boolean annotatesTypeAt(Target target, ElementKind member) throws UnplaceableException {
    ElementType declaration =
        switch (target.kind()) {
          case CLASS -> ElementType.TYPE;
          case FIELD -> ElementType.FIELD;
          case PARAMETER -> ElementType.PARAMETER;
          case METHOD, RETURN ->
              member == ElementKind.CONSTRUCTOR ? ElementType.CONSTRUCTOR : ElementType.METHOD;
          case RECEIVER -> ElementType.TYPE_USE;
        };
    boolean onDeclaration = allows(declaration) && target.typePath().isEmpty();
    if (!onDeclaration && !allows(ElementType.TYPE_USE)) {
      throw new UnplaceableException("the annotation's @Target does not allow it there");
    }
    return allows(ElementType.TYPE_USE)
        && !(onDeclaration && target.kind() == Target.TargetKind.METHOD);
  }
}
