package own;

import java.io.*;
import org.checkerframework.checker.calledmethods.qual.*;
import org.checkerframework.checker.mustcall.qual.*;

class Transactions {
  /** Neither calls the other, so there is no obligation to state. */
  static class EitherOr {
    private final Writer log;

    EitherOr() throws IOException { log = new FileWriter("f"); } // warns

    void commit() throws IOException { log.close(); }
    void abort() throws IOException { log.close(); }
  }

  /** Only commit closes for certain, but abort ends it just as well. */
  static class Guarded {
    private final Writer log;
    private boolean done;

    Guarded() throws IOException { log = new FileWriter("f"); } // warns

    void commit() throws IOException {
      done = true;
      log.close();
    }

    void abort() throws IOException {
      if (!done) log.close();
    }
  }

  @InheritableMustCall("abort")
  static class Chained {
    @Owning private final Writer log;

    Chained() throws IOException { log = new FileWriter("f"); }

    @EnsuresCalledMethods(value = "this", methods = "abort")
    @EnsuresCalledMethodsOnException(value = "this", methods = "abort")
    void commit() throws IOException {
      try {
        log.write("commit");
      } finally {
        abort();
      }
    }

    @EnsuresCalledMethods(value = "this.log", methods = "close")
    void abort() throws IOException { log.close(); }
  }

  /** The manual's way out of the either-or problem. */
  static class Closing implements Closeable {
    @Owning private final Writer log;

    Closing() throws IOException { log = new FileWriter("f"); }

    @EnsuresCalledMethods(value = {"this", "this.log"}, methods = "close")
    void commit() throws IOException {
      log.write("commit");
      close();
    }

    @EnsuresCalledMethods(value = {"this", "this.log"}, methods = "close")
    @EnsuresCalledMethodsOnException(value = "this", methods = "close")
    void abort() throws IOException { close(); }

    @EnsuresCalledMethods(value = "this.log", methods = "close")
    public void close() throws IOException { log.close(); }
  }

  static void callers(boolean good) throws IOException {
    try (Closing closing = new Closing()) {
      closing.commit();
    }
    new Closing().toString(); // warns
    Chained chained = new Chained();
    if (good) chained.commit(); else chained.abort();
    new EitherOr().commit();
    new Chained(); // warns
  }
}
