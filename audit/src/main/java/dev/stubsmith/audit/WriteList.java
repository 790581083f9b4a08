package dev.stubsmith.audit;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The entries of a {@code @WritesFields}, matched against the classes of real objects. */
final class WriteList {
  private final String home;
  private final List<String> entries;
  private final Map<Write, Boolean> answers = new ConcurrentHashMap<>();

  /** Takes the class that declares the annotated method, and the entries. */
  WriteList(String home, List<String> entries) {
    this.home = home;
    this.entries = entries;
  }

  boolean allows(Write write, ClassLoader loader) {
    return answers.computeIfAbsent(
        write, w -> entries.stream().anyMatch(entry -> covers(entry, w, loader)));
  }

  private boolean covers(String entry, Write write, ClassLoader loader) {
    int dot = entry.lastIndexOf('.');
    String owner = Classes.dotted(entry.substring(0, Math.max(dot, 0)));
    String name = entry.substring(dot + 1);
    if (write instanceof Write.ToField to) {
      Field field = to.field();
      if (name.equals("*")) {
        return Classes.isSubtype(to.holder(), owner);
      }
      return field.getName().equals(name)
          && (dot < 0
              ? Classes.field(Classes.load(home, loader), name).equals(Optional.of(field))
              : Classes.isSubtype(to.holder(), owner));
    }
    if (write instanceof Write.ToArray to) {
      return entry.equals(to.toString())
          || (name.equals("*") && Classes.isSubtype(to.type(), owner));
    }
    // The JDK is not instrumented, and a view writes to another object, so any JDK entry will do.
    return owner.startsWith("java.");
  }
}
