package dev.stubsmith.checker.promise;

import dev.stubsmith.stubs.semantics.WriteEntry;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenField;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenState;
import dev.stubsmith.stubs.semantics.WriteEntryRules;
import java.util.List;
import java.util.Objects;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.checkerframework.javacutil.ElementUtils;
import org.jspecify.annotations.Nullable;

/** The rules of {@code @WritesFields} entries over javac's elements and types. */
final class JavacEntryRules extends WriteEntryRules<TypeElement, VariableElement> {
  private final Elements elements;
  private final Types types;
  private final List<TypeElement> knownClasses;

  /** {@code knownClasses} are the subclasses that a receiver may turn out to be. */
  JavacEntryRules(Elements elements, Types types, List<TypeElement> knownClasses) {
    this.elements = elements;
    this.types = types;
    this.knownClasses = knownClasses;
  }

  /** Whether the entry may allow a write to the field of a receiver of the given static type. */
  boolean mayChangeField(
      WriteEntry<TypeElement, VariableElement> entry, VariableElement field, TypeMirror receiver) {
    return mayChange(entry, field, type -> mayBe(receiver, type));
  }

  /**
   * Whether the entry may be part of what a container holds. A library's internals and arrays may
   * belong to any container; a named field, only to one of the class that it is nested in.
   */
  boolean mayChangeContents(WriteEntry<TypeElement, VariableElement> entry, TypeMirror container) {
    if (!(entry instanceof WriteEntry.OneField<TypeElement, VariableElement> named)) {
      return true;
    }
    for (Element e = owner(named.field()); e != null; e = e.getEnclosingElement()) {
      if (e instanceof TypeElement type && mayBe(container, type)) {
        return true;
      }
    }
    return false;
  }

  /** Whether an overridden method's entry may allow an entry on a method of {@code overrider}. */
  boolean mayAllow(
      WriteEntry<TypeElement, VariableElement> parent,
      WriteEntry<TypeElement, VariableElement> entry,
      TypeElement overrider) {
    if (covers(parent, entry) || parent instanceof WriteEntry.MalformedEntry) {
      return true;
    }
    if (entry instanceof WriteEntry.OneField<TypeElement, VariableElement> named) {
      return mayChange(
          parent,
          named.field(),
          type -> isSubtype(overrider, type) && isSubtype(overrider, owner(named.field())));
    }
    // A hidden class may be a subtype of any type.
    boolean wildcard = parent instanceof WriteEntry.StateOf || parent instanceof HiddenState;
    return entry instanceof HiddenField<TypeElement, VariableElement> hidden
        ? wildcard
            || (parent instanceof HiddenField<TypeElement, VariableElement> other
                && hidden.name().equals(other.name()))
        : wildcard && entry instanceof HiddenState;
  }

  /** The class that declares a field or method. */
  static TypeElement owner(Element member) {
    return (TypeElement) Objects.requireNonNull(member.getEnclosingElement());
  }

  private boolean mayBe(TypeMirror value, TypeElement type) {
    return isSubtype(value, type.asType())
        || isSubtype(type.asType(), value)
        || knownClasses.stream()
            .anyMatch(both -> isSubtype(both, type) && isSubtype(both.asType(), value));
  }

  @Override
  protected boolean isSubtype(TypeElement subtype, TypeElement supertype) {
    return isSubtype(subtype.asType(), supertype.asType());
  }

  private boolean isSubtype(TypeMirror subtype, TypeMirror supertype) {
    // The subtype is not erased, so that every bound of a type variable counts.
    return types.isSubtype(subtype, types.erasure(supertype));
  }

  /** Any {@code $} in the name may be a letter. */
  @Override
  protected @Nullable TypeElement findClass(String name, TypeElement home) {
    TypeElement type = elements.getTypeElement(name);
    for (int i = name.length() - 2; type == null && i > 0; i--) {
      if (name.charAt(i) == '$' && SourceVersion.isName(name.substring(0, i))) {
        TypeElement outer = elements.getTypeElement(name.substring(0, i));
        type = outer == null ? null : member(outer, name.substring(i + 1));
      }
    }
    return type;
  }

  private static @Nullable TypeElement member(TypeElement outer, String path) {
    for (TypeElement inner : ElementFilter.typesIn(outer.getEnclosedElements())) {
      String name = inner.getSimpleName().toString();
      if (path.equals(name)) {
        return inner;
      }
      TypeElement deeper =
          path.startsWith(name + '$') ? member(inner, path.substring(name.length() + 1)) : null;
      if (deeper != null) {
        return deeper;
      }
    }
    return null;
  }

  /** Interfaces are not searched: they have only final fields, which nothing writes. */
  @Override
  protected @Nullable VariableElement findField(TypeElement owner, String name) {
    VariableElement field = ElementUtils.findFieldInType(owner, name);
    TypeElement parent = ElementUtils.getSuperClass(owner);
    return field != null || parent == null ? field : findField(parent, name);
  }

  @Override
  protected String className(TypeElement type) {
    return type.getQualifiedName().toString();
  }

  @Override
  protected String fieldName(VariableElement field) {
    return field.getSimpleName().toString();
  }

  @Override
  protected TypeElement ownerOf(VariableElement field) {
    return owner(field);
  }

  @Override
  protected boolean isStatic(VariableElement field) {
    return ElementUtils.isStatic(field);
  }

  @Override
  protected boolean isInProject(VariableElement field) {
    return ElementUtils.isElementFromSourceCode(field);
  }
}
