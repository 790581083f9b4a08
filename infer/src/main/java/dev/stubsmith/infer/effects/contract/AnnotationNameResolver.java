package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Resolves the names that annotations use, in the scope of a class. */
public final class AnnotationNameResolver {
  private final Program program;
  private final Hierarchy hierarchy;

  public AnnotationNameResolver(Program program, Hierarchy hierarchy) {
    this.program = program;
    this.hierarchy = hierarchy;
  }

  /** The location that a {@code @WritesFields} entry means; null if it names nothing. */
  public @Nullable HeapLocation entry(String text, ClassInfo scope) {
    String entry = text.strip();
    if (entry.endsWith("[]")) {
      return HeapLocation.ArrayElements.ANY.kinds().stream()
          .filter(kind -> kind.toString().equals(entry))
          .findFirst()
          .orElse(null);
    }
    int dot = entry.lastIndexOf('.');
    ClassInfo owner = dot < 0 ? scope : type(entry.substring(0, dot), scope);
    String name = entry.substring(dot + 1);
    if (owner == null) {
      return null;
    }
    FieldInfo field = hierarchy.field(owner, name);
    return name.equals("*") && dot >= 0
        ? new HeapLocation.TypeState(owner, false)
        : field == null ? null : new HeapLocation.FieldLocation(field);
  }

  /** The path that a {@code @SideEffectsOnly} expression means; null unless it is fields only. */
  public AbstractObject.@Nullable AccessPath expression(String text, MethodInfo method) {
    List<String> words = List.of(text.strip().split("\\s*\\.\\s*", -1));
    String first = words.get(0);
    List<Type> arguments = method.argumentTypes();
    if (first.matches("#[1-9]\\d{0,2}") || first.equals("this")) {
      int argument =
          first.equals("this") ? 0 : method.argumentOf(Integer.parseInt(first.substring(1)));
      boolean exists = first.equals("this") ? !method.isStatic() : argument < arguments.size();
      return exists
          ? follow(
              AbstractObject.AccessPath.ofArgument(argument),
              arguments.get(argument),
              words.subList(1, words.size()))
          : null;
    }
    for (int typeWords = 0; typeWords < words.size(); typeWords++) {
      ClassInfo owner =
          typeWords == 0
              ? method.owner()
              : type(String.join(".", words.subList(0, typeWords)), method.owner());
      FieldInfo field = owner == null ? null : hierarchy.field(owner, words.get(typeWords));
      if (field != null && field.isStatic()) {
        return follow(
            AbstractObject.AccessPath.ofStatic(field),
            field.type(),
            words.subList(typeWords + 1, words.size()));
      }
      if (field != null && typeWords == 0 && !method.isStatic()) {
        return follow(AbstractObject.AccessPath.ofArgument(0), arguments.get(0), words);
      }
    }
    return null;
  }

  private AbstractObject.@Nullable AccessPath follow(
      AbstractObject.AccessPath root, Type rootType, List<String> fieldNames) {
    List<HeapLocation> steps = new ArrayList<>();
    Type type = rootType;
    for (String name : fieldNames) {
      ClassInfo owner = classOf(type);
      FieldInfo field = owner == null ? null : hierarchy.field(owner, name);
      if (field == null) {
        return null;
      }
      steps.add(new HeapLocation.FieldLocation(field));
      type = field.type();
    }
    return new AbstractObject.AccessPath(root.argument(), root.staticRoot(), false, steps);
  }

  /** Null for a primitive, an array or a missing class. */
  public @Nullable ClassInfo classOf(Type type) {
    return type.getSort() == Type.OBJECT ? program.find(type.getInternalName()) : null;
  }

  /** What changing an object of this type writes; null if the type does not tell. */
  public @Nullable HeapLocation contentsOf(Type type, boolean shallow) {
    if (type.getSort() == Type.ARRAY) {
      return HeapLocation.ArrayElements.of(type);
    }
    ClassInfo named = PointsToSet.tracks(type) ? classOf(type) : null;
    return named == null || named.name().equals(Hierarchy.OBJECT)
        ? null
        : new HeapLocation.TypeState(named, shallow);
  }

  private @Nullable ClassInfo type(String name, ClassInfo scope) {
    for (String prefix : List.of("", scope.name() + "$", scope.packageName() + "/", "java/lang/")) {
      // Any of the last dots may separate a nested class from its outer one.
      for (StringBuilder internal = new StringBuilder(name.replace('.', '/')); ; ) {
        ClassInfo found = program.find(prefix + internal);
        int slash = internal.lastIndexOf("/");
        if (found != null) {
          return found;
        }
        if (slash < 0) {
          break;
        }
        internal.setCharAt(slash, '$');
      }
    }
    return null;
  }
}
