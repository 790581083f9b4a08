import dev.stubsmith.qual.*;
import org.checkerframework.checker.index.qual.*;
import org.checkerframework.common.value.qual.*;

/** One case for each subchecker. */
class Bounds {
  int[] cells = new int[0];
  int[] twins = new int[0];
  int at;
  int count;

  @WritesFields({"count", "int[]"}) void tick() {}
  @WritesFields("at") void move() {}
  @WritesFields("cells") void replace() {}
  @ThrowsException static void fail() { throw new IllegalStateException(); }

  void lowerAndUpper() {
    if (at < 0 || at >= cells.length) return;
    tick();
    @IndexFor("cells") int index = at;
    replace();
    @NonNegative int low = at;
    cells[at] = 1; // :: array.access.unsafe.high.range
    move();
    low = at; // :: assignment
  }

  void sameLength() {
    if (cells.length != twins.length) return;
    tick();
    int @SameLen("cells") [] same = twins;
    replace();
    same = twins; // :: assignment
  }

  void lessThan(final int limit) {
    if (at >= limit) return;
    tick();
    @LessThan("limit") int less = at;
    move();
    less = at; // :: assignment
  }

  void value() {
    if (cells.length < 2) return;
    tick();
    int @MinLen(2) [] two = cells;
    replace();
    two = cells; // :: assignment
  }

  int guarded(int[] values, int i) {
    if (i < 0 || i >= values.length) fail();
    return values[i];
  }

  int halfGuarded(int[] values, int i) {
    if (i < 0) lib.Gauge.stubbedFail();
    return values[i]; // :: array.access.unsafe.high
  }

  @WritesFields("[]") void malformed() {} // :: writesfields.malformed
}
