package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.linear.VariableSort;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Classifies JVM types by how the numeric domain tracks them: by value, by length, or not at all.
 */
public final class TrackedTypes {
  private TrackedTypes() {}

  /** Null for floating point and void. Any reference may turn out to have a length. */
  public static @Nullable VariableSort of(Type type) {
    return switch (type.getSort()) {
      case Type.BOOLEAN, Type.CHAR, Type.BYTE, Type.SHORT, Type.INT -> VariableSort.INT;
      case Type.LONG -> VariableSort.LONG;
      case Type.ARRAY, Type.OBJECT -> VariableSort.LENGTH;
      default -> null;
    };
  }

  /** Whether we annotate values of this type with bounds. */
  public static boolean isIndex(Type type) {
    return type.getSort() == Type.INT || type.getSort() == Type.LONG;
  }

  /** Whether bounds are inferred for values of this type: on the value, or on its length. */
  public static boolean isIndexOrSequence(Type type) {
    return isIndex(type) || isSequence(type);
  }

  public static boolean isIntegral(Type type) {
    return (type.getSort() >= Type.CHAR && type.getSort() <= Type.INT) || isIndex(type);
  }

  /** Whether values of this type have a length that never changes. */
  public static boolean isSequence(Type type) {
    return type.getSort() == Type.ARRAY || isString(type);
  }

  public static boolean isString(Type type) {
    return type.getSort() == Type.OBJECT && type.getInternalName().equals("java/lang/String");
  }
}
