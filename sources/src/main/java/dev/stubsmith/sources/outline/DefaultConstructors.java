package dev.stubsmith.sources.outline;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.VariableTree;

/** A syntactic test of what a class's default constructor does. */
public final class DefaultConstructors {
  private DefaultConstructors() {}

  /** Whether the class has an initialiser block, or a field that starts as more than a literal. */
  public static boolean runCodeIn(ClassTree body) {
    return body.getMembers().stream()
        .anyMatch(
            member ->
                member instanceof BlockTree
                    || (member instanceof VariableTree field
                        && field.getInitializer() != null
                        && !(field.getInitializer() instanceof LiteralTree)));
  }
}
