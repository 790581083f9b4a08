package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.contract.Names;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Compares what an annotation promises with writes, and with other annotations. */
final class Promises {
  private final Names names;
  private final Entries entries;

  Promises(Context context, Entries entries) {
    this.names = new Names(context.program(), context.hierarchy());
    this.entries = entries;
  }

  /** The writes that a promise, written on {@code carrier}, allows for. */
  Predicate<Cell> allowedBy(Annotation promise, MethodInfo carrier) {
    if (promise.type().equals(EffectAnnotations.WRITES_FIELDS)) {
      List<Location> listed = locations(promise, carrier);
      return cell -> entries.cover(listed, cell.location());
    }
    List<Ref.Reached> listed = paths(promise, carrier);
    return cell -> {
      Ref.Reached path = Expressions.pathOf(cell);
      return path != null
          && listed.stream().anyMatch(expression -> Expressions.covers(expression, path));
    };
  }

  /** Whether every part of the promise could be read. */
  boolean isUnderstood(Annotation promise, MethodInfo carrier) {
    boolean fields = promise.type().equals(EffectAnnotations.WRITES_FIELDS);
    return fields || paths(promise, carrier).size() == promise.texts("value").size();
  }

  /** Whether {@code narrow} allows nothing that {@code wide} forbids. Dialects are not compared. */
  boolean isWithin(
      Annotation narrow, MethodInfo narrowCarrier, Annotation wide, MethodInfo wideCarrier) {
    if (narrow.texts("value").isEmpty() || !narrow.type().equals(wide.type())) {
      return narrow.texts("value").isEmpty();
    }
    if (narrow.type().equals(EffectAnnotations.WRITES_FIELDS)) {
      List<Location> allowed = locations(wide, wideCarrier);
      return locations(narrow, narrowCarrier).stream()
          .allMatch(location -> entries.cover(allowed, location));
    }
    List<Ref.Reached> allowed = paths(wide, wideCarrier);
    return paths(narrow, narrowCarrier).stream()
        .allMatch(
            path -> allowed.stream().anyMatch(expression -> Expressions.covers(expression, path)));
  }

  private List<Location> locations(Annotation promise, MethodInfo carrier) {
    return promise.texts("value").stream()
        .flatMap(text -> Stream.ofNullable(names.entry(text, carrier.owner())))
        .toList();
  }

  private List<Ref.Reached> paths(Annotation promise, MethodInfo carrier) {
    return promise.texts("value").stream()
        .flatMap(text -> Stream.ofNullable(names.expression(text, carrier)))
        .toList();
  }
}
