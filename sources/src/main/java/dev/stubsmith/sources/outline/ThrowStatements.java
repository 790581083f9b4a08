package dev.stubsmith.sources.outline;

import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.List;

/** A syntactic search for what a method throws. */
public final class ThrowStatements {
  private ThrowStatements() {}

  /** The class of each {@code throw new} in the method, as it is spelt. */
  public static List<Tree> classesMadeIn(MethodTree method) {
    List<Tree> classes = new ArrayList<>();
    new TreeScanner<Void, Void>() {
      @Override
      public Void visitThrow(ThrowTree tree, Void unused) {
        if (tree.getExpression() instanceof NewClassTree creation) {
          classes.add(creation.getIdentifier());
        }
        return super.visitThrow(tree, null);
      }
    }.scan(method.getBody(), null);
    return classes;
  }
}
