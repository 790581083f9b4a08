package dev.stubsmith.checker.relations;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import java.util.List;
import org.checkerframework.javacutil.TreeUtilsAfterJava17;
import org.jspecify.annotations.Nullable;

/**
 * Detects the constructs for which CF's control-flow graph lacks an edge that execution can take.
 * An analysis of such a graph would be unsound, so the body's warnings are kept.
 */
final class MissingCfgEdges extends TreePathScanner<@Nullable Void, @Nullable Void> {
  private boolean found;

  private MissingCfgEdges() {}

  static boolean areIn(TreePath code) {
    MissingCfgEdges scanner = new MissingCfgEdges();
    scanner.scan(code, null);
    return scanner.found;
  }

  /** The graph never falls through from {@code default} to the case after it. */
  @Override
  public @Nullable Void visitCase(CaseTree tree, @Nullable Void unused) {
    Tree parent = getCurrentPath().getParentPath().getLeaf();
    List<? extends CaseTree> cases =
        parent instanceof SwitchTree statement
            ? statement.getCases()
            : ((SwitchExpressionTree) parent).getCases();
    found |=
        TreeUtilsAfterJava17.CaseUtils.isDefaultCaseTree(tree)
            && cases.indexOf(tree) < cases.size() - 1
            && tree.getStatements() != null
            && !endsWithJump(tree.getStatements());
    return super.visitCase(tree, null);
  }

  private static boolean endsWithJump(List<? extends StatementTree> statements) {
    if (statements.isEmpty()) {
      return false;
    }
    StatementTree last = statements.get(statements.size() - 1);
    return switch (last.getKind()) {
      case BREAK, CONTINUE, RETURN, THROW, YIELD -> true;
      default -> last instanceof BlockTree block && endsWithJump(block.getStatements());
    };
  }

  /** The graph takes {@code yield} for {@code break}, which leaves only the innermost loop. */
  @Override
  public @Nullable Void visitYield(YieldTree tree, @Nullable Void unused) {
    for (TreePath path = getCurrentPath();
        !(path.getLeaf() instanceof SwitchExpressionTree);
        path = path.getParentPath()) {
      found |=
          switch (path.getLeaf().getKind()) {
            case FOR_LOOP, ENHANCED_FOR_LOOP, WHILE_LOOP, DO_WHILE_LOOP, SWITCH -> true;
            default -> false;
          };
    }
    return super.visitYield(tree, null);
  }
}
