package lib;

import dev.stubsmith.qual.ThrowsException;
import dev.stubsmith.qual.WritesFields;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Seen only as a class file. The last three methods are annotated in library.astub. */
public class Gauge {
  public @Nullable String label;
  private int reading;

  @WritesFields("reading")
  public void bump() {}

  @WritesFields("label")
  public void unlabel() {}

  @WritesFields({"sun.gone.Cache.*", "sun.gone.Counter.total"})
  public void hidden() {}

  @WritesFields("lib.Gauge$1.*")
  public void anonymous() {}

  @WritesFields("two words")
  public void garbled() {}

  @ThrowsException
  public static void fail() {
    throw new IllegalStateException();
  }

  public void stubbedBump() {}

  public void stubbedUnlabel() {}

  public static void stubbedFail() {
    throw new IllegalStateException();
  }
}
