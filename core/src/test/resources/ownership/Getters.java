package own;

import java.io.*;
import java.util.*;
import java.net.Socket;
import org.checkerframework.checker.mustcall.qual.*;

class Getters {
  static Writer shared;
  Writer out;
  Writer[] slots;
  Getters next;
  Socket socket;

  @NotOwning Writer field() { return out; }
  @NotOwning static Writer ofStatic() { return shared; }
  @NotOwning static Writer ofArgument(Getters other) { return other.out; }
  @NotOwning Writer element(int i) { return slots[i]; }
  @NotOwning Writer throughCall() { return field(); }
  @NotOwning Writer checked() { return Objects.requireNonNull(out); }
  @NotOwning Writer orElse(Writer fallback) { return out != null ? out : fallback; }
  @NotOwning InputStream ofSocket() throws IOException { return socket.getInputStream(); }
  @NotOwning Writer recursive() { return next == null ? out : next.recursive(); }

  @NotOwning Writer last() {
    Getters at = this;
    while (at.next != null) at = at.next;
    return at.out;
  }

  @NotOwning Writer flushed() throws IOException {
    Writer w = out;
    w.flush();
    return w;
  }

  @NotOwning Writer lazy() throws IOException {
    if (out == null) out = new FileWriter("f"); // warns
    return out;
  }

  @NotOwning Writer lazyThroughLocal() throws IOException {
    Writer w = out;
    if (w == null) {
      w = new FileWriter("f"); // warns
      out = w;
    }
    return w;
  }

  interface Source {
    @NotOwning Writer writer();
  }

  abstract static class Narrower implements Source {
    @NotOwning public abstract PrintWriter writer();
  }

  static class Fixed extends Narrower {
    PrintWriter writer;
    @NotOwning public PrintWriter writer() { return writer; }
  }

  static class Unsupported implements Source {
    @NotOwning public Writer writer() { throw new UnsupportedOperationException(); }
  }

  static class Fluent implements Closeable {
    int size;
    @NotOwning Fluent grow() { size++; return this; }
    public void close() {}
  }

  static Source lambda(Writer w) { return () -> w; }

  static void borrows(Getters g, Source source, Fluent fluent) throws IOException {
    g.field().write(1);
    g.checked().write(1);
    g.lazy().write(1);
    source.writer().write(1);
    fluent.grow().grow();
  }
}
