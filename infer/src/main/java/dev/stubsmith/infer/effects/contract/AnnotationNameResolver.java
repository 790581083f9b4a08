package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Resolves the entries and expressions of effect annotations to heap locations and access paths.
 */
public final class AnnotationNameResolver {
  private final Hierarchy hierarchy;
  private final BytecodeEntryRules rules;

  public AnnotationNameResolver(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
    this.rules = new BytecodeEntryRules(hierarchy);
  }

  /** The locations that a {@code @WritesFields} entry means; none if it names nothing. */
  public List<HeapLocation> entry(String text, ClassInfo scope) {
    return rules.locations(rules.parse(text.strip(), scope));
  }

  /** The path that a {@code @SideEffectsOnly} expression means; null unless it is fields only. */
  public @Nullable AccessPath expression(String text, MethodInfo method) {
    FieldExpression parsed = FieldExpression.parse(text, method, hierarchy);
    if (parsed == null) {
      return null;
    }
    FieldInfo root = parsed.argument() == FieldExpression.STATIC ? parsed.fields().get(0) : null;
    List<HeapLocation> steps =
        parsed.fields().stream()
            .skip(root == null ? 0 : 1)
            .<HeapLocation>map(HeapLocation.FieldLocation::new)
            .toList();
    return new AccessPath(parsed.argument(), root, false, steps);
  }

  /** Null for a primitive, an array or a missing class. */
  public @Nullable ClassInfo classOf(Type type) {
    return hierarchy.classOf(type);
  }

  /** What changing an object of this type writes; null if the type does not tell. */
  public @Nullable HeapLocation contentsOf(Type type, boolean shallow) {
    if (type.getSort() == Type.ARRAY) {
      return HeapLocation.ArrayElements.of(type);
    }
    ClassInfo named = PointsToSet.tracks(type) ? classOf(type) : null;
    return named == null || named.name().equals(Hierarchy.OBJECT)
        ? null
        : new HeapLocation.TypeState(named, shallow);
  }
}
