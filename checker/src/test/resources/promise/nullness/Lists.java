import dev.stubsmith.qual.*;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

class Lists {
  int a;
  int b;

  @WritesFields("") void empty() {} // :: writesfields.malformed
  @WritesFields("this.a") void expression() {} // :: writesfields.malformed
  @WritesFields("String[]") void namedArray() {} // :: writesfields.malformed
  @WritesFields("*") void star() {} // :: writesfields.malformed
  @WritesFields("a.") void dot() {} // :: writesfields.malformed
  @WritesFields("c") void noField() {} // :: writesfields.unresolved
  @WritesFields("java.util.Lst.*") void noClass() {} // :: writesfields.unresolved
  @WritesFields("Lists$1.x") void anonymousClass() {}

  @SuppressWarnings("nullness:writesfields")
  @WritesFields("c") void suppressed() {}

  @WritesFields({"a", "b"}) void narrowed() {}
  @WritesFields("a") void respelt() {}
  @WritesFields("a") void widened() {}
  @WritesFields("a") void skipsAGeneration() {}
  @WritesFields("byte[]") void bytes() {}
  @WritesFields("Lists.*") void ownFields() {}
  @WritesFields("Lists.*") void subtype() {}
  @WritesFields("Lists.Child.*") void supertype() {}
  @SideEffectFree void pure() {}
  void unbounded() {}

  static class Child extends Lists {
    int c;

    @Override @WritesFields("a") void narrowed() {}
    @Override @WritesFields("Lists.a") void respelt() {}
    @Override @WritesFields({"a", "b"}) void widened() {} // :: writesfields.override
    @Override void skipsAGeneration() {}
    @Override @WritesFields("boolean[]") void bytes() {} // :: writesfields.override
    @Override @WritesFields({"a", "c"}) void ownFields() {}
    @Override @WritesFields("Lists.Child.*") void subtype() {}
    @Override @WritesFields("Lists.*") void supertype() {} // :: writesfields.override
    @Override @WritesFields("c") void pure() {} // :: writesfields.override
    @Override @WritesFields("c") void unbounded() {}
  }

  static class Grandchild extends Child {
    @Override @WritesFields("b") void skipsAGeneration() {} // :: writesfields.override
  }

  interface Action {
    @WritesFields("Lists.a") void run();
  }

  void references() {
    Action within = this::respelt;
    Action wider = this::narrowed; // :: writesfields.override
  }
}
