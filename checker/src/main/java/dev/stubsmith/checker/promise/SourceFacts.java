package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.stubsmith.sources.outline.DefaultConstructors;
import dev.stubsmith.sources.outline.ThrowStatements;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * What Stubsmith's checkers need to know from the syntax of other classes than the one being
 * checked. javac discards a class's tree once it has generated its code, so this is read for all
 * classes before the first is checked. A file's warnings then do not depend on the order of the
 * files.
 */
public final class SourceFacts {
  private final Set<TypeElement> withoutInitialisers = new HashSet<>();
  private final Set<ExecutableElement> throwingUndeclared = new HashSet<>();
  private final Set<ExecutableElement> withPostcondition = new HashSet<>();
  private final ProcessingEnvironment javac;

  SourceFacts(ProcessingEnvironment javac, Collection<TypeElement> classes) {
    this.javac = javac;
    classes.forEach(this::add);
  }

  /** Those of the compilation that a checker of Stubsmith's is part of. */
  public static SourceFacts of(SourceChecker checker) {
    SourceChecker top = checker;
    while (top.getParentChecker() != null) {
      top = top.getParentChecker();
    }
    return top.getSubcheckers().stream()
        .filter(PromiseSubchecker.class::isInstance)
        .map(PromiseSubchecker.class::cast)
        .findFirst()
        .orElseThrow()
        .sourceFacts();
  }

  /** Reads one class; a local one has no element until javac has attributed the class around it. */
  void add(TypeElement type) {
    Trees trees = Trees.instance(javac);
    TreePath path = trees.getPath(type);
    if (path == null || !(path.getLeaf() instanceof ClassTree tree)) {
      return;
    }
    if (!DefaultConstructors.runCodeIn(tree)) {
      withoutInitialisers.add(type);
    }
    for (Tree member : tree.getMembers()) {
      if (member instanceof MethodTree declaration) {
        ExecutableElement method = TreeUtils.elementFromDeclaration(declaration);
        if (declaration.getModifiers().getAnnotations().stream()
            .anyMatch(one -> one.getAnnotationType().toString().contains("Ensures"))) {
          withPostcondition.add(method);
        }
        if (!method.getThrownTypes().isEmpty()
            && ThrowStatements.classesMadeIn(declaration).stream()
                .anyMatch(
                    made -> !isDeclared(made.toString(), method, path.getCompilationUnit()))) {
          throwingUndeclared.add(method);
        }
      }
    }
  }

  /**
   * Whether the class is being compiled, and its default constructor would run no code of its own.
   */
  boolean hasNoInitialisers(TypeElement type) {
    return withoutInitialisers.contains(type);
  }

  /**
   * Whether the method's source has a {@code throw new} of what its {@code throws} clause is not
   * seen to cover.
   */
  boolean throwsUndeclared(ExecutableElement method) {
    return throwingUndeclared.contains(method);
  }

  /** Whether its source has a postcondition. CF copies those of a stub into the element. */
  public boolean hasPostcondition(ExecutableElement method) {
    return withPostcondition.contains(method);
  }

  private boolean isDeclared(String name, ExecutableElement method, CompilationUnitTree file) {
    TypeElement made = resolve(name, method, file);
    return made != null
        && method.getThrownTypes().stream()
            .anyMatch(declared -> javac.getTypeUtils().isSubtype(made.asType(), declared));
  }

  /**
   * A body is not attributed yet, so the name is looked up as Java would, inherited classes aside.
   */
  private @Nullable TypeElement resolve(
      String name, ExecutableElement method, CompilationUnitTree file) {
    List<String> prefixes = new ArrayList<>();
    for (Element around = method.getEnclosingElement();
        around != null;
        around = around.getEnclosingElement()) {
      if (around instanceof TypeElement type) {
        prefixes.add(type.getQualifiedName() + ".");
      }
    }
    List<String> imports =
        file.getImports().stream().map(one -> one.getQualifiedIdentifier().toString()).toList();
    String first = "." + name.replaceFirst("\\..*", "");
    imports.stream()
        .filter(one -> one.endsWith(first))
        .forEach(one -> prefixes.add(one.substring(0, one.lastIndexOf('.') + 1)));
    prefixes.add(file.getPackageName() == null ? "" : file.getPackageName() + ".");
    imports.stream()
        .filter(one -> one.endsWith(".*"))
        .forEach(one -> prefixes.add(one.substring(0, one.length() - 1)));
    prefixes.addAll(List.of("java.lang.", ""));
    return prefixes.stream()
        .map(prefix -> javac.getElementUtils().getTypeElement(prefix + name))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
