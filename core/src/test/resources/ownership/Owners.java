package own;

import java.io.*;
import org.checkerframework.checker.calledmethods.qual.*;
import org.checkerframework.checker.mustcall.qual.*;

class Owners {
  @InheritableMustCall("stop")
  static class Journal {
    @Owning private final Writer out;

    Journal() throws IOException { out = new FileWriter("f"); }

    @EnsuresCalledMethods(value = "this.out", methods = "close")
    void stop() throws IOException { release(); }

    @EnsuresCalledMethods(value = "this.out", methods = "close")
    @EnsuresCalledMethodsOnException(value = "this.out", methods = "close")
    private void release() throws IOException { out.close(); }
  }

  static class LoudJournal extends Journal {
    LoudJournal() throws IOException {}

    void stop() throws IOException {
      System.out.println("stopping");
      super.stop();
    }
  }

  /** Owns what is a resource only by inference. */
  @InheritableMustCall("close")
  static class Service implements AutoCloseable {
    @Owning private final Journal journal;

    Service() throws IOException { journal = new Journal(); }

    @NotOwning Journal journal() { return journal; }

    @EnsuresCalledMethods(value = "this.journal", methods = "stop")
    public void close() throws IOException { journal.stop(); }
  }

  static class Rolling implements Closeable {
    @Owning private Writer out;

    @CreatesMustCallFor("this")
    void roll(String name) throws IOException {
      close();
      out = new FileWriter(name);
    }

    @CreatesMustCallFor("this")
    void rollToDefault() throws IOException { roll("f"); }

    @EnsuresCalledMethods(value = "this.out", methods = "close")
    public void close() throws IOException {
      if (out != null) {
        out.close();
        out = null;
      }
    }
  }

  /** A failure to close the first leaves the second open. */
  static class Careless implements Closeable {
    @Owning private final Writer first;
    private final Writer second;

    @MustCallAlias Careless(@MustCallAlias Writer first, Writer second) {
      this.first = first;
      this.second = second;
    }

    @EnsuresCalledMethods(value = "this.first", methods = "close")
    public void close() throws IOException {
      first.close();
      second.close();
    }
  }

  static class Forgets implements Closeable {
    private Writer out;
    Forgets() throws IOException { out = new FileWriter("f"); } // warns
    public void close() { out = null; }
  }

  static class Replaces implements Closeable {
    private Writer out;
    void set(Writer other) { out = other; }
    public void close() throws IOException { out.close(); }
  }

  static class Base implements Closeable {
    private final Writer out;
    Base() throws IOException { out = new FileWriter("f"); } // warns
    public void close() throws IOException { out.close(); }
  }

  static class SkipsSuper extends Base {
    SkipsSuper() throws IOException {}
    public void close() {}
  }

  /** With @ThrowsException on fail, the checker sees that close may leave the field open. */
  static class Strict implements Closeable {
    private final Writer out;
    boolean busy;
    Strict() throws IOException { out = new FileWriter("f"); } // warns
    static void fail() { throw new IllegalStateException(); }

    public void close() throws IOException {
      if (busy) fail();
      out.close();
    }
  }

  /** An obligation would make the factory's return statement a type error. */
  static class Disguised implements AutoCloseable {
    private final Writer out;
    Disguised() throws IOException { out = new FileWriter("f"); } // warns
    static AutoCloseable make() throws IOException { return new Disguised(); }
    public void close() throws IOException { out.close(); }
  }

  static class InMemory {
    private final StringWriter text = new StringWriter();
    StringWriter text() { return text; }
    void finish() throws IOException { text.close(); }
  }

  static class Discard extends OutputStream {
    @Owning static final Discard INSTANCE = new Discard();
    static final Writer NEVER_CLOSED = open(); // warns

    public void write(int b) {}
  }

  static native Writer open();

  static void callers() throws IOException {
    try (Service service = new Service(); Rolling rolling = new Rolling()) {
      service.journal();
      rolling.rollToDefault();
    }
    new Journal().stop();
    new LoudJournal(); // warns
  }
}
