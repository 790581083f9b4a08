package dev.stubsmith.audit;

import java.lang.reflect.Field;

/** The target of a heap write that was observed at run time. */
sealed interface ObservedWrite {
  /** A field of an object of the class {@code holder}; for a static, that is the field's class. */
  record ToField(Field field, Class<?> holder) implements ObservedWrite {
    @Override
    public String toString() {
      return field.getDeclaringClass().getName() + "." + field.getName();
    }
  }

  /** An element of an array of the given class. */
  record ToArray(Class<?> type) implements ObservedWrite {
    @Override
    public String toString() {
      return (type.componentType().isPrimitive() ? type.componentType().getName() : "Object")
          + "[]";
    }
  }

  /** The inside of one of the JDK's collections or string builders. */
  record ToJdkState(Class<?> type) implements ObservedWrite {
    @Override
    public String toString() {
      return type.getName() + ".*";
    }
  }
}
