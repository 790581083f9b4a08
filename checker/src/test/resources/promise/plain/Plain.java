import java.io.*;
import java.lang.reflect.Method;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

/** Has none of Stubsmith's annotations, and draws warnings from each checker and subchecker. */
class Plain {
  @Nullable String name;
  String neverSet;
  int at;

  void unknown() {}

  @SideEffectsOnly("this.at") void move() {}

  void nullness(Map<String, String> table, Method method) throws Exception {
    if (name == null) return;
    move();
    name.length();
    unknown();
    name.length();
    @KeyFor("table") String key = "";
    method.invoke(null);
    Objects.requireNonNull(name);
    boolean redundant = table == null;
  }

  void bundledStub(@Nullable String text) {
    org.junit.jupiter.api.Assertions.assertEquals(text, null);
  }

  int index(int[] cells, int size) {
    return cells[at] + new int[size].length + "".charAt(1);
  }

  void leak(String path) throws IOException {
    new FileReader(path).read();
  }

  @SuppressWarnings({"nullness", "index", "resourceleak"})
  int suppressed(int[] cells, String path) throws IOException {
    return cells[new FileReader(path).read()] + name.length();
  }

  @SuppressWarnings({"initialization", "nullness:dereference", "upperbound", "builder"})
  int partlySuppressed(int[] cells, String path) throws IOException {
    return cells[new FileReader(path).read()] + name.length();
  }

  int assumed() {
    assert name != null : "@AssumeAssertion(nullness)";
    return name.length();
  }
}
