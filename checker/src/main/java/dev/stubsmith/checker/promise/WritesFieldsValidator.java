package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePathScanner;
import dev.stubsmith.stubs.semantics.WriteEntry;
import dev.stubsmith.stubs.semantics.WriteEntry.MalformedEntry;
import dev.stubsmith.stubs.semantics.WriteEntryRules;
import java.util.List;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;

/** Reports {@code @WritesFields} lists that are malformed, or wider than an overridden one. */
final class WritesFieldsValidator extends TreePathScanner<Void, Void> {
  private final SourceChecker checker;
  private final AnnotationLookup annotations;
  private final JavacEntryRules rules;

  WritesFieldsValidator(
      SourceChecker checker, AnnotationLookup annotations, JavacEntryRules rules) {
    this.checker = checker;
    this.annotations = annotations;
    this.rules = rules;
  }

  @Override
  public Void visitClass(ClassTree tree, Void unused) {
    if (checker.shouldSkipDefs(tree) || checker.shouldSkipFiles(tree)) {
      return null;
    }
    TypeElement type = TreeUtils.elementFromDeclaration(tree);
    if (type != null && !type.getInterfaces().isEmpty()) {
      checkInheritedImplementations(tree, type);
    }
    return super.visitClass(tree, null);
  }

  /** A method that a class inherits may implement an interface that only the class has. */
  private void checkInheritedImplementations(ClassTree tree, TypeElement type) {
    Elements elements = checker.getElementUtils();
    for (ExecutableElement inherited : ElementFilter.methodsIn(elements.getAllMembers(type))) {
      TypeElement owner = JavacEntryRules.owner(inherited);
      if (!owner.equals(type)
          && owner.getKind().isClass()
          && !annotations.writesFields(inherited).isEmpty()) {
        checkWithin(
            tree,
            inherited,
            ElementUtils.getSuperTypes(type, elements).stream()
                .filter(parent -> parent.getKind().isInterface() && !rules.isSubtype(owner, parent))
                .flatMap(parent -> ElementFilter.methodsIn(parent.getEnclosedElements()).stream())
                .filter(declared -> elements.overrides(inherited, declared, type))
                .toList());
      }
    }
  }

  @Override
  public Void visitMethod(MethodTree tree, Void unused) {
    ExecutableElement method = TreeUtils.elementFromDeclaration(tree);
    for (AnnotationMirror list : annotations.writesFields(method)) {
      boolean inSource = AnnotationUtils.containsSame(method.getAnnotationMirrors(), list);
      for (String text : AnnotationLookup.texts(list)) {
        WriteEntry<TypeElement, VariableElement> entry = annotations.parse(text, method);
        if (entry instanceof MalformedEntry) {
          checker.reportError(tree, "writesfields.malformed", text, method);
        } else if (inSource && isMisspelt(entry)) {
          checker.reportError(tree, "writesfields.unresolved", text, method);
        }
      }
    }
    checkWithin(tree, method, annotations.lineage(method));
    return super.visitMethod(tree, null);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
    if (TreeUtils.elementFromTree(tree) instanceof ExecutableElement method
        && !annotations.writesFields(method).isEmpty()) {
      ExecutableElement implemented =
          TreeUtils.findFunction(tree, checker.getProcessingEnvironment());
      checkWithin(tree, method, annotations.lineage(implemented));
    }
    return super.visitMemberReference(tree, null);
  }

  /** A library's malformed list has no declaration to report it at. */
  @Override
  public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
    ExecutableElement method = TreeUtils.elementFromUse(tree);
    for (AnnotationMirror list : annotations.writesFields(method)) {
      for (String text : AnnotationLookup.texts(list)) {
        if (annotations.parse(text, method) instanceof MalformedEntry
            && !ElementUtils.isElementFromSourceCode(method)) {
          checker.reportWarning(tree, "writesfields.malformed", text, method);
        }
      }
    }
    return super.visitMethodInvocation(tree, null);
  }

  private static boolean isMisspelt(WriteEntry<TypeElement, VariableElement> entry) {
    return (entry instanceof WriteEntry.HiddenField<TypeElement, VariableElement> field
            && !WriteEntryRules.isLocalClass(field.owner()))
        || (entry instanceof WriteEntry.HiddenState<TypeElement, VariableElement> state
            && !WriteEntryRules.isLocalClass(state.type()));
  }

  private void checkWithin(Tree tree, ExecutableElement method, List<ExecutableElement> parents) {
    for (AnnotationMirror list : annotations.writesFields(method)) {
      for (ExecutableElement parent : parents) {
        List<String> extra =
            AnnotationLookup.texts(list).stream()
                .filter(text -> !parent.equals(method) && !allows(parent, text, method))
                .toList();
        if (!extra.isEmpty()) {
          String name = parent.getEnclosingElement() + "." + parent;
          checker.reportError(
              tree, "writesfields.override", method, String.join(", ", extra), name);
          return;
        }
      }
    }
  }

  private boolean allows(ExecutableElement parent, String text, ExecutableElement method) {
    WriteEntry<TypeElement, VariableElement> entry = annotations.parse(text, method);
    if (entry instanceof MalformedEntry) {
      return true; // Reported already.
    }
    TypeElement overrider = JavacEntryRules.owner(method);
    return !annotations.isSideEffectFree(parent)
        && annotations.writesFields(parent).stream()
            .allMatch(
                list ->
                    annotations.entries(list, parent).stream()
                        .anyMatch(allowed -> rules.mayAllow(allowed, entry, overrider)));
  }
}
