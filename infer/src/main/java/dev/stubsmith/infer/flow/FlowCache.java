package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.MethodInfo;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** A cache of each method's {@link MethodFlow}. Thread-safe. */
public final class FlowCache {
  /** There may be a frame for each instruction; this many slots in all take about 100 MB. */
  private static final long MAX_FRAME_SLOTS = 25_000_000;

  private final Map<MethodInfo, Optional<MethodFlow>> flows = new ConcurrentHashMap<>();
  private final Consumer<MethodInfo> onGivingUp;

  public FlowCache(Consumer<MethodInfo> onGivingUp) {
    this.onGivingUp = onGivingUp;
  }

  /** Null if the method has no body, or one that is too large or would not verify. */
  public @Nullable MethodFlow of(MethodInfo method) {
    if (!method.hasBody()) {
      return null;
    }
    Optional<MethodFlow> flow = flows.get(method);
    if (flow == null) {
      flow = Optional.ofNullable(analyse(method));
      if (flow.isEmpty()) {
        onGivingUp.accept(method);
      }
      flow = Objects.requireNonNullElse(flows.putIfAbsent(method, flow), flow);
    }
    return flow.orElse(null);
  }

  private static @Nullable MethodFlow analyse(MethodInfo method) {
    MethodNode body = method.body();
    long size = body.instructions.size();
    if (size == 0
        || size * (body.maxLocals + body.maxStack + body.tryCatchBlocks.size()) > MAX_FRAME_SLOTS) {
      return null;
    }
    OriginTracer tracer = new OriginTracer(body.instructions);
    BitSet reachable = new BitSet();
    MethodFlow flow = new MethodFlow(method, tracer.operands(), reachable);
    try {
      new FramePropagator(flow, tracer, reachable).run();
    } catch (AnalyzerException | RuntimeException unanalysable) {
      // ASM's frames signal code that would not verify with whatever exception they run into.
      return null;
    }
    return flow;
  }
}
