package dev.stubsmith.audit.differential;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run fails if it opens more than it closes, whether it returns or throws. The program counts in
 * the static int fields {@code opened} and {@code closed} of its public class. A warning anywhere
 * reports the leak, since ownership moves it to the code at fault.
 */
public final class LeakOracle implements Oracle {
  @Override
  public String checker() {
    return "ResourceLeak";
  }

  @Override
  public Optional<RuntimeFailure> failure(Class<?> program, @Nullable Throwable thrown) {
    int opened = count(program, "opened");
    int closed = count(program, "closed");
    return opened > closed
        ? Optional.of(new RuntimeFailure("opened " + opened + ", closed " + closed, List.of()))
        : Optional.empty();
  }

  @Override
  public boolean reports(LineWarning warning, RuntimeFailure failure) {
    return !warning.key().startsWith("type.argument");
  }

  private static int count(Class<?> program, String name) {
    try {
      Field counter = program.getDeclaredField(name);
      counter.setAccessible(true);
      return counter.getInt(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(program + " needs a static int " + name, e);
    }
  }
}
