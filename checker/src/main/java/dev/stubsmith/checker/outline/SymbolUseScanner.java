package dev.stubsmith.checker.outline;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.type.DeclaredType;
import org.jspecify.annotations.Nullable;

/** Lists the {@link SymbolUse}s in a declaration. */
final class SymbolUseScanner extends TreePathScanner<@Nullable Void, @Nullable Void> {
  private final Trees trees;
  private final List<SymbolUse> uses = new ArrayList<>();

  private SymbolUseScanner(Trees trees) {
    this.trees = trees;
  }

  static List<SymbolUse> usesIn(TreePath declaration, Trees trees) {
    SymbolUseScanner scanner = new SymbolUseScanner(trees);
    scanner.scan(declaration, null);
    return scanner.uses;
  }

  /** The smallest statement around a tree; a condition stands for its {@code if} or loop. */
  static Tree stepOf(TreePath path) {
    for (TreePath at = path; at != null; at = at.getParentPath()) {
      if (at.getLeaf() instanceof StatementTree statement) {
        return at.getParentPath().getLeaf() instanceof EnhancedForLoopTree loop
                && loop.getVariable().equals(statement)
            ? loop
            : statement;
      }
    }
    return path.getLeaf();
  }

  @Override
  public @Nullable Void visitIdentifier(IdentifierTree tree, @Nullable Void unused) {
    addUse();
    return null;
  }

  @Override
  public @Nullable Void visitMemberSelect(MemberSelectTree tree, @Nullable Void unused) {
    addUse();
    return super.visitMemberSelect(tree, null);
  }

  @Override
  public @Nullable Void visitMemberReference(MemberReferenceTree tree, @Nullable Void unused) {
    addUse();
    return super.visitMemberReference(tree, null);
  }

  @Override
  public @Nullable Void visitNewClass(NewClassTree tree, @Nullable Void unused) {
    addUse();
    return super.visitNewClass(tree, null);
  }

  @Override
  public @Nullable Void visitVariable(VariableTree tree, @Nullable Void unused) {
    addUse();
    return super.visitVariable(tree, null);
  }

  private void addUse() {
    TreePath path = getCurrentPath();
    Element element = trees.getElement(path);
    if (element == null) {
      return;
    }
    Tree tree = path.getLeaf();
    TreePath whole =
        path.getParentPath().getLeaf() instanceof MethodInvocationTree call
                && call.getMethodSelect().equals(tree)
            ? path.getParentPath()
            : path;
    long end =
        trees.getSourcePositions().getEndPosition(path.getCompilationUnit(), whole.getLeaf());
    uses.add(new SymbolUse(element, stepOf(path), end, isWrite(path)));
    // An annotation on a class bears on every value of that class.
    if (trees.getTypeMirror(whole) instanceof DeclaredType type) {
      uses.add(new SymbolUse(type.asElement(), stepOf(path), end, false));
    }
  }

  private static boolean isWrite(TreePath path) {
    Tree tree = path.getLeaf();
    Tree parent = path.getParentPath().getLeaf();
    return tree instanceof VariableTree
        || (parent instanceof AssignmentTree plain && plain.getVariable().equals(tree))
        || (parent instanceof CompoundAssignmentTree update && update.getVariable().equals(tree));
  }
}
