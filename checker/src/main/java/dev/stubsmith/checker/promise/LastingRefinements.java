package dev.stubsmith.checker.promise;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import javax.lang.model.element.ExecutableElement;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * A search of an initialiser for what may leave a refinement at its end. A test within an
 * expression does not, unless its other branch throws: the branches meet again.
 */
final class LastingRefinements extends TreeScanner<@Nullable Void, @Nullable Void> {
  private final AnnotationLookup annotations;
  private boolean found;

  private LastingRefinements(AnnotationLookup annotations) {
    this.annotations = annotations;
  }

  /** The initialiser is a block, or a field's declaration. */
  static boolean mayOutlive(Tree initialiser, AnnotationLookup annotations) {
    if (!(initialiser instanceof VariableTree field)) {
      return true;
    }
    LastingRefinements search = new LastingRefinements(annotations);
    search.scan(field.getInitializer(), null);
    return search.found;
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    found |=
        tree instanceof AssignmentTree
            || tree instanceof CompoundAssignmentTree
            || tree instanceof SwitchExpressionTree
            || (tree instanceof MethodInvocationTree call
                && refines(TreeUtils.elementFromUse(call)));
    return super.scan(tree, null);
  }

  private boolean refines(ExecutableElement method) {
    return annotations.hasContract(method, "Ensures")
        || annotations.isAssertMethod(method)
        || annotations.neverReturns(method);
  }
}
