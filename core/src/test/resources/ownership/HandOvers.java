package own;

import java.io.*;
import java.util.*;
import java.nio.file.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import org.checkerframework.checker.mustcall.qual.*;

/** Nothing here may be @NotOwning. */
class HandOvers {
  Writer out;
  Writer[] stack;
  int size;
  HandOvers next;
  Runnable hook = this::reset;
  volatile Writer shared;
  static AtomicReferenceFieldUpdater<HandOvers, ? extends Writer> updater;

  static Writer made() throws IOException { return new FileWriter("f"); }
  static Writer fromJdk() throws IOException { return Files.newBufferedWriter(Path.of("f")); }
  Writer madeOnOnePath(boolean fresh) throws IOException { return fresh ? made() : out; }
  Writer wrapped() { return new BufferedWriter(out); }
  Writer pop() { return stack[--size]; }
  Writer onlyNull() { return null; }
  static Writer ofNewHolder() { return new HandOvers().out; }
  static native Writer unseen();
  static Writer fromNative() { return unseen(); }
  static Writer supplied(Supplier<? extends Writer> supplier) { return supplier.get(); }
  static Writer advanced(Iterator<? extends Writer> writers) { return writers.next(); }
  void reset() { out = null; }

  Writer cleared() {
    Writer w = out;
    out = null;
    return w;
  }

  Writer shiftedOut() {
    Writer w = stack[0];
    System.arraycopy(stack, 1, stack, 0, stack.length - 1);
    return w;
  }

  Writer clearedThroughAView() {
    Writer w = stack[0];
    Arrays.asList(stack).set(0, null);
    return w;
  }

  private int advance() { return size++; }
  Writer movedPastByHelper() { return stack[advance()]; }

  Writer clearedOnABadIndex(int[] counts) {
    Writer w = out;
    try {
      counts[size]++;
    } catch (ArrayIndexOutOfBoundsException e) {
      out = null;
    }
    return w;
  }

  Writer clearedByHelper() {
    Writer w = out;
    reset();
    return w;
  }

  Writer clearedByCallback() {
    Writer w = out;
    hook.run();
    return w;
  }

  Writer clearedInFinally() {
    try {
      return out;
    } finally {
      out = null;
    }
  }

  Writer clearedAtomically() {
    Writer w = shared;
    updater.set(this, null);
    return w;
  }

  Writer swapped(Writer other) {
    Writer w = out;
    out = other;
    return w;
  }

  Writer slotCleared(int i) {
    Writer w = stack[i];
    stack[i] = null;
    return w;
  }

  @SuppressWarnings("argument")
  Writer slotsFilled() {
    Writer w = stack[0];
    Arrays.fill(stack, null);
    return w;
  }

  Writer unlinked() {
    HandOvers first = next;
    next = first.next;
    return first.out;
  }

  Writer madeAndNoted() throws IOException {
    out = new FileWriter("f"); // warns
    return out;
  }

  Writer previous(int rounds) throws IOException {
    Writer older = out;
    for (int i = 0; i < rounds; i++) {
      older = out;
      out = new FileWriter("f"); // warns
    }
    return older;
  }

  boolean detached;

  Writer detach() {
    detached = true;
    return out;
  }

  abstract static class Promised<T> implements java.util.concurrent.Future<T> {
    private T result;
    public T get() { return result; }
  }

  static class Counted implements Closeable {
    static Counted instance;
    private int users;

    Counted retain() {
      users++;
      return this;
    }

    static Counted share() { return instance.retain(); }
    public void close() { users--; }
  }

  interface Mixed {
    Writer writer() throws IOException;
  }

  static final class Lends implements Mixed {
    Writer w;
    // Fine by itself, though not for the interface.
    @NotOwning public Writer writer() { return w; }
  }

  static Mixed factory() { return HandOvers::made; }

  interface Unimplemented {
    Writer writer();
  }

  /** True, but the anonymous overrider cannot be annotated, and would draw a warning. */
  interface Anonymous {
    Writer writer();
  }

  Anonymous anonymous() {
    return new Anonymous() {
      public Writer writer() { return out; }
    };
  }

  @SuppressWarnings("type.argument")
  static void unwraps(Optional<Writer> opened) throws IOException {
    opened.get().write(1); // warns
  }

  static void leaks(HandOvers h, Mixed mixed) throws IOException {
    h.cleared().write(1); // warns
    mixed.writer().write(1); // warns
  }
}
