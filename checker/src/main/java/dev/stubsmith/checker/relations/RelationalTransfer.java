package dev.stubsmith.checker.relations;

import com.sun.source.tree.ExpressionTree;
import dev.stubsmith.checker.relations.RelationalStore.NoValue;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.ZeroComparison;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.analysis.ConditionalTransferResult;
import org.checkerframework.dataflow.analysis.ForwardTransferFunction;
import org.checkerframework.dataflow.analysis.RegularTransferResult;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.UnderlyingAST;
import org.checkerframework.dataflow.cfg.node.AbstractNodeVisitor;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.ArrayCreationNode;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.BinaryOperationNode;
import org.checkerframework.dataflow.cfg.node.BooleanLiteralNode;
import org.checkerframework.dataflow.cfg.node.CaseNode;
import org.checkerframework.dataflow.cfg.node.ConditionalAndNode;
import org.checkerframework.dataflow.cfg.node.ConditionalNotNode;
import org.checkerframework.dataflow.cfg.node.ConditionalOrNode;
import org.checkerframework.dataflow.cfg.node.FieldAccessNode;
import org.checkerframework.dataflow.cfg.node.LocalVariableNode;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.dataflow.cfg.node.StringConcatenateNode;
import org.checkerframework.dataflow.cfg.node.StringConversionNode;
import org.checkerframework.dataflow.cfg.node.StringLiteralNode;
import org.checkerframework.dataflow.cfg.node.SwitchExpressionNode;
import org.checkerframework.dataflow.cfg.node.TernaryExpressionNode;
import org.checkerframework.dataflow.cfg.node.VariableDeclarationNode;
import org.checkerframework.javacutil.TreeUtils;
import org.checkerframework.javacutil.TypesUtils;
import org.jspecify.annotations.Nullable;

/**
 * The transfer function of {@link RelationalAnalysis}: how each CFG node changes the linear
 * relations between a body's integers and lengths.
 */
