package dev.stubsmith.common;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;

/** Reads the files that are packaged with Stubsmith. */
public final class Resources {
  private Resources() {}

  /** The content of a resource, named as for {@link Class#getResource}. */
  public static byte[] read(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      return Objects.requireNonNull(in, name).readAllBytes();
    } catch (IOException e) {
      throw new BugException("the resource " + name, e);
    }
  }
}
