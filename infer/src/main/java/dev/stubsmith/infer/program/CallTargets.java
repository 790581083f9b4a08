package dev.stubsmith.infer.program;

import java.util.List;

/** Where a call may lead. */
public sealed interface CallTargets {
  /** One of these runs. There is at least one, and none is abstract; some may be native. */
  record Known(List<MethodInfo> methods) implements CallTargets {}

  /** Unseen code may run; {@code cause} continues "calls X, which ...". */
  record Unknown(String cause) implements CallTargets {}
}
