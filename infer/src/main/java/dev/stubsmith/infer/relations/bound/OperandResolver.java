package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.linear.Interval;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.Arrays;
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

  private final Program program;
  private final Hierarchy hierarchy;
  private final Map<OperandKey, Optional<FieldPath>> known = new ConcurrentHashMap<>();

  public OperandResolver(Program program, Hierarchy hierarchy) {
    this.program = program;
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
    List<String> words = new ArrayList<>(Arrays.asList(operand.path().split("\\.", -1)));
    MethodInfo method = slot instanceof BoundTarget.OfMethod of ? of.method() : null;
    boolean isStatic =
        method != null ? method.isStatic() : ((BoundTarget.FieldValue) slot).field().isStatic();
    int parameter = new Operand(words.get(0), false).parameter();
    Type type = Type.getObjectType(slot.owner().name());
    int root = FieldPath.THIS;
    if (parameter > 0) {
      if (method == null || method.argumentOf(parameter) >= method.argumentTypes().size()) {
        return null;
      }
      root = parameter;
      type = method.argumentTypes().get(method.argumentOf(parameter));
      words.remove(0);
    } else if (words.get(0).equals("this")) {
      words.remove(0);
    } else if (hierarchy.field(slot.owner(), words.get(0)) == null) {
      ClassInfo named = takeClass(words, slot.owner());
      if (named == null) {
        return null;
      }
      type = Type.getObjectType(named.name());
      isStatic = true;
    }
    List<FieldInfo> fields = new ArrayList<>();
    for (String word : words) {
      ClassInfo owner = type.getSort() == Type.OBJECT ? program.find(type.getInternalName()) : null;
      FieldInfo field = owner == null ? null : hierarchy.field(owner, word);
      if (field == null || field.has(Opcodes.ACC_VOLATILE)) {
        return null;
      }
      if (field.isStatic()) {
        root = FieldPath.STATIC;
        fields.clear();
      }
      fields.add(field);
      type = field.type();
    }
    boolean typed =
        operand.length() ? TrackedTypes.isSequence(type) : TrackedTypes.isIntegral(type);
    return typed && !(root == FieldPath.THIS && isStatic) ? new FieldPath(root, fields) : null;
  }

  /** Takes the name of a top-level class off the front: qualified, or in the same package. */
  private @Nullable ClassInfo takeClass(List<String> words, ClassInfo from) {
    for (int count = 1; count < words.size(); count++) {
      String name = String.join("/", words.subList(0, count));
      boolean simple = count == 1 && !from.packageName().isEmpty();
      ClassInfo type = program.find(simple ? from.packageName() + "/" + name : name);
      if (type != null) {
        words.subList(0, count).clear();
        return type;
      }
    }
    return null;
  }
}
