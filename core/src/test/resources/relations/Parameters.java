import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import org.checkerframework.checker.index.qual.*;
import org.checkerframework.common.value.qual.*;

class Parameters {
  static int[] span(/*@LessThan("#2 + 1")*/ int from, int to) {
    return new int[to - from];
  }

  static int[] passesOn(/*@LessThan("#2 + 1")*/ int from, int to) {
    return span(from, to);
  }

  static int[] ordered(int a, int b) {
    return passesOn(Math.min(a, b), Math.max(a, b));
  }

  static void refuse() {
    throw new IllegalArgumentException();
  }

  static void insist(boolean condition) {
    if (!condition) throw new IllegalArgumentException();
  }

  static int[] afterThrowingHelper(int a, int b) {
    if (a > b) refuse();
    return span(a, b);
  }

  static int[] afterAssertion(int a, int b) {
    insist(a < b && b < 100);
    return span(a, b);
  }

  static void wide(Reader in, /*@LessThan("#3 + 1")*/ long from, long to) throws IOException {
    in.skip(to - from);
  }

  static void wideCaller(Reader in, long a) throws IOException {
    wide(in, a - 7, a);
  }

  static String cut(
      String text,
      /*@IndexOrHigh("#1") @LessThan("#3 + 1")*/ int from,
      /*@IndexOrHigh("#1")*/ int to) {
    return text.substring(from, to);
  }

  static String firstHalf(String text) {
    return cut(text, 0, text.length() / 2);
  }

  static int[] tail(int[] all, /*@IndexOrHigh("#1") @LessThan("#3 + 1")*/ int from, int to) {
    return Arrays.copyOfRange(all, from, to);
  }

  static int[] secondHalf(int[] all) {
    return tail(all, all.length / 2, all.length);
  }

  static int pair(byte[] data, /*@NonNegative @LTLengthOf(value = "#1", offset = "1")*/ int at) {
    return data[at] + data[at + 1];
  }

  static int pairs(byte[] data) {
    int sum = 0;
    for (int at = 0; at + 1 < data.length; at += 2) sum += pair(data, at);
    return sum;
  }

  static void clear(
      char[] data,
      /*@NonNegative*/ int offset,
      /*@LTLengthOf(value = "#1", offset = "#2 - 1")*/ int count) {
    while (count-- > 0) data[offset++] = ' ';
  }

  static void clearAllButFirst(char[] data) {
    clear(data, 1, data.length - 1);
  }

  static void header(byte /*@MinLen(2)*/ [] data) {
    data[1] = 1;
  }

  static void headerCaller() {
    header(new byte[4]);
  }

  static int search(int[] sorted, int key, /*@NonNegative*/ int low, /*@LTLengthOf("#1")*/ int high) {
    if (low > high) return key;
    int middle = (low + high) >>> 1;
    if (sorted[middle] > key) return search(sorted, key, low, middle - 1) * 3;
    return search(sorted, key, middle + 1, high) * 3;
  }

  static void searchAll(int[] sorted, int key) {
    search(sorted, key, 0, sorted.length - 1);
  }

  // True at its only call, but of no use to the body.
  static int needsNothing(int from, int to) {
    return from * to;
  }

  static void needsNothingCaller() {
    needsNothing(1, 2);
  }

  static int[] oneCallerCannotProve(int from, int to) {
    return new int[to - from]; // warns
  }

  static void careless(int a, int b) {
    oneCallerCannotProve(1, 2);
    oneCallerCannotProve(a, b);
  }

  static int[] neverCalled(int size) {
    return new int[size]; // warns
  }

  static int[] callsOnlyItself(int size) {
    return size > 9 ? callsOnlyItself(size - 1) : new int[size]; // warns
  }

  static int[] ping(int size) {
    return size > 9 ? pong(size - 1) : new int[size]; // warns
  }

  static int[] pong(int size) {
    return ping(size);
  }

  static int[] referenced(int size) {
    return new int[size]; // warns
  }

  static IntFunction<int[]> reference() {
    referenced(1);
    return Parameters::referenced;
  }

  static int[] calledByLambda(int from, int to) {
    return new int[to - from]; // warns
  }

  static IntBinaryOperator lambda() {
    calledByLambda(1, 2);
    return (a, b) -> calledByLambda(a, b).length;
  }

  static int[] mayOverflow(int size) {
    return new int[size]; // warns
  }

  static void products(@NonNegative int n) {
    mayOverflow(n * 2);
  }

  static int[] mayBeShiftedOut(int size) {
    return new int[size]; // warns
  }

  static void shifts(@NonNegative int n) {
    mayBeShiftedOut(n << 1);
  }

  static int[] mayBeTruncated(int size) {
    return new int[size]; // warns
  }

  static void casts(@NonNegative long n) {
    mayBeTruncated((int) n);
  }

  static int[] mayBeLeastInt(int size) {
    return new int[size]; // warns
  }

  static void absolute(int n) {
    mayBeLeastInt(Math.abs(n));
  }

  static int[] afterCatch(int size) {
    return new int[size]; // warns
  }

  static void catches(Runnable task) {
    int size = 1;
    try {
      size = -1;
      task.run();
      size = 1;
    } catch (RuntimeException e) {
      afterCatch(size);
    }
  }
}
