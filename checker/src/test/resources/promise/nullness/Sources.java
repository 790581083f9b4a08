import dev.stubsmith.qual.*;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

/** Annotations count from class files and stubs too. */
class Sources {
  @Nullable String name;
  int count;

  private void stubbed() {}

  private static void stubbedFail() {
    throw new IllegalStateException();
  }

  void kept(lib.Gauge gauge) {
    if (gauge.label == null || name == null) return;
    gauge.bump();
    stubbed();
    gauge.label.length();
    gauge.stubbedBump();
    gauge.hidden();
    name.length();
  }

  void fromClassFile(lib.Gauge gauge) {
    if (gauge.label == null) lib.Gauge.fail();
    gauge.label.length();
    gauge.unlabel();
    gauge.label.length(); // :: dereference.of.nullable
  }

  void fromStub(lib.Gauge gauge) {
    if (gauge.label == null) lib.Gauge.stubbedFail();
    if (name == null) stubbedFail();
    gauge.label.length();
    name.length();
    gauge.stubbedUnlabel();
    gauge.label.length(); // :: dereference.of.nullable
  }

  void hiddenClassesMayExtendVisibleOnes(lib.Gauge gauge) {
    if (gauge.label == null || name == null) return;
    gauge.hidden();
    gauge.label.length(); // :: dereference.of.nullable
    gauge.anonymous();
    name.length(); // :: dereference.of.nullable
  }

  void malformedBoundsNothing(lib.Gauge gauge) {
    if (name == null) return;
    gauge.garbled(); // :: writesfields.malformed
    name.length(); // :: dereference.of.nullable
  }
}
