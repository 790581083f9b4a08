package own;

import java.io.*;
import java.net.Socket;
import java.util.concurrent.Executor;
import org.checkerframework.checker.calledmethods.qual.*;
import org.checkerframework.checker.mustcall.qual.*;

class Parameters {
  static Writer elsewhere;

  @EnsuresCalledMethods(value = "#1", methods = "close")
  static void quietly(@Owning Closeable c) {
    try {
      if (c != null) c.close();
    } catch (IOException e) {
      System.err.println(e);
    }
  }

  @EnsuresCalledMethods(value = "#1", methods = "close")
  @EnsuresCalledMethodsOnException(value = "#1", methods = "close")
  static void loudly(@Owning Closeable c) throws IOException { c.close(); }

  @EnsuresCalledMethods(value = "#2", methods = "close")
  static void byHelper(long wide, @Owning Writer w) { quietly(w); }

  @EnsuresCalledMethods(value = "#1", methods = "close")
  static void afterUse(@Owning Writer w) throws IOException {
    w.write(1);
    w.close();
  }

  @EnsuresCalledMethods(value = "#1", methods = "close")
  static void unlessClosed(Socket s) {
    if (!s.isClosed()) quietly(s);
  }

  @EnsuresCalledMethods(value = "#1", methods = "close")
  static void anyCloseable(AutoCloseable c) {
    try {
      c.close();
    } catch (Exception e) {
      System.err.println(e);
    }
  }

  static String throughWrapper(@Owning Reader in) throws IOException {
    try (BufferedReader lines = new BufferedReader(in)) {
      return lines.readLine();
    }
  }

  static void skippedOnABadIndex(Writer w, int[] counts) throws IOException {
    try {
      counts[0]++;
      w.close();
    } catch (ArrayIndexOutOfBoundsException e) {
      System.err.println(e);
    }
  }

  static void throughCopy(@Owning Writer w) throws IOException {
    Writer copy = w;
    copy.close();
  }

  // The checker follows neither a type variable nor a cast to a postcondition.
  static <T extends Closeable> void generic(@Owning T c) throws IOException { c.close(); }
  static void narrowed(Closeable c) throws IOException { ((Writer) c).close(); }
  static void quietly(@Owning Reader r) { quietly((Closeable) r); }

  static void borrows(Writer w) throws IOException { w.write(1); }
  static void sometimes(Writer w, boolean done) throws IOException { if (done) w.close(); }
  static void stashes(Writer w) { elsewhere = w; }
  static void eitherOne(Writer a, Writer b, boolean first) { quietly(first ? a : b); }
  static void neverReturns(Writer w) { throw new IllegalStateException(); }
  static void later(Writer w, Executor pool) { pool.execute(() -> quietly(w)); }

  static void skippedOnFailure(Writer w) {
    try {
      w.flush();
      w.close();
    } catch (IOException e) {
      System.err.println(e);
    }
  }

  static void reassigned(Writer w) {
    w = new StringWriter();
    quietly(w);
  }

  static class Closer {
    void accept(Writer w) { quietly(w); }
  }

  static class Ignorer extends Closer {
    void accept(Writer w) {}
  }

  static void callers(Closer closer) throws IOException {
    quietly(new FileWriter("f"));
    byHelper(0, new FileWriter("f"));
    Writer w = new FileWriter("f");
    loudly(w);
    closer.accept(new FileWriter("f")); // warns
    skippedOnFailure(new FileWriter("f")); // warns
  }
}
