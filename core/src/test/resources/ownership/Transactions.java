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

  static void callers(boolean good) throws IOException {
    Chained chained = new Chained();
    if (good) chained.commit(); else chained.abort();
    new EitherOr().commit();
    new Chained(); // warns
  }
}
