package dev.stubsmith.checker.relations;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.stubsmith.linear.index.IndexHierarchy;
import java.util.Objects;
import javax.lang.model.element.TypeElement;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.dataflow.cfg.ControlFlowGraph;
import org.checkerframework.framework.source.SourceChecker;
import org.checkerframework.javacutil.TreePathUtil;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether an Index Checker warning is a false positive, by running {@link
 * RelationalAnalysis} on demand. Only bodies with warnings are analysed.
 */
public final class WarningRefuter {
  private record Analysed(Tree code, AnalysedBody body, @Nullable RelationalAnalysis analysis) {}

  private final DeclaredIndexTypes signatures;

  /** Warnings come in the order of the source. */
  private @Nullable Analysed latest;

  /** {@code checker} is the Index Checker, which is its own Upper Bound Checker. */
  public WarningRefuter(BaseTypeChecker checker) {
    signatures = new DeclaredIndexTypes(checker);
  }

  /**
   * Whether the warning is proved false. The class must still be the one being checked.
   *
   * @param path leads to the tree at which it is reported
   */
  public boolean refutes(SourceChecker issuer, String key, TreePath path) {
    IndexHierarchy hierarchy = signatures.hierarchyOf(issuer);
    TreePath code = WarningObligations.KEYS.contains(key) ? enclosingCode(path, key) : null;
    if (hierarchy == null || code == null) {
      return false;
    }
    try {
      Analysed analysed =
          latest != null && latest.code.equals(code.getLeaf()) ? latest : analyse(code);
      latest = analysed;
      return analysed.analysis != null
          && new WarningObligations(analysed.body, analysed.analysis, hierarchy).areMet(key, path);
    } catch (ArithmeticException tooLarge) {
      return false;
    }
  }

  /** The body of a method or lambda, a field's declaration, or an initialiser block. */
  private static @Nullable TreePath enclosingCode(TreePath start, String key) {
    if (key.equals("contracts.postcondition")) {
      return start.getLeaf() instanceof MethodTree method && method.getBody() != null
          ? new TreePath(start, method.getBody())
          : null;
    }
    for (TreePath path = start; path.getParentPath() != null; path = path.getParentPath()) {
      Tree parent = path.getParentPath().getLeaf();
      if (parent instanceof LambdaExpressionTree
          || parent instanceof MethodTree
          || parent instanceof ClassTree) {
        return path;
      }
    }
    return null;
  }

  private Analysed analyse(TreePath code) {
    TypeElement type =
        TreeUtils.elementFromDeclaration(Objects.requireNonNull(TreePathUtil.enclosingClass(code)));
    MethodTree method = code.getParentPath().getLeaf() instanceof MethodTree it ? it : null;
    AnalysedBody body = new AnalysedBody(signatures, new NodeVariables(type), type, method);
    ControlFlowGraph graph =
        signatures.checker.getTypeFactory().getSharedCFGForTree(code.getLeaf());
    return new Analysed(
        code.getLeaf(),
        body,
        graph == null || MissingCfgEdges.areIn(code) ? null : RelationalAnalysis.of(graph, body));
  }
}
