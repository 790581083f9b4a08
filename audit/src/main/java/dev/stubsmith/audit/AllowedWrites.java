package dev.stubsmith.audit;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The entries of a {@code @WritesFields}, matched against the classes of real objects. */
final class AllowedWrites {
  private static final String JDK_STATE = "jdk:*";

  private final String home;
  private final List<String> entries;
  private final Map<ObservedWrite, Boolean> answers = new ConcurrentHashMap<>();

  /** Takes the class that declares the annotated method, and the entries. */
  AllowedWrites(String home, List<String> entries) {
    this.home = home;
    this.entries = entries;
  }

  boolean allows(ObservedWrite write, ClassLoader loader) {
    return answers.computeIfAbsent(
        write, w -> entries.stream().anyMatch(entry -> covers(entry, w, loader)));
  }

  private boolean covers(String entry, ObservedWrite write, ClassLoader loader) {
    if (entry.equals(JDK_STATE)) {
      return write instanceof ObservedWrite.ToJdkState
          || (write instanceof ObservedWrite.ToField to
              && ClassReflection.isJdk(to.field().getDeclaringClass()));
    }
    int dot = entry.lastIndexOf('.');
    String owner = ClassReflection.dotted(entry.substring(0, Math.max(dot, 0)));
    String name = entry.substring(dot + 1);
    if (write instanceof ObservedWrite.ToField to) {
      Field field = to.field();
      if (name.equals("*")) {
        return ClassReflection.isSubtype(to.holder(), owner);
      }
      return field.getName().equals(name)
          && (dot < 0
              ? ClassReflection.field(ClassReflection.load(home, loader), name)
                  .equals(Optional.of(field))
              : ClassReflection.isSubtype(to.holder(), owner));
    }
    if (write instanceof ObservedWrite.ToArray to) {
      return entry.equals(to.toString())
          || (name.equals("*") && ClassReflection.isSubtype(to.type(), owner));
    }
    // The JDK is not instrumented, and a view writes to another object, so any JDK entry will do.
    return owner.startsWith("java.");
  }
}
