package dev.stubsmith.infer.nullness.flow;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.objectweb.asm.tree.analysis.Frame;

/** The mutable state of the dataflow within a basic block: the operand stack and the store. */
final class NullnessFrame extends Frame<NullnessValue> {
  NullnessStore store;

  /** The locals live in the store, so that a boolean's branches can refine them too. */
  NullnessFrame(int maxStack, NullnessStore store) {
    super(0, maxStack);
    this.store = store;
  }

  NullnessFrame copy(NullnessStore changed) {
    NullnessFrame copy = new NullnessFrame(getMaxStackSize(), changed);
    copy.init(this);
    return copy;
  }

  NullnessValue top() {
    return getStack(getStackSize() - 1);
  }

  void replaceTop(NullnessValue value) {
    setStack(getStackSize() - 1, value);
  }

  /** Changes the store, and those that booleans on the stack carry. */
  void update(UnaryOperator<NullnessStore> change) {
    store = change.apply(store);
    for (int i = 0; i < getStackSize(); i++) {
      NullnessValue value = getStack(i);
      if (value.branches() != null) {
        setStack(i, value.with(value.branches().map(change)));
      }
    }
  }

  /** Marks the values on the stack whose expressions may have changed. */
  void outdate(Predicate<TrackedExpression> changed) {
    for (int i = 0; i < getStackSize(); i++) {
      NullnessValue value = getStack(i);
      TrackedExpression expression = value.current();
      if (expression != null && changed.test(expression)) {
        setStack(
            i,
            new NullnessValue(value.size(), value.premises(), expression, true, value.branches()));
      }
    }
  }

  /** Joins another frame into this one, and returns whether that changed it. */
  boolean join(NullnessFrame other) {
    boolean changed = false;
    for (int i = 0; i < getStackSize(); i++) {
      NullnessValue joined = getStack(i).join(store, other.getStack(i), other.store);
      changed |= !joined.equals(getStack(i));
      setStack(i, joined);
    }
    NullnessStore before = store;
    store = store.join(other.store);
    return changed || !store.equals(before);
  }
}
