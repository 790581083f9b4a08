package dev.stubsmith.checker.promise;

import java.util.Map;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import org.checkerframework.javacutil.ElementUtils;
import org.jspecify.annotations.Nullable;

/** Reads the entries of {@code @WritesFields}. */
final class EntryResolver {
  private static final Map<String, TypeKind> ARRAYS =
      Map.of(
          "boolean[]", TypeKind.BOOLEAN,
          "byte[]", TypeKind.BYTE,
          "char[]", TypeKind.CHAR,
          "short[]", TypeKind.SHORT,
          "int[]", TypeKind.INT,
          "long[]", TypeKind.LONG,
          "float[]", TypeKind.FLOAT,
          "double[]", TypeKind.DOUBLE,
          "Object[]", TypeKind.DECLARED);

  private static final Pattern LOCAL_CLASS = Pattern.compile("\\$\\d");

  private final Elements elements;

  EntryResolver(Elements elements) {
    this.elements = elements;
  }

  /** Whether a binary name is that of a local or anonymous class, which javac cannot look up. */
  static boolean isLocalClass(String name) {
    return LOCAL_CLASS.matcher(name).find();
  }

  /** Parses an entry on a method that {@code home} declares. */
  ResolvedEntry parse(String text, TypeElement home) {
    TypeKind kind = ARRAYS.get(text);
    if (kind != null) {
      return new ResolvedEntry.ResolvedElements(kind);
    }
    int dot = text.lastIndexOf('.');
    String name = text.substring(dot + 1);
    if (dot < 0) {
      return SourceVersion.isName(name)
          ? field(home, "", name)
          : new ResolvedEntry.MalformedEntry();
    }
    String owner = text.substring(0, dot);
    if (!SourceVersion.isName(owner)) {
      return new ResolvedEntry.MalformedEntry();
    }
    if (name.equals("*")) {
      TypeElement type = type(owner);
      return type == null
          ? new ResolvedEntry.HiddenState(owner)
          : new ResolvedEntry.ResolvedState(type);
    }
    return SourceVersion.isName(name)
        ? field(type(owner), owner, name)
        : new ResolvedEntry.MalformedEntry();
  }

  private ResolvedEntry field(@Nullable TypeElement type, String owner, String name) {
    if (type != null) {
      // Interfaces have only final fields, which nothing writes.
      for (TypeElement t = type; t != null; t = ElementUtils.getSuperClass(t)) {
        VariableElement field = ElementUtils.findFieldInType(t, name);
        if (field != null) {
          return new ResolvedEntry.ResolvedField(field);
        }
      }
    }
    return new ResolvedEntry.HiddenField(owner, name);
  }

  /** Finds a class by canonical or binary name, in which any {@code $} may be a letter. */
  private @Nullable TypeElement type(String name) {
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
}
