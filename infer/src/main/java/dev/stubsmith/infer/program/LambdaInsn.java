package dev.stubsmith.infer.program;

import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/**
 * An instruction that makes a lambda or method reference. Its operands become the fields of {@link
 * #lambda}, in order.
 */
public final class LambdaInsn extends InvokeDynamicInsnNode {
  private final ClassInfo lambda;

  LambdaInsn(InvokeDynamicInsnNode site, ClassInfo lambda) {
    super(site.name, site.desc, site.bsm, site.bsmArgs);
    this.lambda = lambda;
  }

  /**
   * A class that implements the interface by calling the lambda's body or the referenced method.
   */
  public ClassInfo lambda() {
    return lambda;
  }
}
