package own;

import java.io.*;
import org.checkerframework.checker.calledmethods.qual.*;
import org.checkerframework.checker.mustcall.qual.*;

class Wrappers {
  static class Counting extends FilterInputStream {
    @MustCallAlias Counting(@MustCallAlias InputStream in) { super(in); }
    @MustCallAlias Counting(int size, @MustCallAlias InputStream in) { this(new BufferedInputStream(in, size)); }
  }

  /** The annotated JDK says nothing about FilterWriter, so its code is read. */
  static class Upper extends FilterWriter {
    @MustCallAlias Upper(@MustCallAlias Writer out) { super(out); }
  }

  static class Once extends FilterInputStream {
    private boolean closed;

    @MustCallAlias Once(@MustCallAlias InputStream in) { super(in); }

    public void close() throws IOException {
      if (closed) return;
      closed = true;
      super.close();
    }
  }

  /** The checker would accept an alias here, and then miss the leak below. */
  static class Shield extends FilterInputStream {
    Shield(InputStream in) { super(in); }
    public void close() {}
  }

  static class Own implements Closeable {
    @Owning private final Reader in;

    @MustCallAlias Own(@MustCallAlias Reader in) { this.in = in; }

    @EnsuresCalledMethods(value = "this.in", methods = "close")
    public void close() throws IOException { in.close(); }
  }

  /** In source, the checker would reject this store of an alias. */
  static class Checked implements Closeable {
    @Owning private final Reader in;

    Checked(@Owning Reader in) { this.in = java.util.Objects.requireNonNull(in); }

    @EnsuresCalledMethods(value = "this.in", methods = "close")
    public void close() throws IOException { in.close(); }
  }

  static class OwnSubclass extends Own {
    @MustCallAlias OwnSubclass(@MustCallAlias Reader in) { super(in); }
  }

  static class Both implements Closeable {
    @Owning private final Reader in;
    @Owning private final Writer out;

    Both(@Owning Reader in, @Owning Writer out) {
      this.in = in;
      this.out = out;
    }

    @EnsuresCalledMethods(value = {"this.in", "this.out"}, methods = "close")
    public void close() throws IOException {
      try {
        in.close();
      } finally {
        out.close();
      }
    }
  }

  /** The checker would reject an alias that is passed as an owning argument. */
  static class Probing extends FilterInputStream {
    Probing(InputStream in) throws IOException {
      super(in);
      if (in.read() < 0) Parameters.quietly(in);
    }
  }

  static class Borrower implements Closeable {
    private final Reader in;
    Borrower(Reader in) { this.in = in; }
    public void close() {}
  }

  @MustCallAlias static Reader decoded(@MustCallAlias InputStream in) { return new InputStreamReader(in); }

  @MustCallAlias static InputStream buffered(@MustCallAlias InputStream in, boolean wanted) {
    return wanted ? new BufferedInputStream(in) : in;
  }

  static InputStream unrelated(InputStream in, boolean same) throws IOException {
    return same ? in : new FileInputStream("f");
  }

  static void callers(InputStream borrowed, Reader lent) throws IOException {
    new Counting(borrowed).read();
    new Own(lent).toString();
    decoded(borrowed).read();
    new Own(new FileReader("f")).close();
    new Once(buffered(new FileInputStream("f"), true)).close();
    new Own(new FileReader("f")).toString(); // warns
    new OwnSubclass(new FileReader("f")).toString(); // warns
    new Shield(new FileInputStream("f")).close(); // warns
  }
}
