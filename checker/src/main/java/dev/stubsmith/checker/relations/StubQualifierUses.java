package dev.stubsmith.checker.relations;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Finds the operations where CF may misuse a qualifier that only a stub gives: where the value has
 * passed through one of CF's unsound rules. Inference writes no such qualifier for code that it has
 * seen, but a pack or an older stub may meet any code.
 *
 * <p>It is a taint analysis of one class's syntax, in the order of the source. A loop is scanned
 * twice, and an assignment only adds to what a variable may hold.
 */
final class StubQualifierUses
    extends TreePathScanner<StubQualifierUses.@Nullable Use, @Nullable Void> {
  /**
   * A value whose qualifiers may come from a stub.
   *
   * @param mentions the variables and fields that they may mention
   * @param suspect whether they may be false
   */
  record Use(Set<Element> mentions, boolean suspect) {
    Use suspected() {
      return new Use(mentions, true);
    }
  }

  private final DeclaredIndexTypes signatures;
  private final Map<Element, Use> variables = new HashMap<>();
  private final Map<Tree, TreePath> suspects = new LinkedHashMap<>();

  private StubQualifierUses(DeclaredIndexTypes signatures) {
    this.signatures = signatures;
  }

  /** For each such operation, the path to an operand that is suspect. */
  static Collection<TreePath> in(TreePath type, DeclaredIndexTypes signatures) {
    StubQualifierUses scanner = new StubQualifierUses(signatures);
    scanner.scan(type, null);
    return scanner.suspects.values();
  }

  @Override
  public @Nullable Use scan(@Nullable Tree tree, @Nullable Void unused) {
    if (tree instanceof ForLoopTree
        || tree instanceof EnhancedForLoopTree
        || tree instanceof WhileLoopTree
        || tree instanceof DoWhileLoopTree) {
      Map<Element, Use> before = Map.copyOf(variables);
      super.scan(tree, null);
      if (before.equals(variables)) {
        return null;
      }
    }
    Use use = super.scan(tree, null);
    return tree instanceof ExpressionTree value
            && TreeUtils.isExpressionTree(tree)
            && TreeUtils.typeOf(value) != null
            && NodeVariables.isIntegral(TreeUtils.typeOf(value))
        ? use
        : null;
  }

  @Override
  public @Nullable Use reduce(@Nullable Use one, @Nullable Use other) {
    if (one == null || other == null) {
      return one == null ? other : one;
    }
    Set<Element> mentions = new HashSet<>(one.mentions);
    mentions.addAll(other.mentions);
    return new Use(mentions, one.suspect || other.suspect);
  }

  @Override
  public @Nullable Use visitMethod(MethodTree tree, @Nullable Void unused) {
    variables.keySet().removeIf(variable -> variable.getKind().isField());
    ExecutableElement method = TreeUtils.elementFromDeclaration(tree);
    for (int i = 0; method != null && i < method.getParameters().size(); i++) {
      if (signatures.isFromStub(method, i)) {
        variables.put(method.getParameters().get(i), new Use(Set.of(), false));
      }
    }
    return super.visitMethod(tree, null);
  }

  @Override
  public @Nullable Use visitIdentifier(IdentifierTree tree, @Nullable Void unused) {
    return read(TreeUtils.elementFromTree(tree));
  }

  @Override
  public @Nullable Use visitMemberSelect(MemberSelectTree tree, @Nullable Void unused) {
    scan(tree.getExpression(), null);
    return read(variableOf(tree));
  }

  private @Nullable Use read(@Nullable Element variable) {
    boolean declared =
        variable != null
            && variable.getKind().isField()
            && signatures.isFromStub(variable, DeclaredIndexTypes.ITSELF);
    return reduce(variables.get(variable), declared ? new Use(Set.of(), false) : null);
  }

  @Override
  public @Nullable Use visitVariable(VariableTree tree, @Nullable Void unused) {
    if (tree.getInitializer() != null) {
      Use value = scan(tree.getInitializer(), null);
      variables.remove(TreeUtils.elementFromDeclaration(tree));
      assign(tree, value);
    }
    return null;
  }

  @Override
  public @Nullable Use visitAssignment(AssignmentTree tree, @Nullable Void unused) {
    scan(tree.getVariable(), null);
    return assign(tree.getVariable(), scan(tree.getExpression(), null));
  }

  @Override
  public @Nullable Use visitCompoundAssignment(CompoundAssignmentTree tree, @Nullable Void unused) {
    return assign(tree.getVariable(), through(tree, super.visitCompoundAssignment(tree, null)));
  }

  private @Nullable Use assign(Tree target, @Nullable Use value) {
    Element variable = variableOf(target);
    variables.replaceAll(
        (other, use) ->
            variable != null && use.mentions.contains(variable) ? use.suspected() : use);
    learn(target, value);
    return value;
  }

  private void learn(Tree target, @Nullable Use value) {
    Element variable = variableOf(target);
    if (variable != null && value != null && NodeVariables.isIntegral(variable.asType())) {
      variables.merge(variable, value, this::reduce);
    }
  }

  @Override
  public @Nullable Use visitBinary(BinaryTree tree, @Nullable Void unused) {
    Use left = scan(tree.getLeftOperand(), null);
    Use right = scan(tree.getRightOperand(), null);
    if (tree.getKind() == Tree.Kind.LESS_THAN || tree.getKind() == Tree.Kind.LESS_THAN_EQUAL) {
      learn(tree.getLeftOperand(), right);
    } else if (tree.getKind() == Tree.Kind.GREATER_THAN
        || tree.getKind() == Tree.Kind.GREATER_THAN_EQUAL) {
      learn(tree.getRightOperand(), left);
    }
    return through(tree, reduce(left, right));
  }

  @Override
  public @Nullable Use visitUnary(UnaryTree tree, @Nullable Void unused) {
    return through(tree, super.visitUnary(tree, null));
  }

  @Override
  public @Nullable Use visitTypeCast(TypeCastTree tree, @Nullable Void unused) {
    Use operand = scan(tree.getExpression(), null);
    return TreeUtils.typeOf(tree).getKind() == TypeKind.LONG ? operand : through(tree, operand);
  }

  private static @Nullable Use through(Tree operator, @Nullable Use operands) {
    return switch (operator.getKind()) {
      case MULTIPLY,
          MULTIPLY_ASSIGNMENT,
          DIVIDE,
          DIVIDE_ASSIGNMENT,
          AND,
          AND_ASSIGNMENT,
          UNARY_MINUS,
          BITWISE_COMPLEMENT,
          TYPE_CAST ->
          operands == null ? null : operands.suspected();
      default -> operands;
    };
  }

  @Override
  public @Nullable Use visitArrayAccess(ArrayAccessTree tree, @Nullable Void unused) {
    scan(tree.getExpression(), null);
    operands(List.of(tree.getIndex()));
    return null;
  }

  @Override
  public @Nullable Use visitNewArray(NewArrayTree tree, @Nullable Void unused) {
    operands(tree.getDimensions());
    return scan(tree.getInitializers(), null);
  }

  @Override
  public @Nullable Use visitNewClass(NewClassTree tree, @Nullable Void unused) {
    operands(tree.getArguments());
    return scan(tree.getClassBody(), null);
  }

  @Override
  public @Nullable Use visitMethodInvocation(MethodInvocationTree tree, @Nullable Void unused) {
    scan(tree.getMethodSelect(), null);
    Use arguments = operands(tree.getArguments());
    ExecutableElement callee = TreeUtils.elementFromUse(tree);
    if (!signatures.checker.getTypeFactory().isSideEffectFree(callee)) {
      variables.replaceAll(
          (other, use) ->
              use.mentions.stream().anyMatch(NodeVariables::isMutableField)
                  ? use.suspected()
                  : use);
    }
    boolean ensures = signatures.hasPostconditionFromStub(callee);
    if (!ensures && !signatures.isFromStub(callee, DeclaredIndexTypes.ITSELF)) {
      return ElementUtils.getQualifiedName(NodeVariables.ownerOf(callee)).equals("java.lang.Math")
          ? arguments
          : null;
    }
    Use result = mentionedBy(tree, callee);
    if (ensures) {
      tree.getArguments().forEach(argument -> learn(argument, result));
    }
    return result;
  }

  /**
   * What a call's result and postconditions mention. CF takes two calls spelt alike as one value.
   */
  private Use mentionedBy(MethodInvocationTree call, ExecutableElement callee) {
    List<Relation> relations = signatures.given(callee, DeclaredIndexTypes.ITSELF);
    signatures
        .postconditions(callee)
        .forEach(postcondition -> relations.addAll(postcondition.qualifier().relations()));
    Set<Element> mentions = new HashSet<>();
    boolean suspect = false;
    for (Operand operand :
        relations.stream().flatMap(relation -> relation.terms().keySet().stream()).toList()) {
      if (operand.parameter() > 0 && operand.parameter() <= call.getArguments().size()) {
        ExpressionTree argument = call.getArguments().get(operand.parameter() - 1);
        Optional.ofNullable(variableOf(argument)).ifPresent(mentions::add);
        suspect |= operand.length() && NodeVariables.mayAssign(argument);
      } else if (!operand.isSubject()) {
        String name = operand.path().substring(operand.path().lastIndexOf('.') + 1);
        Optional.ofNullable(
                ElementUtils.findFieldInType((TypeElement) NodeVariables.ownerOf(callee), name))
            .ifPresent(mentions::add);
      }
    }
    return new Use(mentions, suspect);
  }

  /** Scans the operands of the current operation, and notes it if one is suspect. */
  private @Nullable Use operands(List<? extends ExpressionTree> trees) {
    Use all = null;
    for (ExpressionTree tree : trees) {
      Use use = scan(tree, null);
      if (use != null && use.suspect) {
        suspects.putIfAbsent(getCurrentPath().getLeaf(), new TreePath(getCurrentPath(), tree));
      }
      all = reduce(all, use);
    }
    return all;
  }

  private static @Nullable Element variableOf(Tree tree) {
    Tree bare =
        tree instanceof ExpressionTree expression ? TreeUtils.withoutParens(expression) : tree;
    return (bare instanceof IdentifierTree
                || bare instanceof MemberSelectTree
                || bare instanceof VariableTree)
            && TreeUtils.elementFromTree(bare) instanceof VariableElement variable
        ? variable
        : null;
  }
}
