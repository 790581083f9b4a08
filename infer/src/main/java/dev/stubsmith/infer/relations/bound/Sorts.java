package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.linear.Sort;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Which Java types the domain follows. */
public final class Sorts {
  private Sorts() {}

  /** Null for floating point and void. Any reference may turn out to have a length. */
  public static @Nullable Sort of(Type type) {
    return switch (type.getSort()) {
      case Type.BOOLEAN, Type.CHAR, Type.BYTE, Type.SHORT, Type.INT -> Sort.INT;
      case Type.LONG -> Sort.LONG;
      case Type.ARRAY, Type.OBJECT -> Sort.LENGTH;
      default -> null;
    };
  }

  /** Whether we annotate values of this type with bounds. */
  public static boolean isIndex(Type type) {
    return type.getSort() == Type.INT || type.getSort() == Type.LONG;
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
