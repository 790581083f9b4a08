import dev.stubsmith.qual.*;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

class Wildcards {
  interface Sink {}

  static class Base { @Nullable String base; }
  static class Left extends Base { @Nullable String left; static @Nullable String global; }
  static class Leaf extends Left { @Nullable String leaf; }
  static class Right extends Base {}
  static class Open { @Nullable String open; }
  static class OpenSink extends Open implements Sink {}

  @WritesFields("Wildcards.Left.*") static void writeLeft() {}
  @WritesFields("Wildcards.Sink.*") static void writeSink() {}
  @WritesFields("java.util.List.*") static void writeList() {}

  void typeSubtypesAndSupertypes(Base base, Left left, Leaf leaf, Right right) {
    if (base.base == null || left.left == null || leaf.leaf == null) return;
    if (right.base == null || Left.global == null) return;
    writeLeft();
    right.base.length();
    base.base.length(); // :: dereference.of.nullable
    left.left.length(); // :: dereference.of.nullable
    leaf.leaf.length(); // :: dereference.of.nullable
    Left.global.length(); // :: dereference.of.nullable
  }

  <T extends Base & Sink> void interfaces(Base base, Open open, T both) {
    if (base.base == null || open.open == null || both.base == null) return;
    writeList();
    open.open.length();
    writeSink();
    base.base.length();
    open.open.length(); // :: dereference.of.nullable
    both.base.length(); // :: dereference.of.nullable
  }
}
