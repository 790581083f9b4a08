package dev.stubsmith.checker.relations;

import dev.stubsmith.checker.promise.AnnotatedCallNode;
import dev.stubsmith.checker.promise.CallWriteBound;
import dev.stubsmith.checker.relations.DeclaredIndexTypes.LengthPostcondition;
import dev.stubsmith.checker.relations.RelationalStore.NoValue;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.index.GhostField;
import dev.stubsmith.linear.index.KnownCall;
import dev.stubsmith.linear.index.KnownMethod;
import dev.stubsmith.linear.index.Relation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.analysis.ConditionalTransferResult;
import org.checkerframework.dataflow.analysis.RegularTransferResult;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.block.ExceptionBlock;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.checkerframework.dataflow.cfg.node.ObjectCreationNode;
import org.checkerframework.dataflow.expression.ClassName;
import org.checkerframework.dataflow.expression.FieldAccess;
import org.checkerframework.dataflow.expression.ThisReference;
import org.checkerframework.javacutil.ElementUtils;
import org.checkerframework.javacutil.TreeUtils;
import org.jspecify.annotations.Nullable;

/**
 * The transfer function for calls: forgets the fields that the callee may write, then assumes its
 * result type and postconditions.
 */
record CallTransfer(AnalysedBody body, ArithmeticTransfer arithmetic) {
  TransferResult<NoValue, RelationalStore> call(MethodInvocationNode node, RelationalStore store) {
    ExecutableElement callee = node.getTarget().getMethod();
    Node receiver = node.getTarget().getReceiver();
    KnownCall known = known(node, body.variables());
    if (known != null) {
      return callKnown(node, known, store);
    }
    Predicate<Object> changed = writes(node, callee);
    Map<TypeMirror, RelationalStore> thrown = run(node, changed, store);
    ExpressionScope scope = body.callScope(callee, receiver, node.getArguments(), changed);
    scope.assume(store.state, body.signatures().result(callee), body.variables().value(node));
    List<LengthPostcondition> postconditions = body.signatures().postconditions(callee);
    assume(postconditions, null, scope, store);
    TrustedBounds trusted = body.signatures().trusted();
    scope.assume(store.state, trusted.onReturn(callee, null), body.variables().value(node));
    List<Relation> ifTrue = trusted.onReturn(callee, true);
    List<Relation> ifFalse = trusted.onReturn(callee, false);
    if (callee.getReturnType().getKind() != TypeKind.BOOLEAN
        || (ifTrue.isEmpty()
            && ifFalse.isEmpty()
            && postconditions.stream().allMatch(postcondition -> postcondition.result() == null))) {
      return new RegularTransferResult<>(null, store, thrown);
    }
    RelationalStore otherwise = store.copy();
    assume(postconditions, true, scope, store);
    assume(postconditions, false, scope, otherwise);
    scope.assume(store.state, ifTrue, null);
    scope.assume(otherwise.state, ifFalse, null);
    return new ConditionalTransferResult<>(null, store, otherwise, thrown);
  }

  TransferResult<NoValue, RelationalStore> create(ObjectCreationNode node, RelationalStore store) {
    ExecutableElement constructor = TreeUtils.elementFromUse(node.getTree());
    return new RegularTransferResult<>(null, store, run(node, writes(node, constructor), store));
  }

  private static void assume(
      List<LengthPostcondition> all,
      @Nullable Boolean result,
      ExpressionScope scope,
      RelationalStore store) {
    for (LengthPostcondition postcondition : all) {
      if (Objects.equals(postcondition.result(), result)) {
        scope.assume(store.state, postcondition.qualifier().relations(), null);
      }
    }
  }

  /** Applies a call's writes, and returns the stores for its handlers, which must see them too. */
  private Map<TypeMirror, RelationalStore> run(
      Node call, Predicate<Object> changed, RelationalStore store) {
    body.variables().clobber(store.state, changed);
    arithmetic.unknown(call, store.state);
    return forHandlers(call, store);
  }

  static Map<TypeMirror, RelationalStore> forHandlers(Node node, RelationalStore store) {
    Map<TypeMirror, RelationalStore> stores = new HashMap<>();
    if (node.getBlock() instanceof ExceptionBlock block) {
      RelationalStore copy = store.copy();
      block.getExceptionalSuccessors().keySet().forEach(cause -> stores.put(cause, copy));
    }
    return stores;
  }

  private Predicate<Object> writes(Node call, ExecutableElement callee) {
    if (call instanceof MethodInvocationNode && callee.getKind() == ElementKind.CONSTRUCTOR) {
      return key ->
          key instanceof GhostField
              || (key instanceof VariableElement field && field.getKind().isField());
    }
    CallWriteBound bound =
        call instanceof AnnotatedCallNode promised ? promised.bound().orElse(null) : null;
    // A list on a JDK method that is declared pure says what its callbacks write.
    if (bound == null && body.signatures().checker.getTypeFactory().isSideEffectFree(callee)) {
      return key -> false;
    }
    return key ->
        NodeVariables.isMutableField(key)
            && (bound == null
                || key instanceof GhostField
                || bound.mayChange(onAnyObject((VariableElement) key)));
  }

  private static FieldAccess onAnyObject(VariableElement field) {
    TypeMirror owner = NodeVariables.ownerOf(field).asType();
    return new FieldAccess(
        ElementUtils.isStatic(field) ? new ClassName(owner) : new ThisReference(owner), field);
  }

  /** The call's model, if it has one. */
  static @Nullable KnownCall known(MethodInvocationNode node, NodeVariables variables) {
    ExecutableElement method = node.getTarget().getMethod();
    Node receiver = node.getTarget().getReceiver();
    List<String> types =
        method.getParameters().stream().map(it -> NodeVariables.nameOf(it.asType())).toList();
    String owner =
        receiver.getType().getKind() == TypeKind.ARRAY
            ? "[]"
            : ElementUtils.getQualifiedName(NodeVariables.ownerOf(method));
    KnownMethod known = KnownMethod.find(owner, method.getSimpleName().toString(), types);
    return known == null
        ? null
        : new KnownCall(
            known,
            Stream.concat(Stream.of(receiver), node.getArguments().stream())
                .map(variables::value)
                .toList());
  }

  private TransferResult<NoValue, RelationalStore> callKnown(
      MethodInvocationNode node, KnownCall call, RelationalStore store) {
    NodeVariables variables = body.variables();
    KnownMethod known = call.method();
    if (known.operator() != null) {
      known.operator().apply(store.state, variables.variable(node), call.left(), call.right());
      return new RegularTransferResult<>(null, store);
    }
    arithmetic.unknown(node, store.state);
    known.needs().forEach(need -> store.state.learn(call.bind(need)));
    StorageLocation receiver = variables.place(node.getTarget().getReceiver());
    call.postconditions(
            variables.value(node),
            ghost -> receiver == null ? null : variables.ghost(receiver, ghost))
        .forEach(store.state::learn);
    if (!known.isConditional()) {
      return new RegularTransferResult<>(null, store);
    }
    RelationalStore otherwise = store.copy();
    call.postconditions(true).forEach(store.state::learn);
    call.postconditions(false).forEach(otherwise.state::learn);
    return new ConditionalTransferResult<>(null, store, otherwise);
  }
}
