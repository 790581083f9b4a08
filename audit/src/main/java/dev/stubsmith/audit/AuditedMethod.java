package dev.stubsmith.audit;

import java.util.List;

/**
 * A method body under audit.
 *
 * @param className its binary name
 * @param checks of the method's own facts, and of those that it inherits
 * @param hiddenParameters how many leading parameters the source does not show
 */
record AuditedMethod(
    ClassLoader loader,
    String className,
    String name,
    List<RuntimeCheck> checks,
    int hiddenParameters) {
  /** Class initialisation is outside the model, so no enclosing call answers for its writes. */
  boolean isClassInitialiser() {
    return name.equals("<clinit>");
  }

  boolean is(StackWalker.StackFrame frame) {
    return frame.getClassName().equals(className) && frame.getMethodName().equals(name);
  }
}
