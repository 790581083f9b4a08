package dev.stubsmith.infer.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.analysis.Value;

/**
 * The reaching definitions of a value, seen through locals, copies and casts. An origin is the
 * index of the instruction that made the value (for a caught exception, the handler's label), or an
 * argument.
 */
public final class ValueOrigins implements Value {
  /** Values with one small origin are most of what flows hold, so all methods share them. */
  private static final int SHARED_ARGUMENTS = 256;

  private static final ValueOrigins[] SHARED =
      IntStream.range(-SHARED_ARGUMENTS, 4096)
          .mapToObj(origin -> new ValueOrigins(new int[] {origin}, 1))
          .toArray(ValueOrigins[]::new);

  private final int[] sorted;
  private final int slots;

  private ValueOrigins(int[] sorted, int slots) {
    this.sorted = sorted;
    this.slots = slots;
  }

  static ValueOrigins none() {
    return new ValueOrigins(new int[0], 1);
  }

  static ValueOrigins of(int origin, int slots) {
    int shared = origin + SHARED_ARGUMENTS;
    return slots == 1 && shared >= 0 && shared < SHARED.length
        ? SHARED[shared]
        : new ValueOrigins(new int[] {origin}, slots);
  }

  /** The origin that stands for an argument; 0 is the receiver, if there is one. */
  public static int ofArgument(int argument) {
    return ~argument;
  }

  public static boolean isArgument(int origin) {
    return origin < 0;
  }

  /** The argument that an origin stands for. */
  public static int argument(int origin) {
    return ~origin;
  }

  public int count() {
    return sorted.length;
  }

  public int get(int index) {
    return sorted[index];
  }

  public IntStream stream() {
    return Arrays.stream(sorted);
  }

  /** Whether the value always comes from this origin. */
  public boolean isOnly(int origin) {
    return sorted.length == 1 && sorted[0] == origin;
  }

  public boolean contains(int origin) {
    return Arrays.binarySearch(sorted, origin) >= 0;
  }

  /** Returns {@code this} if the other adds nothing. */
  ValueOrigins union(ValueOrigins other) {
    if (includes(other)) {
      return this;
    }
    int[] merged = new int[sorted.length + other.sorted.length];
    int length = 0;
    for (int i = 0, j = 0; i < sorted.length || j < other.sorted.length; ) {
      boolean mine =
          j == other.sorted.length || (i < sorted.length && sorted[i] <= other.sorted[j]);
      int next = mine ? sorted[i++] : other.sorted[j++];
      if (length == 0 || merged[length - 1] != next) {
        merged[length++] = next;
      }
    }
    // Sharing the other's value lets the next merge see at once that nothing is new.
    return length == other.sorted.length && slots == other.slots
        ? other
        : new ValueOrigins(Arrays.copyOf(merged, length), slots);
  }

  private boolean includes(ValueOrigins other) {
    int found = 0;
    for (int i = 0; i < sorted.length && found < other.sorted.length; i++) {
      found += sorted[i] == other.sorted[found] ? 1 : 0;
    }
    return found == other.sorted.length;
  }

  @Override
  public int getSize() {
    return slots;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof ValueOrigins that
            && slots == that.slots
            && Arrays.equals(sorted, that.sorted));
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(sorted);
  }

  @Override
  public String toString() {
    return Arrays.toString(sorted);
  }
}
