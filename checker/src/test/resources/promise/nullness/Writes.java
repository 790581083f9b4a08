import dev.stubsmith.qual.*;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

class Writes {
  static @Nullable String shared;
  @Nullable String name;
  @Nullable Writes next;
  @Nullable String[] names = new @Nullable String[2];
  int at;
  int count;

  static class Inner {
    private static @Nullable String cache;
  }

  @WritesFields("count") boolean tick() { return true; }
  @WritesFields("count") void log(String format, Object... arguments) {}
  @WritesFields({}) void nothing() {}
  @WritesFields("name") static void forget(Writes other) {}
  @WritesFields("next") void unlink() {}
  @WritesFields("at") void advance() {}
  @WritesFields("Writes.shared") void reset() {}
  @WritesFields("Writes.Inner.cache") void evict() {}
  @WritesFields("Writes$Inner.cache") void evictByBinaryName() {}
  @WritesFields("Object[]") void fillObjects() {}
  @WritesFields("int[]") void fillInts() {}
  @WritesFields("java.lang.Object.*") void anything() {}
  @Pure @Nullable String computed() { return name; }

  void unlisted() {
    if (name == null || shared == null || next == null || next.name == null) return;
    tick();
    nothing();
    log("%s %s", name, 1);
    log("none");
    name.length();
    shared.length();
    next.name.length();
  }

  void inConditionsAndLoops() {
    if (name == null) return;
    while (tick()) name.length();
    name.length();
  }

  void varargsAreStillChecked() {
    log("%s", (Object[]) null); // :: argument
  }

  void alias(Writes other) {
    if (name == null) return;
    forget(other);
    name.length(); // :: dereference.of.nullable
  }

  void writtenOnALaterRound() {
    if (name == null) return;
    while (tick()) {
      name.length(); // :: dereference.of.nullable
      forget(this);
      tick();
    }
  }

  void writtenByAnArgument() {
    if (name == null) return;
    log("%s", toUnknown());
    name.length(); // :: dereference.of.nullable
  }

  String toUnknown() { return ""; }

  void receiverWritten() {
    if (next == null || next.name == null) return;
    unlink();
    if (next != null) next.name.length(); // :: dereference.of.nullable
  }

  void statics() {
    if (shared == null || Inner.cache == null) return;
    reset();
    Inner.cache.length();
    shared.length(); // :: dereference.of.nullable
    evict();
    Inner.cache.length(); // :: dereference.of.nullable
    evictByBinaryName();
    Inner.cache.length(); // :: dereference.of.nullable
  }

  void elements() {
    if (names[at] == null) return;
    tick();
    fillInts();
    names[at].length();
    advance();
    names[at].length(); // :: dereference.of.nullable
    fillObjects();
    names[at].length(); // :: dereference.of.nullable
    anything();
    names[at].length(); // :: dereference.of.nullable
  }

  void methodResults() {
    if (computed() == null) return;
    tick();
    computed().length(); // :: dereference.of.nullable
  }

  Runnable inLambda() {
    return () -> {
      if (name == null) return;
      tick();
      name.length();
    };
  }

  Object inAnonymousClass() {
    return new Object() {
      int size = shared != null && tick() ? shared.length() : 0;
    };
  }

  Map<String, String> table = new HashMap<>();
  String key = "";

  @WritesFields("java.util.Set.*") void removeThroughKeySet() {}
  @WritesFields("table") void replaceTable() {}

  void keys() {
    if (!table.containsKey(key)) return;
    tick();
    table.get(key).length();
    removeThroughKeySet();
    table.get(key).length(); // :: dereference.of.nullable
    if (!table.containsKey(key)) return;
    replaceTable();
    table.get(key).length(); // :: dereference.of.nullable
  }
}

/** A second class in one file is checked in a pass of its own. */
class WritesSubclass extends Writes {
  @Nullable String own;

  @WritesFields("name") void forgetInherited() {}

  @Override boolean tick() { return false; }

  void inherited() {
    if (own == null || name == null) return;
    tick();
    name.length();
    forgetInherited();
    own.length();
    name.length(); // :: dereference.of.nullable
  }
}
