import java.io.InputStream;
import java.util.function.IntSupplier;
import org.checkerframework.checker.index.qual.*;

class Results {
  static /*@LessThan("#2")*/ int below(int value, int limit) {
    return value < limit ? limit - 1 : limit - 2;
  }

  static /*@IndexOrLow("#1")*/ int find(int[] values, int key) {
    for (int i = 0; i < values.length; i++) {
      if (values[i] == key) return i;
    }
    return -1;
  }

  static void replace(int[] values, int key) {
    int at = find(values, key);
    if (at != -1) values[at] = 0;
  }

  interface Sized {
    /*@NonNegative*/ int size();
  }

  static final class Three implements Sized {
    @Override
    public /*@NonNegative*/ int size() {
      return 3;
    }
  }

  static int[] slots(Sized sized) {
    return new int[sized.size()];
  }

  static class Base {
    int count() {
      return 1;
    }
  }

  static final class Negative extends Base {
    @Override
    int count() {
      return -1;
    }
  }

  static int[] slots(Base base) {
    return new int[base.count()]; // warns
  }

  interface Counter {
    int count();
  }

  static final class One implements Counter {
    @Override
    public int count() {
      return 1;
    }
  }

  static final Counter LAMBDA = () -> -1;

  static int[] slots(Counter counter) {
    return new int[counter.count()]; // warns
  }

  static final class Zeros extends InputStream {
    @Override
    public /*@GTENegativeOne*/ int read() {
      return 0;
    }

    @Override
    public /*@GTENegativeOne @LTEqLengthOf("#1")*/ int read(
        byte[] data,
        /*@IndexOrHigh("#1")*/ int offset,
        /*@NonNegative @LTLengthOf(value = "#1", offset = "#2 - 1")*/ int count) {
      for (int i = 0; i < count; i++) data[offset + i] = 0;
      return count;
    }
  }

  // The library calls this through the interface, with any argument.
  static final class Maker implements java.util.function.IntFunction<int[]> {
    @Override
    public int[] apply(int size) {
      return new int[size]; // warns
    }
  }

  static void make() {
    new Maker().apply(1);
  }

  interface Allocator {
    int[] allocate(int size);
  }

  static class Inherited {
    public int[] allocate(int size) {
      return new int[size]; // warns
    }
  }

  static final class AddsInterface extends Inherited implements Allocator {}

  static void allocate(Allocator allocator) {
    new Inherited().allocate(1);
    allocator.allocate(-1);
  }
}
