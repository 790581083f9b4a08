package dev.stubsmith.checker.promise;

import dev.stubsmith.stubs.semantics.WriteEntry;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenField;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenState;
import dev.stubsmith.stubs.semantics.WriteEntryRules;
import java.util.Objects;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ModuleElement;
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
  private final CompiledClasses knownClasses;

  /** {@code knownClasses} are the subclasses that a receiver may turn out to be. */
  JavacEntryRules(Elements elements, Types types, CompiledClasses knownClasses) {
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
    // The project's own container, or a sorted one's comparator, may keep its state in any class.
    TypeElement comparator = elements.getTypeElement("java.util.Comparator");
    return isSubtype(owner(named.field()), comparator)
        || (types.asElement(container) instanceof TypeElement kind
            && knownClasses.subtypesOf(kind).stream().anyMatch(JavacEntryRules::hasFields));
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
    if (parent instanceof WriteEntry.JdkFields) {
      // A JDK type's state is the JDK's, apart from subclasses, whose fields the parent lists
      // itself.
      return entry instanceof WriteEntry.StateOf<TypeElement, VariableElement> state
          ? isInJdk(state.type())
          : entry instanceof WriteEntry.HiddenField || entry instanceof WriteEntry.HiddenState;
    }
    // A hidden class may be a subtype of any type.
    boolean wildcard = parent instanceof WriteEntry.StateOf || parent instanceof HiddenState;
    return entry instanceof HiddenField<TypeElement, VariableElement> hidden
        ? wildcard
            || (parent instanceof HiddenField<TypeElement, VariableElement> other
                && hidden.name().equals(other.name()))
        : wildcard && entry instanceof HiddenState;
  }

  private static boolean hasFields(TypeElement type) {
    return ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
        .anyMatch(field -> !ElementUtils.isStatic(field));
  }

  /** The class that declares a field or method. */
  static TypeElement owner(Element member) {
    return (TypeElement) Objects.requireNonNull(member.getEnclosingElement());
  }

  private boolean mayBe(TypeMirror value, TypeElement type) {
    return isSubtype(value, type.asType())
        || isSubtype(type.asType(), value)
        || knownClasses.subtypesOf(type).stream().anyMatch(both -> isSubtype(both.asType(), value));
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

  /**
   * Under {@code --release 8} javac has no modules, so the JDK's packages are known by name too.
   */
  @Override
  protected boolean isInJdk(TypeElement type) {
    ModuleElement module = elements.getModuleOf(type);
    String name =
        module == null || module.isUnnamed()
            ? className(type)
            : module.getQualifiedName().toString();
    return name.matches("(javax?|jdk|sun|com\\.sun|org\\.(w3c|xml|ietf|omg))\\..*");
  }
}
