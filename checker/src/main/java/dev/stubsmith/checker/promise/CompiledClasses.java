package dev.stubsmith.checker.promise;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Types;
import javax.tools.JavaFileObject;
import org.checkerframework.javacutil.BugInCF;

/**
 * The classes that a checker knows while it checks one class, indexed by their supertypes: those of
 * all the files in the compilation, and the local ones of that class.
 */
final class CompiledClasses {
  private final Types types;
  private final List<TypeElement> all;
  private final Map<TypeElement, List<TypeElement>> subtypes = new HashMap<>();

  CompiledClasses(Types types, Collection<TypeElement> classes) {
    this.types = types;
    all = List.copyOf(classes);
  }

  /**
   * javac's API lists no compilation's classes, so this asks its symbol table, which CF has opened.
   */
  static List<TypeElement> topLevelAndMembers(ProcessingEnvironment javac) {
    List<TypeElement> classes = new ArrayList<>();
    try {
      Object context = javac.getClass().getMethod("getContext").invoke(javac);
      Class<?> table =
          Class.forName("com.sun.tools.javac.code.Symtab", true, javac.getClass().getClassLoader());
      Object symbols = table.getMethod("instance", context.getClass()).invoke(null, context);
      for (Object type : (Iterable<?>) table.getMethod("getAllClasses").invoke(symbols)) {
        // A class file records only the name of its source.
        if (type.getClass().getField("sourcefile").get(type) instanceof JavaFileObject file
            && file.toUri().isAbsolute()
            && !isLocal((TypeElement) type)) {
          classes.add((TypeElement) type);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new BugInCF("cannot list the classes being compiled", e);
    }
    return classes;
  }

  /** Whether the class is declared in a body, or within one that is. */
  static boolean isLocal(TypeElement type) {
    return type.getNestingKind() != NestingKind.TOP_LEVEL
        && !(type.getEnclosingElement() instanceof TypeElement outer
            && type.getNestingKind() == NestingKind.MEMBER
            && !isLocal(outer));
  }

  List<TypeElement> subtypesOf(TypeElement type) {
    return subtypes.computeIfAbsent(
        type,
        key ->
            all.stream()
                .filter(own -> types.isSubtype(own.asType(), types.erasure(type.asType())))
                .toList());
  }
}
