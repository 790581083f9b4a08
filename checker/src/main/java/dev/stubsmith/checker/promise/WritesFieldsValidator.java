package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePathScanner;
import java.util.List;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.javacutil.AnnotationUtils;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;

/** Reports {@code @WritesFields} lists that are malformed, or wider than an overridden one. */
final class WritesFieldsValidator extends TreePathScanner<Void, Void> {
  private final SourceChecker checker;
  private final AnnotationLookup promises;
  private final EntryCoverage coverage;

  WritesFieldsValidator(SourceChecker checker, AnnotationLookup promises, EntryCoverage coverage) {
    this.checker = checker;
    this.promises = promises;
    this.coverage = coverage;
  }

  @Override
  public Void visitClass(ClassTree tree, Void unused) {
    return checker.shouldSkipDefs(tree) || checker.shouldSkipFiles(tree)
        ? null
        : super.visitClass(tree, null);
  }

  @Override
  public Void visitMethod(MethodTree tree, Void unused) {
    ExecutableElement method = TreeUtils.elementFromDeclaration(tree);
    for (AnnotationMirror list : promises.writesFields(method)) {
      boolean inSource = AnnotationUtils.containsSame(method.getAnnotationMirrors(), list);
      for (String text : AnnotationLookup.texts(list)) {
        ResolvedEntry entry = promises.parse(text, method);
        if (entry instanceof ResolvedEntry.MalformedEntry) {
          checker.reportError(tree, "writesfields.malformed", text, method);
        } else if (inSource && isMisspelt(entry)) {
          checker.reportError(tree, "writesfields.unresolved", text, method);
        }
      }
    }
    checkWithin(tree, method, promises.lineage(method));
    return super.visitMethod(tree, null);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
    if (TreeUtils.elementFromTree(tree) instanceof ExecutableElement method
        && !promises.writesFields(method).isEmpty()) {
      ExecutableElement implemented =
          TreeUtils.findFunction(tree, checker.getProcessingEnvironment());
      checkWithin(tree, method, promises.lineage(implemented));
    }
    return super.visitMemberReference(tree, null);
  }

  /** A library's malformed list has no declaration to report it at. */
  @Override
  public Void visitMethodInvocation(MethodInvocationTree tree, Void unused) {
    ExecutableElement method = TreeUtils.elementFromUse(tree);
    for (AnnotationMirror list : promises.writesFields(method)) {
      for (String text : AnnotationLookup.texts(list)) {
        if (promises.parse(text, method) instanceof ResolvedEntry.MalformedEntry
            && !ElementUtils.isElementFromSourceCode(method)) {
          checker.reportWarning(tree, "writesfields.malformed", text, method);
        }
      }
    }
    return super.visitMethodInvocation(tree, null);
  }

  private static boolean isMisspelt(ResolvedEntry entry) {
    return (entry instanceof ResolvedEntry.HiddenField field
            && !EntryResolver.isLocalClass(field.owner()))
        || (entry instanceof ResolvedEntry.HiddenState state
            && !EntryResolver.isLocalClass(state.type()));
  }

  private void checkWithin(Tree tree, ExecutableElement method, List<ExecutableElement> parents) {
    for (AnnotationMirror list : promises.writesFields(method)) {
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
    ResolvedEntry entry = promises.parse(text, method);
    if (entry instanceof ResolvedEntry.MalformedEntry) {
      return true; // Reported already.
    }
    TypeElement overrider = EntryCoverage.owner(method);
    return !promises.isSideEffectFree(parent)
        && promises.writesFields(parent).stream()
            .allMatch(
                list ->
                    promises.entries(list, parent).stream()
                        .anyMatch(allowed -> coverage.coversEntry(allowed, entry, overrider)));
  }
}
