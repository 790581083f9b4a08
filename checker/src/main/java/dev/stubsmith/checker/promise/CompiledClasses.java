package dev.stubsmith.checker.promise;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Types;
import javax.tools.JavaFileObject;
import org.checkerframework.javacutil.BugInCF;

/** The classes of all the files in a compilation, indexed by their supertypes. */
final class CompiledClasses {
  private final Types types;
  private final List<TypeElement> all = new ArrayList<>();
  private final Map<TypeElement, List<TypeElement>> subtypes = new HashMap<>();

  CompiledClasses(Types types, Collection<TypeElement> classes) {
    this.types = types;
    all.addAll(classes);
  }

  /**
   * javac's API lists no compilation's classes, so this asks its symbol table, which CF has opened.
   */
  static CompiledClasses of(ProcessingEnvironment javac) {
    List<TypeElement> classes = new ArrayList<>();
    try {
      Object context = javac.getClass().getMethod("getContext").invoke(javac);
      Class<?> table =
          Class.forName("com.sun.tools.javac.code.Symtab", true, javac.getClass().getClassLoader());
      Object symbols = table.getMethod("instance", context.getClass()).invoke(null, context);
      for (Object type : (Iterable<?>) table.getMethod("getAllClasses").invoke(symbols)) {
        // A class file records only the name of its source.
        if (type.getClass().getField("sourcefile").get(type) instanceof JavaFileObject file
            && file.toUri().isAbsolute()) {
          classes.add((TypeElement) type);
        }
      }
    } catch (ReflectiveOperationException e) {
      throw new BugInCF("cannot list the classes being compiled", e);
    }
    return new CompiledClasses(javac.getTypeUtils(), classes);
  }

  /** Adds a local class, which has no element until javac has attributed the class around it. */
  void add(TypeElement local) {
    if (!all.contains(local)) {
      all.add(local);
      subtypes.clear();
    }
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
