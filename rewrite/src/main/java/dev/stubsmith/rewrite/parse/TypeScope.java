package dev.stubsmith.rewrite.parse;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/** The type names in scope in one source file, apart from its imports. */
public final class TypeScope {
  private final Elements elements;
  private final Set<String> shadowing = new HashSet<>();

  TypeScope(Elements elements, List<TypeElement> classes) {
    this.elements = elements;
    for (TypeElement type : classes) {
      shadowing.add(type.getSimpleName().toString());
      type.getTypeParameters().forEach(this::addName);
      ElementFilter.typesIn(elements.getAllMembers(type)).forEach(this::addName);
      for (Element member : type.getEnclosedElements()) {
        if (member instanceof ExecutableElement method) {
          method.getTypeParameters().forEach(this::addName);
        }
      }
    }
  }

  private void addName(Element element) {
    shadowing.add(element.getSimpleName().toString());
  }

  /** Whether a class, inherited member class or type variable would hide an import of the name. */
  public boolean shadows(String simpleName) {
    return shadowing.contains(simpleName);
  }

  public boolean exists(String canonicalName) {
    return elements.getTypeElement(canonicalName) != null;
  }
}
