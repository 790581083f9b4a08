package dev.stubsmith.checker.index;

import com.sun.source.tree.Tree;
import org.checkerframework.checker.index.upperbound.UpperBoundAnnotatedTypeFactory;
import org.checkerframework.checker.index.upperbound.UpperBoundVisitor;
import org.checkerframework.common.basetype.BaseTypeChecker;
import org.checkerframework.framework.flow.CFStore;

/**
 * CF's upper-bound visitor, made to cope with code after a call that never returns. Such code has
 * no dataflow store, and the stock visitor crashes if it meets a {@code @LessThan} value there.
 */
final class DeadCodeVisitor extends UpperBoundVisitor {
  DeadCodeVisitor(BaseTypeChecker checker) {
    super(checker);
  }

  @Override
  protected UpperBoundAnnotatedTypeFactory createTypeFactory() {
    return new DeadCodeTypeFactory(checker);
  }

  /** Gives unreachable code the store in which nothing is refined. */
  private static final class DeadCodeTypeFactory extends UpperBoundAnnotatedTypeFactory {
    DeadCodeTypeFactory(BaseTypeChecker checker) {
      super(checker);
    }

    @Override
    public CFStore getStoreBefore(Tree tree) {
      CFStore store = super.getStoreBefore(tree);
      return store != null ? store : analysis.createEmptyStore(true);
    }
  }
}
