package dev.stubsmith.checker.promise;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.TypeElement;
import org.checkerframework.framework.source.SourceVisitor;
import org.checkerframework.javacutil.TreeUtils;

/** Checks the annotations in a class, and shares a graph for each body that relies on one. */
final class PromiseVisitor extends SourceVisitor<Void, Void> {
  private final PromiseSubchecker checker;

  PromiseVisitor(PromiseSubchecker checker) {
    super(checker);
    this.checker = checker;
  }

  @Override
  public void setRoot(CompilationUnitTree newRoot) {
    super.setRoot(newRoot);
    // A checker clears the shared graphs on entering a file, so it must enter before we add ours.
    checker.next().setRoot(newRoot);
  }

  @Override
  public void visit(TreePath path) {
    JavacEntryRules rules = new JavacEntryRules(elements, types, knownClasses(path));
    AnnotationLookup annotations =
        new AnnotationLookup(checker.next().getTypeFactory(), rules, checker.sourceFacts());
    new WritesFieldsValidator(checker, annotations, rules).scan(path, null);
    new SharedCfgSupplier(checker.next(), annotations).scan(path, null);
  }

  private CompiledClasses knownClasses(TreePath path) {
    List<TypeElement> known = new ArrayList<>(checker.classes());
    new TreeScanner<Void, Void>() {
      @Override
      public Void visitClass(ClassTree tree, Void unused) {

        TypeElement type = TreeUtils.elementFromDeclaration(tree);
        if (type != null && CompiledClasses.isLocal(type)) {
          known.add(type);
          checker.sourceFacts().add(type);
        }
        return super.visitClass(tree, null);
      }
    }.scan(path.getLeaf(), null);
    return new CompiledClasses(types, known);
  }
}
