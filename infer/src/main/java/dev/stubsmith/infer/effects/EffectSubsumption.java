package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.AnnotationNameResolver;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The subsumption order on effect annotations: which writes one allows, and whether one is at least
 * as strict as another.
 */
final class EffectSubsumption {
  private final AnnotationNameResolver names;
  private final WritesFieldsEntries entries;

  EffectSubsumption(AnalysisContext context, WritesFieldsEntries entries) {
    this.names = new AnnotationNameResolver(context.hierarchy());
    this.entries = entries;
  }

  /** The writes that a promise, written on {@code carrier}, allows for. */
  Predicate<HeapCell> allowedBy(Annotation promise, MethodInfo carrier) {
    if (KnownAnnotation.WRITES_FIELDS.matches(promise)) {
      List<HeapLocation> listed = locations(promise, carrier);
      return cell -> entries.rules().cover(listed, cell.location());
    }
    List<AccessPath> listed = paths(promise, carrier);
    return cell -> {
      AccessPath path = SideEffectsOnlyExpressions.pathOf(cell);
      return path != null
          && listed.stream()
              .anyMatch(expression -> SideEffectsOnlyExpressions.covers(expression, path));
    };
  }

  /** Whether every part of the promise could be read. */
  boolean isUnderstood(Annotation promise, MethodInfo carrier) {
    boolean fields = KnownAnnotation.WRITES_FIELDS.matches(promise);
    return fields || paths(promise, carrier).size() == promise.texts("value").size();
  }

  /** Whether {@code narrow} allows nothing that {@code wide} forbids. Dialects are not compared. */
  boolean isWithin(
      Annotation narrow, MethodInfo narrowCarrier, Annotation wide, MethodInfo wideCarrier) {
    if (narrow.texts("value").isEmpty() || !narrow.type().equals(wide.type())) {
      return narrow.texts("value").isEmpty();
    }
    if (KnownAnnotation.WRITES_FIELDS.matches(narrow)) {
      List<HeapLocation> allowed = locations(wide, wideCarrier);
      return locations(narrow, narrowCarrier).stream()
          .allMatch(location -> entries.rules().cover(allowed, location));
    }
    List<AccessPath> allowed = paths(wide, wideCarrier);
    return paths(narrow, narrowCarrier).stream()
        .allMatch(
            path ->
                allowed.stream()
                    .anyMatch(expression -> SideEffectsOnlyExpressions.covers(expression, path)));
  }

  private List<HeapLocation> locations(Annotation promise, MethodInfo carrier) {
    return promise.texts("value").stream()
        .flatMap(text -> names.entry(text, carrier.owner()).stream())
        .toList();
  }

  private List<AccessPath> paths(Annotation promise, MethodInfo carrier) {
    return promise.texts("value").stream()
        .flatMap(text -> Stream.ofNullable(names.expression(text, carrier)))
        .toList();
  }
}
