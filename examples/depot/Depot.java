package depot;

import java.io.Closeable;
import java.io.FileWriter;
import java.io.IOException;
import java.io.Writer;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Correct code on which three stock checkers give false warnings. */
public class Depot implements Closeable {
  private final Writer manifest;
  private @Nullable String driver;
  private int parcels;

  public Depot(String path) throws IOException {
    manifest = new FileWriter(path);
  }

  public void assign(String name) {
    driver = name;
  }

  // Gets @WritesFields("parcels"), so a call keeps what is known about driver.
  void load() {
    parcels++;
  }

  // Gets @ThrowsException, so the code after a call is not reached.
  static void refuse(String why) {
    throw new IllegalStateException(why);
  }

  // Gets @NotOwning, so callers need not close the result.
  Writer manifest() {
    return manifest;
  }

  // Gets @LessThan("#2 + 1") on first, so the array's size is not negative.
  private static int[] bays(int first, int last) {
    return new int[last - first];
  }

  public int[] dispatch(int first, int last) throws IOException {
    if (driver == null) {
      refuse("no driver");
    }
    load();
    String entry = driver.trim();
    manifest().write(entry);
    return first <= last ? bays(first, last) : new int[0];
  }

  @Override
  public void close() throws IOException {
    manifest.close();
  }
}
