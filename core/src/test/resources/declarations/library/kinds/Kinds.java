package kinds;

import java.util.List;
import java.util.Map;
import javax.annotation.CheckForNull;
import org.checkerframework.checker.nullness.qual.NonNull;
import org.checkerframework.checker.nullness.qual.Nullable;

public class Kinds<T extends @Nullable Object> {
  public Kinds() {}

  public <U extends Number & Comparable<U>> Kinds(U bounded, int... more) {}

  public class Inner<V> {
    public Inner(@Nullable String optional, List<T> generic) {}

    public class Innermost {
      public Innermost(long wide, @Nullable Object optional) {}

      public void both(T outer, V inner) {}
    }
  }

  public static class Dollar$Name {
    public static void größe$(Dollar$Name[][] arrays, Map.Entry<String, ?>[]... entries) {}
  }

  public enum Color {
    RED(null) {
      @Override
      public void paint() {}
    };

    Color(@Nullable String name) {}

    public void paint() {}
  }

  public record Pair(@Nullable String first, @Nullable String[] rest) {
    public Pair {}

    public static void call() {}
  }

  public sealed interface Shape permits Dot {
    void draw();

    default void redraw() {
      helper();
    }

    private void helper() {}

    static void call() {}
  }

  public static final class Dot implements Shape, Comparable<Dot> {
    @Override
    public void draw() {}

    @Override
    public int compareTo(Dot other) {
      return 0;
    }
  }

  public @interface Marker {
    int value();
  }

  private static class Hidden {
    private Hidden() {}
  }

  public static <@Nullable N extends @Nullable Object> void nullableOnly(N item) {}

  public static <N extends @NonNull Object> void nonNullOnly(N item) {}

  public @Nullable Inner<String> maybeInner() {
    return null;
  }

  public static List<? extends @Nullable String> maybeItems() {
    return List.of();
  }

  public static @Nullable String[] maybeElements() {
    return new String[0];
  }

  public static String @Nullable [] maybeArray() {
    return null;
  }

  public static void maybeVarargs(@Nullable Object... items) {}

  @CheckForNull
  public static String[] legacy(@CheckForNull String text) {
    return null;
  }

  public static @Nullable String parse(java.util.Date date) {
    return null;
  }

  public static String parse(java.sql.Date date) {
    return secret(new Hidden());
  }

  private static String secret(Hidden hidden) {
    Runnable lambda = () -> {};
    return new Object() {
      String text() {
        return "";
      }
    }.text();
  }
}
