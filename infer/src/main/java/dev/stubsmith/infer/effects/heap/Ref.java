package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** An object, or a class of objects, as one method sees it. */
public sealed interface Ref {
  /** Any object at all. */
  enum Any implements Ref {
    OBJECT
  }

  /**
   * An object that the call made.
   *
   * @param site the instruction that made it, or called the method that did
   * @param exact whether {@code type} is its very class, and not a supertype
   */
  record Made(int site, Type type, boolean exact) implements Ref {
    /** In a summary, objects are told apart by their types alone. */
    public static final int IN_CALLEE = -1;

    public Made at(int otherSite) {
      return new Made(otherSite, type, exact);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Made that
          && site == that.site
          && exact == that.exact
          && type.equals(that.type);
    }

    @Override
    public int hashCode() {
      return 31 * site + type.getInternalName().hashCode();
    }
  }

  /** What is reached from an argument or a static field. A caller may know it to be new. */
  final class Reached implements Ref {
    private final int argument;
    private final @Nullable FieldInfo staticRoot;
    private final boolean deep;
    private final List<Location> steps;

    /** Kept, since paths are the keys of every table. */
    private final int hash;

    public Reached(
        int argument, @Nullable FieldInfo staticRoot, boolean deep, List<Location> steps) {
      this.argument = argument;
      this.staticRoot = staticRoot;
      this.deep = deep;
      this.steps = steps;
      int sum = 2 * (staticRoot == null ? argument : staticRoot.hashCode()) + (deep ? 1 : 0);
      for (int i = 0; i < steps.size(); i++) {
        sum = 8191 * sum + steps.get(i).hashCode();
      }
      hash = sum;
    }

    /** The root; -1 if that is {@link #staticRoot}. */
    public int argument() {
      return argument;
    }

    public @Nullable FieldInfo staticRoot() {
      return staticRoot;
    }

    /** Whether any number of the summary's {@code traversed} steps come before {@link #steps}. */
    public boolean deep() {
      return deep;
    }

    public List<Location> steps() {
      return steps;
    }

    public static Reached ofArgument(int argument) {
      return new Reached(argument, null, false, List.of());
    }

    public static Reached ofStatic(FieldInfo field) {
      return new Reached(-1, field, false, List.of());
    }

    /** The root, and all that the traversed steps reach from it. */
    Reached deepened() {
      return deep && steps.isEmpty() ? this : new Reached(argument, staticRoot, true, List.of());
    }

    Reached then(Location step) {
      List<Location> longer =
          switch (steps.size()) {
            case 0 -> List.of(step);
            case 1 -> List.of(steps.get(0), step);
            default -> {
              List<Location> all = new ArrayList<>(steps.size() + 1);
              all.addAll(steps);
              all.add(step);
              yield all;
            }
          };
      return new Reached(argument, staticRoot, deep, longer);
    }

    /** Whether this is an argument itself. */
    public boolean isArgument() {
      return staticRoot == null && !deep && steps.isEmpty();
    }

    /** The field that holds the object, if the last step is one. */
    public @Nullable FieldInfo holder() {
      if (steps.isEmpty()) {
        return deep ? null : staticRoot;
      }
      return steps.get(steps.size() - 1) instanceof Location.Field last ? last.field() : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (this == other) {
        return true;
      }
      if (!(other instanceof Reached that
          && hash == that.hash
          && argument == that.argument
          && deep == that.deep
          && Objects.equals(staticRoot, that.staticRoot)
          && steps.size() == that.steps.size())) {
        return false;
      }
      for (int i = 0; i < steps.size(); i++) {
        if (!steps.get(i).equals(that.steps.get(i))) {
          return false;
        }
      }
      return true;
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return (staticRoot == null ? "argument " + argument : staticRoot)
          + (deep ? " ... " : " ")
          + steps;
    }
  }
}
