package dev.stubsmith.checker.promise;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import javax.lang.model.type.TypeMirror;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.block.ExceptionBlock;
import org.checkerframework.dataflow.cfg.node.MethodInvocationNode;
import org.checkerframework.dataflow.cfg.node.NodeVisitor;
import org.checkerframework.dataflow.expression.JavaExpression;
import org.checkerframework.framework.flow.CFAbstractStore;
import org.checkerframework.framework.flow.CFAbstractTransfer;
import org.checkerframework.framework.flow.CFAbstractValue;
import org.jspecify.annotations.Nullable;

/**
 * A call to a method with one of Stubsmith's annotations. A checker and its subcheckers share one
 * control-flow graph, and each runs its transfer function through {@link #accept}, so this one node
 * adjusts them all.
 */
public final class AnnotatedCallNode extends MethodInvocationNode {
  private final @Nullable CallWriteBound bound;
  private final boolean throwsException;
  private final RefinementFilter refinements;

  AnnotatedCallNode(
      MethodInvocationNode call,
      @Nullable CallWriteBound bound,
      boolean throwsException,
      RefinementFilter refinements) {
    super(call.getTree(), call.getTarget(), call.getArguments(), call.getTreePath());
    this.bound = bound;
    this.throwsException = throwsException;
    this.refinements = refinements;
  }

  /** What the call may write; empty if it may write anything. */
  public Optional<CallWriteBound> bound() {
    return Optional.ofNullable(bound);
  }

  @Override
  @SuppressWarnings("unchecked") // A transfer function takes a TransferInput and gives a result.
  public <R, P> R accept(NodeVisitor<R, P> visitor, P input) {
    if (visitor instanceof CFAbstractTransfer<?, ?, ?>) {
      return (R) transfer(visitor, input);
    }
    return super.accept(visitor, input);
  }

  @SuppressWarnings("unchecked") // As above.
  private <V extends CFAbstractValue<V>, S extends CFAbstractStore<V, S>>
      TransferResult<V, S> transfer(NodeVisitor<?, ?> visitor, Object anyInput) {
    TransferInput<V, S> input = (TransferInput<V, S>) anyInput;
    S before = input.getRegularStore().copy();
    Map<JavaExpression, V> kept =
        bound == null ? Map.of() : refinements.untouched(before, bound, this);
    TransferResult<V, S> result =
        ((CFAbstractTransfer<V, S, ?>) visitor).visitMethodInvocation(this, input);
    kept.forEach(result.getThenStore()::insertValuePermitNondeterministic);
    kept.forEach(result.getElseStore()::insertValuePermitNondeterministic);
    if (!throwsException || result.getExceptionalStores() != null) {
      return result;
    }
    // CF hands handlers the store from before a call, and leaves it to the normal path to bring
    // the call's writes to the code after them. Here there is no normal path.
    before.updateForMethodCall(this, null);
    kept.forEach(before::insertValuePermitNondeterministic);
    Map<TypeMirror, S> thrown = new HashMap<>();
    ExceptionBlock block = (ExceptionBlock) Objects.requireNonNull(getBlock());
    for (TypeMirror cause : block.getExceptionalSuccessors().keySet()) {
      thrown.put(cause, before.copy());
    }
    return result.withExceptionalStores(thrown);
  }
}
