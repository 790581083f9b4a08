package dev.stubsmith.checker.promise;

import java.util.List;
import java.util.Objects;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;
import org.checkerframework.javacutil.ElementUtils;

/** What an {@link ResolvedEntry} covers: places at a call, and other entries in an overrider. */
final class EntryCoverage {
  private final Types types;
  private final List<TypeElement> classesInFile;

  /**
   * Takes the classes of the file being checked: the subclasses that a receiver may turn out to be.
   */
  EntryCoverage(Types types, List<TypeElement> classesInFile) {
    this.types = types;
    this.classesInFile = classesInFile;
  }

  /** Whether the entry allows a write to the field of a receiver of the given static type. */
  boolean coversField(ResolvedEntry entry, VariableElement field, TypeMirror receiver) {
    if (entry instanceof ResolvedEntry.ResolvedField named) {
      return named.field().equals(field);
    } else if (entry instanceof ResolvedEntry.HiddenField hidden) {
      return field.getSimpleName().contentEquals(hidden.name());
    } else if (entry instanceof ResolvedEntry.ResolvedState state) {
      return isSubclass(owner(field), state.type())
          || (!ElementUtils.isStatic(field) && mayBe(receiver, state.type()));
    } else if (entry instanceof ResolvedEntry.HiddenState hidden) {
      // Its supertypes are unknown, but a hidden library class extends nothing in the sources.
      return EntryResolver.isLocalClass(hidden.type())
          || !ElementUtils.isElementFromSourceCode(field);
    }
    return entry instanceof ResolvedEntry.MalformedEntry;
  }

  /** Whether the entry allows a write to an array element of the given type. */
  boolean coversElement(ResolvedEntry entry, TypeMirror element) {
    TypeKind kind = element.getKind().isPrimitive() ? element.getKind() : TypeKind.DECLARED;
    return coversElements(entry, kind);
  }

  /**
   * Whether the entry may be part of what a container holds. A library's internals and arrays may
   * belong to any container; a named field, only to one of the class that it is nested in.
   */
  boolean coversContents(ResolvedEntry entry, TypeMirror container) {
    if (!(entry instanceof ResolvedEntry.ResolvedField named)) {
      return true;
    }
    for (Element e = owner(named.field()); e != null; e = e.getEnclosingElement()) {
      if (e instanceof TypeElement type && mayBe(container, type)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a parent's entry allows an entry on a method of the class {@code overrider}. */
  boolean coversEntry(ResolvedEntry parent, ResolvedEntry entry, TypeElement overrider) {
    if (parent.equals(entry) || parent instanceof ResolvedEntry.MalformedEntry) {
      return true;
    }
    if (entry instanceof ResolvedEntry.ResolvedElements array) {
      return coversElements(parent, array.kind());
    }
    if (entry instanceof ResolvedEntry.ResolvedField named) {
      TypeElement owner = owner(named.field());
      return parent instanceof ResolvedEntry.ResolvedState state
          ? isSubclass(owner, state.type())
              || (!ElementUtils.isStatic(named.field())
                  && isSubclass(overrider, state.type())
                  && isSubclass(overrider, owner))
          : coversField(parent, named.field(), owner.asType());
    }
    if (entry instanceof ResolvedEntry.ResolvedState inner) {
      return parent instanceof ResolvedEntry.ResolvedState outer
          && isSubclass(inner.type(), outer.type());
    }
    // A hidden class may be a subtype of any type.
    return parent instanceof ResolvedEntry.ResolvedState
        || parent instanceof ResolvedEntry.HiddenState
        || (entry instanceof ResolvedEntry.HiddenField hidden
            && parent instanceof ResolvedEntry.HiddenField other
            && hidden.name().equals(other.name()));
  }

  private boolean coversElements(ResolvedEntry entry, TypeKind kind) {
    if (entry instanceof ResolvedEntry.ResolvedState state) {
      // Object, Cloneable and Serializable, whatever the element type.
      TypeMirror anyArray = types.getArrayType(types.getPrimitiveType(TypeKind.INT));
      return isSubtype(anyArray, state.type().asType());
    }
    return entry instanceof ResolvedEntry.MalformedEntry
        || entry.equals(new ResolvedEntry.ResolvedElements(kind));
  }

  private boolean mayBe(TypeMirror value, TypeElement type) {
    return isSubtype(value, type.asType())
        || isSubtype(type.asType(), value)
        || classesInFile.stream()
            .anyMatch(both -> isSubclass(both, type) && isSubtype(both.asType(), value));
  }

  private boolean isSubclass(TypeElement sub, TypeElement sup) {
    return isSubtype(sub.asType(), sup.asType());
  }

  private boolean isSubtype(TypeMirror sub, TypeMirror sup) {
    // The subtype is not erased, so that every bound of a type variable counts.
    return types.isSubtype(sub, types.erasure(sup));
  }

  /** The class that declares a field or method. */
  static TypeElement owner(Element member) {
    return (TypeElement) Objects.requireNonNull(member.getEnclosingElement());
  }
}
