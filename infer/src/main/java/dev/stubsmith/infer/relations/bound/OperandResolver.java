package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Resolves the expressions in annotations. In a bound, an instance field is {@code this.f} and a
 * static one is named as from within the class. Safe for several threads.
 */
public final class OperandResolver {
  private record OperandKey(Object declaration, Operand operand) {}

  private final Hierarchy hierarchy;
  private final Map<OperandKey, Optional<FieldPath>> known = new ConcurrentHashMap<>();

  public OperandResolver(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** Null unless the operand is an integer, or the length of an array or string. */
  public @Nullable FieldPath resolve(BoundTarget slot, Operand operand) {
    OperandKey key = new OperandKey(slot.declaration(), operand);
    Optional<FieldPath> access = known.get(key);
    if (access == null) {
      access = Optional.ofNullable(find(slot, operand));
      known.put(key, access);
    }
    return access.orElse(null);
  }

  /** The fields that a bound mentions, besides its subject, and that are not final. */
  public List<FieldInfo> mutableFields(Bound bound) {
    List<FieldInfo> fields = new ArrayList<>(0);
    for (Operand operand : bound.relation().terms().keySet()) {
      FieldPath access = operand.isSubject() ? null : resolve(bound.slot(), operand);
      if (access != null && !access.isFinal()) {
        access.fields().stream().filter(field -> !field.isFinal()).forEach(fields::add);
      }
    }
    return fields;
  }

  /** The operand for a field of the receiver, or a static one. */
  public static Operand of(FieldInfo field) {
    return new Operand(
        (field.isStatic() ? "" : "this.") + field.name(), TrackedTypes.isSequence(field.type()));
  }

  /** An operand as bounds name it, or its value if it is a constant; null if it is unknown. */
  @Nullable Relation canonical(BoundTarget slot, Operand operand) {
    FieldPath access = resolve(slot, operand);
    if (access == null) {
      return null;
    }
    List<FieldInfo> fields = access.fields();
    FieldInfo last = fields.isEmpty() ? null : fields.get(fields.size() - 1);
    if (last != null
        && last.isFinal()
        && last.node().value instanceof Number constant
        && Interval.TRACKED.contains(constant.longValue())) {
      return Relation.of(constant.longValue());
    }
    StringJoiner path = new StringJoiner(".");
    if (access.root() != FieldPath.STATIC) {
      path.add(access.root() == FieldPath.THIS ? "this" : "#" + access.root());
    }
    fields.forEach(field -> path.add(field.name()));
    Operand plain = new Operand(path.toString(), operand.length());
    return Relation.of(access.equals(resolve(slot, plain)) ? plain : operand);
  }

  private @Nullable FieldPath find(BoundTarget slot, Operand operand) {
    MethodInfo method = slot instanceof BoundTarget.OfMethod of ? of.method() : null;
    FieldExpression parsed =
        method != null
            ? FieldExpression.parse(operand.path(), method, hierarchy)
            : FieldExpression.parse(
                operand.path(), ((BoundTarget.FieldValue) slot).field(), hierarchy);
    if (parsed == null
        || parsed.fields().stream().anyMatch(field -> field.has(Opcodes.ACC_VOLATILE))) {
      return null;
    }
    List<FieldInfo> fields = parsed.fields();
    Type type =
        method != null
            ? parsed.type(method)
            : fields.isEmpty()
                ? Type.getObjectType(slot.owner().name())
                : fields.get(fields.size() - 1).type();
    int parameter = method == null ? 0 : method.parameterOf(parsed.argument());
    int root =
        parsed.argument() == FieldExpression.STATIC
            ? FieldPath.STATIC
            : parameter > 0 ? parameter : FieldPath.THIS;
    boolean typed =
        operand.length() ? TrackedTypes.isSequence(type) : TrackedTypes.isIntegral(type);
    return typed ? new FieldPath(root, fields) : null;
  }
}
