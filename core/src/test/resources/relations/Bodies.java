import java.util.Arrays;
import java.util.Objects;
import org.checkerframework.checker.index.qual.*;

/**
 * Relations that no annotation states: the checker proves these alone, or must not. Adding {@code
 * value - value} makes the stock checker warn, so that the verdict is the relational analysis's.
 */
class Bodies {
  static void take(long[] values, @IndexOrHigh("#1") int count) {}

  static void evens(long[] values) {
    long[] result = new long[values.length];
    int kept = 0;
    for (long value : values) {
      if (value % 2 == 0) result[kept++] = value;
    }
    take(result, kept);
  }

  static void evensOffByOne(long[] values) {
    long[] result = new long[values.length];
    int kept = 0;
    for (int i = 0; i < values.length; i++) {
      if (values[i] % 2 == 0) result[++kept] = values[i]; // warns
    }
  }

  static int[] merge(int[] a, int[] b) {
    int[] all = new int[a.length + b.length];
    int i = 0;
    int j = 0;
    int k = 0;
    while (i < a.length && j < b.length) all[k++] = a[i] < b[j] ? a[i++] : b[j++];
    while (i < a.length) all[k++] = a[i++];
    while (j < b.length) all[k++] = b[j++];
    return all;
  }

  static void reverse(char[] text) {
    for (int i = 0, j = text.length - 1; i < j; i++, j--) {
      char c = text[i];
      text[i] = text[j];
      text[j] = c;
    }
  }

  static void sort(int[] a) {
    for (int i = 1; i < a.length; i++) {
      int value = a[i];
      int j = i;
      for (; j > 0 && a[j - 1] > value; j--) a[j] = a[j - 1];
      a[j] = value;
    }
  }

  static boolean contains(int[] sorted, int key) {
    int low = 0;
    int high = sorted.length - 1;
    while (low <= high) {
      int middle = low + (high - low) / 2;
      if (sorted[middle] == key) return true;
      if (sorted[middle] < key) low = middle + 1;
      else high = middle - 1;
    }
    return false;
  }

  static byte[] unhex(char[] digits) {
    byte[] bytes = new byte[digits.length / 2];
    for (int i = 0; i < bytes.length; i++) bytes[i] = (byte) (digits[2 * i] ^ digits[2 * i + 1]);
    return bytes;
  }

  static void checked(byte[] data, int offset, int count) {
    Objects.checkFromIndexSize(offset, count, data.length);
    Arrays.fill(data, offset, offset + count, (byte) 0);
  }

  static void cases(int kind) {
    int[] three = new int[3];
    switch (kind) {
      case 0, 1 -> three[kind + 1] = 0;
      case 3 -> three[kind] = 0; // warns
      default -> {}
    }
  }

  static void defaultFallsThrough(int kind, int value) {
    int at = 0;
    switch (kind) {
      default:
        at = Integer.signum(kind);
      case 1:
        take(new long[1], at + value - value); // warns
    }
  }

  static void yieldsFromALoop(int kind, int value) {
    int at =
        switch (kind) {
          default -> {
            while (kind > 3) yield kind; // warns
            yield 0;
          }
        };
    take(new long[1], at + value - value); // warns
  }

  static void secondBugStillShows(int[] a, int[] b) {
    a[a.length] = 0; // warns
    b[b.length] = 0; // warns
  }

  static void operandKeepsItsValue(int[] a) {
    int i = a.length;
    a[i] = i = 0; // warns
  }

  static void throwsAfterTheRightSide(int[] a, int value) {
    int[] one = new int[1];
    int i = 0;
    int j = i;
    try {
      a[i] = j++; // warns
    } catch (RuntimeException e) {
      one[j + value - value] = 0; // warns
    }
  }

  static void narrowedByCompoundAssignment(long mask) {
    int low = 1;
    low |= mask & 0xffffffffL;
    byte small = 127;
    small++;
    take(new long[200], small + low - low); // warns
    int[] sized = new int[low + small - small]; // warns
  }

  static void mutableLength(StringBuilder text) {
    if (text.length() > 2) {
      text.setLength(0);
      text.deleteCharAt(text.length() - 1); // warns
    }
  }

  static class Heap {
    int at;
    int[] cells = {};
    volatile int shared;
    Heap next = this;

    void set(int value) {
      at = value;
    }

    void setAndFail(int value) {
      at = value;
      Objects.checkIndex(value, 1);
    }

    void alias(Heap other, int value) {
      if (at < 0 || at + 1 >= cells.length) return;
      other.at = value;
      cells[at + 1] = 0; // warns
    }

    void call(int value) {
      if (at < 0 || at + 1 >= cells.length) return;
      set(value);
      cells[at + 1] = 0; // warns
    }

    void handler(int value) {
      if (at < 0 || at + 1 >= cells.length) return;
      try {
        setAndFail(value);
      } catch (RuntimeException e) {
        take(new long[cells.length], at + value - value); // warns
      }
    }

    void concatenation(Object printable, int value) {
      at = 0;
      String text = "" + printable;
      take(new long[1], at + value - value); // warns
    }

    void repointed(Heap heap, Heap other, int value) {
      heap.at = (heap = other) == null ? 0 : 0;
      take(new long[1], heap.at + value - value); // warns
    }

    void racing(int value) {
      if (shared == 0) take(new long[1], shared + value - value); // warns
    }

    void replacedOnTheWay(Heap other, int value) {
      next.at = 0;
      next = other;
      take(new long[1], next.at + value - value); // warns
    }
  }
}
