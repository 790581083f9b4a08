package dev.stubsmith.checker.relations;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.index.IndexHierarchy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /**
   * A message of the Index Checker.
   *
   * @param issuers the subcheckers that sent it
   * @param path leads to the tree at which it is reported
   */
  public record IndexWarning(List<SourceChecker> issuers, String key, TreePath path) {
    /** The access, array creation or call that it is about, if any. */
    @Nullable Tree operation() {
      return key.startsWith("array.") || key.equals("argument")
          ? path.getParentPath().getLeaf()
          : null;
    }
  }

  private final DeclaredIndexTypes signatures;

  /** Warnings come in the order of the source. */
  private @Nullable Analysed latest;

  /** {@code checker} is the Index Checker, which is its own Upper Bound Checker. */
  public WarningRefuter(BaseTypeChecker checker) {
    signatures = new DeclaredIndexTypes(checker);
  }

  /**
   * The warnings that are proved false. An operation keeps its last warning, even a false one,
   * unless all of it is proved safe. The class must still be the one being checked.
   */
  public Set<IndexWarning> refuted(List<IndexWarning> warnings) {
    Map<Object, List<IndexWarning>> byOperation = new LinkedHashMap<>();
    for (IndexWarning warning : warnings) {
      byOperation
          .computeIfAbsent(
              Objects.requireNonNullElse(warning.operation(), warning), unused -> new ArrayList<>())
          .add(warning);
    }
    Set<IndexWarning> refuted = new HashSet<>();
    for (List<IndexWarning> together : byOperation.values()) {
      List<IndexWarning> wrong = together.stream().filter(this::isFalse).toList();
      IndexWarning first = together.get(0);
      Tree operation = first.operation();
      boolean keepsOne =
          wrong.size() == together.size()
              && operation != null
              && !holds(
                  first,
                  first.issuers.get(0),
                  obligations ->
                      new OperationSafety(obligations.body(), obligations.analysis())
                          .holdsOf(operation));
      refuted.addAll(wrong.subList(keepsOne ? 1 : 0, wrong.size()));
    }
    return refuted;
  }

  /**
   * The operands of operations that have no warning and are not proved safe, where CF may have
   * misused a stub's qualifier.
   *
   * @param type the class that has just been checked
   * @param reported its warnings that are not refuted
   */
  public List<Tree> overlooked(TreePath type, List<IndexWarning> reported) {
    Set<Tree> marked =
        reported.stream()
            .flatMap(warning -> Stream.ofNullable(warning.operation()))
            .collect(Collectors.toSet());
    List<Tree> operands = new ArrayList<>();
    for (TreePath operand : StubQualifierUses.in(type, signatures)) {
      IndexWarning doubt = new IndexWarning(List.of(signatures.checker), "argument", operand);
      Tree operation = operand.getParentPath().getLeaf();
      if (!marked.contains(operation)
          && holds(
              doubt,
              signatures.checker,
              obligations ->
                  new OperationSafety(obligations.body(), obligations.analysis())
                      .isInDoubt(operation))) {
        operands.add(operand.getLeaf());
      }
    }
    return operands;
  }

  private boolean isFalse(IndexWarning warning) {
    return !warning.issuers.isEmpty()
        && warning.issuers.stream()
            .allMatch(
                issuer ->
                    holds(
                        warning,
                        issuer,
                        obligations -> obligations.areMet(warning.key, warning.path)));
  }

  /** Puts a question to the analysis of the body that has the warning. */
  private boolean holds(
      IndexWarning warning, SourceChecker issuer, Predicate<WarningObligations> question) {
    String key = warning.key;
    TreePath path = warning.path;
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
          && question.test(new WarningObligations(analysed.body, analysed.analysis, hierarchy));
    } catch (ArithmeticException tooLarge) {
      return false;
    }
  }

  /** The body of a method or lambda, a field's declaration, or an initialiser block. */
  private static @Nullable TreePath enclosingCode(TreePath start, String key) {
    if (key.equals("override.return")) {
      return start.getParentPath().getLeaf() instanceof MethodTree method
              && method.getBody() != null
          ? new TreePath(start.getParentPath(), method.getBody())
          : null;
    }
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
    NodeVariables variables = new NodeVariables(type);
    Polyhedron entry = Polyhedron.universe();
    if (code.getParentPath().getLeaf() instanceof LambdaExpressionTree lambda) {
      Analysed creator = analyse(Objects.requireNonNull(enclosingCode(code.getParentPath(), "")));
      variables = creator.body.variables();
      entry =
          creator.analysis == null ? entry : LambdaEntry.of(lambda, creator.analysis, variables);
    }
    AnalysedBody body = new AnalysedBody(signatures, variables, type, method);
    ControlFlowGraph graph =
        signatures.checker.getTypeFactory().getSharedCFGForTree(code.getLeaf());
    return new Analysed(
        code.getLeaf(),
        body,
        graph == null || MissingCfgEdges.areIn(code)
            ? null
            : RelationalAnalysis.of(graph, body, entry));
  }
}
