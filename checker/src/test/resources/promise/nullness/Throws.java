import dev.stubsmith.qual.*;
import java.util.*;
import org.checkerframework.checker.nullness.qual.*;
import org.checkerframework.dataflow.qual.*;

class Throws {
  @Nullable String name;

  @ThrowsException void fail() { throw new IllegalStateException(); }
  @ThrowsException static <T> T failWith(String format, Object... arguments) { throw new Error(); }

  @ThrowsException
  void forgetAndFail() {
    name = null;
    throw new IllegalStateException();
  }

  static class Never {
    @ThrowsException Never() { throw new IllegalStateException(); }
  }

  static class Child extends Throws {
    @Override void fail() { throw new Error(); }
  }

  static final String CONSTANT = failWith("in an initialiser");

  int endsThePath(@Nullable String a, @Nullable String b, @Nullable String c, Child child) {
    if (a == null) fail();
    if (b == null) child.fail();
    if (c == null) new Never();
    return a.length() + b.length() + c.length();
  }

  String asValue(@Nullable String a) {
    String fallback = a == null ? failWith("no %s", "a") : "";
    return a;
  }

  int deadCodeAfterIt(int n) {
    fail();
    for (int i = 0; i < n; i++) n += i;
    return n;
  }

  void caught(@Nullable String a) {
    try {
      if (a == null) fail();
      a.length();
    } catch (IllegalStateException e) {
      a.length(); // :: dereference.of.nullable
    }
  }

  void inFinally(@Nullable String a) {
    try {
      if (a == null) fail();
    } finally {
      a.length(); // :: dereference.of.nullable
    }
  }

  void handlersSeeItsWrites(boolean stop) {
    if (name == null) return;
    try {
      if (stop) forgetAndFail();
    } finally {
      name.length(); // :: dereference.of.nullable
    }
  }

  static class Initialised {
    String text;

    Initialised(boolean known) {
      if (known) text = "";
      else failWith("unknown");
    }
  }
}
