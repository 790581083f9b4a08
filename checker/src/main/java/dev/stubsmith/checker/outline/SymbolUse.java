package dev.stubsmith.checker.outline;

import com.sun.source.tree.Tree;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;

/**
 * One occurrence of a variable, a method or a type in a syntax tree.
 *
 * @param step the simple statement, declaration or condition that it is part of
 * @param end where it is complete; for a call, after the arguments
 * @param isWrite whether it declares or assigns the variable
 */
record SymbolUse(Element element, Tree step, long end, boolean isWrite) {
  boolean isCall() {
    return element instanceof ExecutableElement;
  }

  boolean isVariable() {
    return element instanceof VariableElement variable
        && !variable.getSimpleName().contentEquals("this")
        // An array's length is one field for javac, and would tie all arrays together.
        && !(variable.getKind().isField() && variable.getSimpleName().contentEquals("length"));
  }
}
