import dev.stubsmith.qual.*;
import java.io.*;
import org.checkerframework.checker.calledmethods.qual.*;
import org.checkerframework.checker.mustcall.qual.*;

class Leaks {
  @InheritableMustCall("release")
  static class Lease {
    void release() {}

    @WritesFields({})
    @CreatesMustCallFor("this")
    void renew() {}

  }

  @ThrowsException static void fail() { throw new IllegalStateException(); }
  @ThrowsException static void failChecked() throws IOException { throw new IOException(); }
  @ThrowsException static Lease none() { throw new IllegalStateException(); }

  void leaksByThrowing(boolean bad) {
    Lease lease = new Lease(); // :: required.method.not.called
    if (bad) fail();
    lease.release();
  }

  void leaksPastAnotherCatch(boolean bad) {
    Lease lease = new Lease(); // :: required.method.not.called
    try {
      if (bad) lib.Gauge.stubbedFail();
    } catch (NumberFormatException e) {
      // Not what is thrown.
    }
    lease.release();
  }

  void leaksInTheCatch(boolean bad) {
    Lease lease = new Lease(); // :: required.method.not.called
    try {
      if (bad) fail();
    } catch (RuntimeException e) {
      return;
    }
    lease.release();
  }

  void releasedInFinally(boolean bad) {
    Lease lease = new Lease();
    try {
      if (bad) fail();
    } finally {
      lease.release();
    }
  }

  void releasedAfterTheCatch(boolean bad, boolean worse) {
    Lease lease = new Lease();
    try {
      if (bad) fail();
      if (worse) failChecked();
    } catch (IOException | RuntimeException e) {
      // Carry on.
    }
    lease.release();
  }

  void releasedFirst(boolean bad) {
    Lease lease = new Lease();
    if (bad) {
      lease.release();
      fail();
    }
    lease.release();
  }

  void noResultToLeak() {
    none();
  }

  Lease held;
  int count;

  @WritesFields("count") void tick() {}
  @WritesFields("held") void replace() {}

  @EnsuresCalledMethods(value = "held", methods = "release")
  void calledMethodsKept() {
    held.release();
    tick();
  }

  @EnsuresCalledMethods(value = "held", methods = "release")
  void calledMethodsLost() { // :: contracts.postcondition
    held.release();
    replace();
  }

  @SuppressWarnings("resourceleak:reset.not.owning")
  @EnsuresCalledMethods(value = "held", methods = "release")
  void newObligation() { // :: contracts.postcondition
    held.release();
    held.renew();
  }

  @WritesFields("1st") void malformed() {} // :: writesfields.malformed
}
