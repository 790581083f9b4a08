package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.effects.contract.BytecodeEntryRules;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether a write set may change the value of a {@link RefinedExpression}. Thread-safe. */
final class ExpressionChanges {
  private static final Pattern IMMUTABLE =
      Pattern.compile("java/lang/(String|Integer|Long|Character|Boolean|Math|Class|Enum)");

  private final AnalysisContext context;
  private final BytecodeEntryRules rules;
  private final Map<MethodInfo, Boolean> deterministic = new ConcurrentHashMap<>();

  ExpressionChanges(AnalysisContext context, BytecodeEntryRules rules) {
    this.context = context;
    this.rules = rules;
  }

  /** Whether the method belongs to a class of the JDK whose results nothing changes. */
  static boolean isConstant(MethodInfo method) {
    return IMMUTABLE.matcher(method.owner().name()).matches();
  }

  /** Whether a checker takes the method to be deterministic without our help. */
  boolean isDeclaredDeterministic(MethodInfo method) {
    return deterministic.computeIfAbsent(
        method,
        key ->
            Stream.concat(Stream.of(method), context.hierarchy().overridden(method).stream())
                .flatMap(carrier -> context.annotationsSeenOn(carrier).stream())
                .anyMatch(
                    seen ->
                        KnownAnnotation.PURE.matches(seen)
                            || KnownAnnotation.DETERMINISTIC.matches(seen)));
  }

  /** Whether it is an instance field that is declared {@code @MonotonicNonNull}. */
  boolean isMonotonic(@Nullable FieldInfo field) {
    if (field == null || field.isStatic() || field.isFinal()) {
      return false;
    }
    for (DeclaredAnnotation declared : context.contracts().on(field)) {
      if (declared.annotation().type().endsWith(".MonotonicNonNull")) {
        return true;
      }
    }
    return false;
  }

  /** A null bound is that of a missing method. */
  boolean mayChange(@Nullable EffectSummary bound, RefinedExpression expression) {
    return expression.contains(
        part ->
            isChangeable(part)
                && (bound == null
                    || bound.unknown() != null
                    || bound.writes().keySet().stream()
                        .anyMatch(cell -> mayChange(cell.location(), part))));
  }

  /** A checker remembers no other call, so that is a value like a variable's. */
  private boolean isChangeable(RefinedExpression part) {
    if (part instanceof RefinedExpression.MethodResult result) {
      return !isConstant(result.method())
          && (isDeclaredDeterministic(result.method()) || isLookUp(result.method()));
    }
    return part instanceof RefinedExpression.ElementValue
        || (part instanceof RefinedExpression.FieldContent value && !value.field().isFinal());
  }

  private boolean mayChange(HeapLocation written, RefinedExpression part) {
    if (part instanceof RefinedExpression.FieldContent value) {
      return rules.mayChange(written, value.field());
    } else if (part instanceof RefinedExpression.ElementValue element) {
      return written == HeapLocation.ArrayElements.ANY || element.kinds().contains(written);
    }
    MethodInfo method = ((RefinedExpression.MethodResult) part).method();
    if (!method.owner().origin().isJdk()
        || !context.overrides().inputOverriders(method).isEmpty()) {
      return true;
    }
    // The JDK's own query reads the JDK's state, an array that it is a view of, or a key.
    if (written instanceof HeapLocation.FieldLocation named) {
      return named.field().owner().origin().isJdk() || isOfKey(named.field());
    } else if (written instanceof HeapLocation.TypeState state && state.type().origin().isJdk()) {
      return isInCollections(state.type()) == isInCollections(method.owner());
    }
    return true;
  }

  private static boolean isInCollections(ClassInfo type) {
    return type.packageName().startsWith("java/util") || type.name().equals("java/lang/Iterable");
  }

  /**
   * Whether a checker takes the method's result to be non-null after a test of its map or queue.
   */
  boolean isLookUp(MethodInfo method) {
    return (method.name().equals("get")
            || method.name().equals("poll")
            || method.name().equals("peek"))
        && isOfContainer(method);
  }

  /** Whether the method is one of a map's or a queue's. */
  boolean isOfContainer(MethodInfo method) {
    return context.hierarchy().isSubtype(method.owner(), "java/util/Map")
        || context.hierarchy().isSubtype(method.owner(), "java/util/Queue");
  }

  /** Whether the field may be part of what a map finds a key by. */
  boolean isOfKey(@Nullable FieldInfo field) {
    return field != null
        && !field.isStatic()
        && context.overrides().inputSubtypes(field.owner()).stream()
            .anyMatch(
                type ->
                    !type.methods("hashCode").isEmpty() || !type.methods("compareTo").isEmpty());
  }
}
