import org.checkerframework.checker.index.qual.*;
import org.checkerframework.common.value.qual.*;

class Fields {
  static final class Interval {
    private final /*@LessThan("end + 1")*/ int start;
    private final int end;

    Interval(int start, int end) {
      if (start > end) throw new IllegalArgumentException();
      this.start = start;
      this.end = end;
    }

    Interval(int point) {
      this(point, point);
    }

    int[] slots() {
      return new int[end - start];
    }
  }

  static final class OneConstructorForgets {
    private final int start;
    private final int end;

    OneConstructorForgets(int start) {
      this.start = start;
      this.end = start + 1;
    }

    OneConstructorForgets(int start, int end) {
      this.start = start;
      this.end = end;
    }

    int[] slots() {
      return new int[end - start]; // warns
    }
  }

  static final class EscapesEarly {
    private final int size;

    EscapesEarly() {
      last();
      size = Integer.bitCount(7) > 1 ? 2 : 3;
    }

    int[] last() {
      return new int[size - 1]; // warns
    }
  }

  abstract static class CallsDown {
    CallsDown() {
      last();
    }

    abstract int[] last();
  }

  static final class SeenBySuperclass extends CallsDown {
    private final int size;

    SeenBySuperclass() {
      size = 2;
    }

    @Override
    int[] last() {
      return new int[size - 1]; // warns
    }
  }

  static final class Ring {
    private final int /*@MinLen(8)*/ [] cells = new int[8];
    private /*@IndexFor("cells")*/ int next;

    void add(int value) {
      cells[next] = value;
      next = (next + 1) % cells.length;
    }

    int fourth() {
      return cells[3];
    }
  }

  static final class Stack {
    private final char[] cells;
    private /*@IndexOrHigh("cells")*/ int depth;
    private int pushes;

    Stack(char[] cells) {
      this.cells = cells;
    }

    void count() {
      pushes++;
    }

    void push(char c) {
      if (depth == cells.length) return;
      count();
      cells[depth++] = c;
    }

    char pop() {
      return depth > 0 ? cells[--depth] : ' ';
    }
  }

  static final class Cursor {
    private final byte[] data;
    /*@NonNegative*/ int at;

    Cursor(byte[] data) {
      this.data = data;
    }

    /*@EnsuresLTLengthOfIf(expression = "at", result = true, targetValue = "data")*/
    boolean hasNext() {
      return at < data.length;
    }

    /*@EnsuresLTLengthOf(value = "at", targetValue = "data", offset = "#1 - 1")*/
    void demand(int count) {
      if (at + count > data.length) throw new IllegalStateException();
    }

    byte next() {
      return hasNext() ? data[at++] : 0;
    }

    void skip(@NonNegative int count) {
      at += count;
    }

    byte[] take(@NonNegative int count) {
      demand(count);
      byte[] taken = new byte[count];
      System.arraycopy(data, at, taken, 0, count);
      return taken;
    }

    byte stale() {
      if (!hasNext()) return 0;
      skip(1);
      return data[at]; // warns
    }
  }

  static final class Queue {
    private final long[] slots = new long[16];
    private @IndexOrHigh("slots") int end;

    /*@EnsuresLTLengthOf(value = "end", targetValue = "slots", offset = "#1 - 1")*/
    private void shorten(@NonNegative int count) {
      if (count > end) throw new IllegalArgumentException();
      end -= count;
    }

    void wipe(@NonNegative int count) {
      shorten(count);
      java.util.Arrays.fill(slots, end, end + count, 0L);
    }
  }

  /*@EnsuresLTLengthOf(value = "#2", targetValue = "#1")*/
  /*@EnsuresLTLengthOf(value = "#3", targetValue = "#1")*/
  static void checkBoth(int[] a, int i, int j) {
    if (i >= a.length || j >= a.length) throw new IndexOutOfBoundsException();
  }

  static void copy(int[] a, @NonNegative int i, @NonNegative int j) {
    checkBoth(a, i, j);
    a[i] = a[j];
  }

  /*@EnsuresLTLengthOf(value = "#3", targetValue = "#1", offset = "#2 - 1")*/
  static void checkRoom(byte[] data, int offset, int count) {
    if (data.length - offset < count) throw new IllegalArgumentException();
  }

  static int readPair(byte[] data, @NonNegative int offset) {
    checkRoom(data, offset, 2);
    return data[offset] * data[offset + 1];
  }

  static final class WrittenElsewhere {
    int size = 1;

    int[] make() {
      return new int[size]; // warns
    }
  }

  static void spoil(WrittenElsewhere victim) {
    victim.size--;
  }
}