final class RelationalTransfer
    extends AbstractNodeVisitor<
        TransferResult<NoValue, RelationalStore>, TransferInput<NoValue, RelationalStore>>
    implements ForwardTransferFunction<NoValue, RelationalStore> {
  private final AnalysedBody body;
  private final NodeVariables variables;
  private final ArithmeticTransfer arithmetic;
  private final CallTransfer calls;

  private final Polyhedron entry;

  private final RecentAssignments recent;

  RelationalTransfer(AnalysedBody body, Polyhedron entry, RecentAssignments recent) {
    this.recent = recent;
    this.entry = entry;
    this.body = body;
    variables = body.variables();
    arithmetic = new ArithmeticTransfer(variables);
    calls = new CallTransfer(body, arithmetic);
  }

  @Override
  public RelationalStore initialStore(
      UnderlyingAST code, @Nullable List<LocalVariableNode> parameters) {
    Polyhedron state = entry.copy();
    ExecutableElement method = body.element();
    for (int i = 0; method != null && i < method.getParameters().size(); i++) {
      LinearExpression value = NodeVariables.value(variables.root(method.getParameters().get(i)));
      body.ownScope(method, false).assume(state, body.signatures().given(method, i), value);
    }
    if (method != null) {
      body.ownScope(method, false).assume(state, body.signatures().trusted().onEntry(method), null);
    }
    return new RelationalStore(state);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitNode(
      Node node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    if (node instanceof BinaryOperationNode binary) {
      ZeroComparison comparison = ArithmeticTransfer.comparison(binary);
      if (comparison != null) {
        LinearExpression difference =
            variables
                .value(binary.getLeftOperand())
                .minus(variables.value(binary.getRightOperand()));
        RelationalStore otherwise = store.copy();
        comparison.assume(store.state, difference);
        comparison.negated().assume(otherwise.state, difference);
        return new ConditionalTransferResult<>(null, store, otherwise);
      }
    }
    arithmetic.evaluate(node, store.state);
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitBooleanLiteral(
      BooleanLiteralNode node, TransferInput<NoValue, RelationalStore> input) {
    return always(node.getValue(), input.getRegularStore());
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitConditionalAnd(
      ConditionalAndNode node, TransferInput<NoValue, RelationalStore> input) {
    return new ConditionalTransferResult<>(
        null, input.getThenStore().copy(), input.getElseStore().copy());
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitConditionalOr(
      ConditionalOrNode node, TransferInput<NoValue, RelationalStore> input) {
    return new ConditionalTransferResult<>(
        null, input.getThenStore().copy(), input.getElseStore().copy());
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitConditionalNot(
      ConditionalNotNode node, TransferInput<NoValue, RelationalStore> input) {
    return new ConditionalTransferResult<>(
        null, input.getElseStore().copy(), input.getThenStore().copy());
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitCase(
      CaseNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    Node selector = node.getSwitchOperand().getExpression();
    boolean integral =
        NodeVariables.isIntegral(selector.getType())
            && node.getCaseOperands().stream()
                .allMatch(
                    label ->
                        label.getTree() instanceof ExpressionTree
                            && NodeVariables.isIntegral(label.getType()));
    if (!integral || node.getGuard() != null) {
      return regular(store);
    }
    Polyhedron matched = Polyhedron.empty();
    for (Node label : node.getCaseOperands()) {
      LinearExpression difference = variables.value(selector).minus(variables.value(label));
      Polyhedron equal = store.state.copy();
      equal.assumeEqualToZero(difference);
      matched = matched.join(equal);
      store.state.assumeNotZero(difference);
    }
    return new ConditionalTransferResult<>(null, new RelationalStore(matched), store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitVariableDeclaration(
      VariableDeclarationNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    Element declared = TreeUtils.elementFromDeclaration(node.getTree());
    variables.clobber(store.state, key -> key.equals(declared));
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitLocalVariable(
      LocalVariableNode node, TransferInput<NoValue, RelationalStore> input) {
    return read(node, node, input);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitTernaryExpression(
      TernaryExpressionNode node, TransferInput<NoValue, RelationalStore> input) {
    return read(node, node.getTernaryExpressionVar(), input);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitSwitchExpressionNode(
      SwitchExpressionNode node, TransferInput<NoValue, RelationalStore> input) {
    return read(node, node.getSwitchExpressionVar(), input);
  }

  private TransferResult<NoValue, RelationalStore> read(
      Node node, LocalVariableNode local, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    copy(variables.place(local), node, store.state);
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitFieldAccess(
      FieldAccessNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    VariableElement field = node.getElement();
    Object constant = field.getConstantValue();
    if (constant instanceof Boolean truth) {
      return always(truth, store);
    }
    if (node.getReceiver().getType().getKind() == TypeKind.ARRAY
        && node.getFieldName().equals("length")) {
      store.state.assign(variables.variable(node), variables.value(node.getReceiver()));
    } else if (constant != null) {
      arithmetic.unknown(node, store.state);
      arithmetic.constant(node, constant, store.state);
    } else {
      copy(variables.place(node), node, store.state);
      body.assumeDeclared(store.state, node, recent);
    }
    return regular(store);
  }

  private void copy(@Nullable StorageLocation place, Node node, Polyhedron state) {
    LinearExpression value = place == null ? null : NodeVariables.value(place);
    // A generic field may be declared as a reference and read as a number, or the other way round.
    if (value == null || VariableSort.of(value.variableAt(0)) != NodeVariables.sortOf(node)) {
      arithmetic.unknown(node, state);
    } else {
      state.assign(variables.variable(node), value);
      ArithmeticTransfer.assumeRange(value, node.getType(), state);
    }
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitAssignment(
      AssignmentNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    arithmetic.convert(node.getExpression(), node, store.state);
    Node target = node.getTarget();
    if (target instanceof ArrayAccessNode access) {
      learnInRange(access, store.state);
      return regular(store);
    }
    Element assigned =
        target instanceof FieldAccessNode field
            ? field.getElement()
            : ((LocalVariableNode) target).getElement();
    StorageLocation place = variables.place(target);
    if (target instanceof FieldAccessNode field) {
      StorageLocation object =
          NodeVariables.after(variables.object(field), List.of(node.getExpression()));
      place =
          variables.field(
              object == null || object.dependsOn(assigned::equals) ? null : object,
              field.getElement());
    }
    // Any other object that we know of may be this one.
    variables.clobber(store.state, assigned::equals);
    LinearExpression value = place == null ? null : NodeVariables.value(place);
    if (value != null && VariableSort.of(value.variableAt(0)) == NodeVariables.sortOf(node)) {
      store.state.assign(value.variableAt(0), variables.value(node));
    }
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitArrayAccess(
      ArrayAccessNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    learnInRange(node, store.state);
    arithmetic.unknown(node, store.state);
    if (node.getArray() instanceof FieldAccessNode array
        && NodeVariables.isIntegral(node.getType())) {
      ExpressionScope.ofField(body, array.getElement(), null)
          .assume(
              store.state,
              body.signatures().trusted().ofElements(array.getElement()),
              variables.value(node));
    }
    return regular(store);
  }

  private void learnInRange(ArrayAccessNode access, Polyhedron state) {
    LinearExpression index = variables.value(access.getIndex());
    state.learn(index);
    state.learn(variables.value(access.getArray()).minus(index).plus(-1));
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitArrayCreation(
      ArrayCreationNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    node.getDimensions().forEach(size -> store.state.learn(variables.value(size)));
    LinearExpression length =
        node.getDimensions().isEmpty()
            ? LinearExpression.constant(node.getInitializers().size())
            : variables.value(node.getDimension(0));
    arithmetic.unknown(node, store.state);
    if (store.state.maximum(length) >= 0) {
      store.state.assign(variables.variable(node), length);
    }
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitStringConcatenate(
      StringConcatenateNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    LinearExpression least = LinearExpression.ZERO;
    for (Node operand : node.getOperands()) {
      if (operand instanceof StringConversionNode conversion) {
        // The compiler may put off calling toString until here.
        convertToString(conversion, store.state);
      } else if (operand instanceof StringLiteralNode || operand instanceof StringConcatenateNode) {
        // Any other string may be null, which has no length and yet adds four characters.
        least = least.plus(variables.value(operand));
      }
    }
    arithmetic.unknown(node, store.state);
    store.state.assume(variables.value(node).minus(least));
    return regular(store);
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitStringConversion(
      StringConversionNode node, TransferInput<NoValue, RelationalStore> input) {
    RelationalStore store = input.getRegularStore();
    convertToString(node, store.state);
    arithmetic.unknown(node, store.state);
    return regular(store);
  }

  private void convertToString(StringConversionNode node, Polyhedron state) {
    TypeMirror type = node.getOperand().getType();
    if (!type.getKind().isPrimitive() && !TypesUtils.isBoxedPrimitive(type)) {
      variables.clobber(state, NodeVariables::isMutableField);
    }
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitMethodInvocation(
      MethodInvocationNode node, TransferInput<NoValue, RelationalStore> input) {
    return calls.call(node, input.getRegularStore());
  }

  @Override
  public TransferResult<NoValue, RelationalStore> visitObjectCreation(
      ObjectCreationNode node, TransferInput<NoValue, RelationalStore> input) {
    return calls.create(node, input.getRegularStore());
  }

  private static TransferResult<NoValue, RelationalStore> regular(RelationalStore store) {
    return new RegularTransferResult<>(null, store);
  }

  private static TransferResult<NoValue, RelationalStore> always(
      boolean truth, RelationalStore store) {
    RelationalStore never = new RelationalStore(Polyhedron.empty());
    return new ConditionalTransferResult<>(null, truth ? store : never, truth ? never : store);
  }
}
