package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.BytecodeEntryRules;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.heap.AbstractHeap;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.JdkState;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.library.Reflection;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The summary of a JDK method as code outside the JDK sees it. What its code writes inside the JDK
 * becomes {@link JdkState}. Where the code cannot be followed, the method still cannot name the
 * caller's fields: it writes the JDK's state and the arrays that it is given, and runs the
 * functions that it is given. {@link LibraryCalls} adds all other callbacks. Thread-safe.
 */
final class JdkBoundary {
  /** More detail than this is far from any annotation, and slows every caller. */
  private static final int MAX_CELLS = 60;

  private final AnalysisContext context;
  private final CalleeModels callees;
  private final CallbackTypes callbackTypes;
  private final Map<MethodInfo, EffectSummary> opaque = new ConcurrentHashMap<>();

  JdkBoundary(AnalysisContext context, CalleeModels callees, CallbackTypes callbackTypes) {
    this.context = context;
    this.callees = callees;
    this.callbackTypes = callbackTypes;
  }

  /** A summary of any other method, and one from a contract, is returned as it is. */
  EffectSummary seenFromOutside(MethodInfo callee, EffectSummary summary) {
    if (!callee.owner().origin().isJdk()
        || (summary.unknown() == null && callees.hasContract(callee))) {
      return summary;
    }
    if (summary.unknown() != null
        || summary.writes().size() + summary.stores().size() > MAX_CELLS
        || callsStoredFunction(summary)) {
      return opaque(callee);
    }
    if (summary.writes().isEmpty()) {
      return summary;
    }
    Map<HeapCell, EvidenceChain> writes = new LinkedHashMap<>();
    summary
        .writes()
        .forEach(
            (cell, evidence) ->
                writes.put(
                    isInternal(cell, callee)
                        ? new HeapCell(
                            cell.object(),
                            new JdkState(
                                cell.location() instanceof HeapLocation.ElementsLike
                                    ? ArrayElements.ANY
                                    : cell.location()))
                        : cell,
                    evidence));
    return new EffectSummary(
        null,
        writes,
        summary.stores(),
        summary.result(),
        summary.callbacks(),
        summary.traversed(),
        summary.contracts());
  }

  private boolean callsStoredFunction(EffectSummary summary) {
    for (Callback callback : summary.callbacks().keySet()) {
      for (AbstractObject receiver : callback.receiver()) {
        if (callees.isCallback(callback.declared(), callback.receiverType())
            && !(receiver instanceof AccessPath path && path.isArgument())) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isInternal(HeapCell cell, MethodInfo callee) {
    if (cell.location() instanceof FieldLocation named) {
      return BytecodeEntryRules.isJdkInternal(named.field());
    } else if (!(cell.location() instanceof ArrayElements
        || cell.location() instanceof HeapLocation.ElementsLike)) {
      return cell.location() instanceof HeapLocation.TypeState;
    }
    List<Type> arguments = callee.argumentTypes();
    Predicate<Type> mayBeArray =
        type -> type.getSort() == Type.ARRAY || type.equals(CallSite.OBJECT);
    return cell.object() instanceof AccessPath path
        ? path.staticRoot() != null
            || path.argument() >= arguments.size()
            || !mayBeArray.test(arguments.get(path.argument()))
        : arguments.stream().noneMatch(type -> type.getSort() == Type.ARRAY);
  }

  /** The summary that needs none of the method's code. */
  EffectSummary opaque(MethodInfo callee) {
    return opaque.computeIfAbsent(callee, this::bySignature);
  }

  private EffectSummary bySignature(MethodInfo callee) {
    if (Reflection.mayBeUsedBy(callee)) {
      return EffectSummary.unknown(
          EvidenceChain.remark(callee, "may run any code, by reflection or its kin", ""));
    }
    AbstractHeap heap = new AbstractHeap(context.program(), context.hierarchy());
    heap.write(
        AbstractObject.Any.OBJECT,
        JdkState.ANY,
        () -> EvidenceChain.remark(callee, "may write", JdkState.ANY));
    List<Type> arguments = callee.argumentTypes();
    for (int argument = callee.isStatic() ? 0 : 1; argument < arguments.size(); argument++) {
      Type type = arguments.get(argument);
      AccessPath path = AccessPath.ofArgument(argument);
      PointsToSet given = PointsToSet.of(path);
      if (type.getSort() == Type.ARRAY) {
        ArrayElements elements = ArrayElements.of(type);
        if (!callee.has(Opcodes.ACC_VARARGS) || argument < arguments.size() - 1) {
          heap.write(path, elements, () -> EvidenceChain.remark(callee, "may write", elements));
          heap.store(
              given,
              elements,
              elements == ArrayElements.REFERENCE ? PointsToSet.ANY : PointsToSet.NONE);
        }
      }
      ClassInfo named = context.hierarchy().classOf(type);
      MethodInfo function = callbackTypes.methodOf(named);
      if (named != null && function != null) {
        heap.defer(
            Callback.blind(function, named, given),
            () -> EvidenceChain.remark(callee, "calls", function));
      }
    }
    return heap.summarise(
        PointsToSet.tracks(callee.returnType()) ? PointsToSet.ANY : PointsToSet.NONE);
  }
}
