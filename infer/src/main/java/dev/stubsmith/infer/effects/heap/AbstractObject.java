package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A node of the points-to graph: an allocation site, an access path from an argument or a static,
 * or any object.
 */
public sealed interface AbstractObject {
  /** Any object at all. */
  enum Any implements AbstractObject {
    OBJECT
  }

  /**
   * An object that the call made.
   *
   * @param site the instruction that made it, or called the method that did
   * @param exact whether {@code type} is its very class, and not a supertype
   */
  record Allocated(int site, Type type, boolean exact) implements AbstractObject {
    /** In a summary, objects are told apart by their types alone. */
    public static final int IN_CALLEE = -1;

    public Allocated at(int otherSite) {
      return new Allocated(otherSite, type, exact);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Allocated that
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
  final class AccessPath implements AbstractObject {
    private final int argument;
    private final @Nullable FieldInfo staticRoot;
    private final boolean deep;
    private final List<HeapLocation> steps;

    /** Kept, since paths are the keys of every table. */
    private final int hash;

    public AccessPath(
        int argument, @Nullable FieldInfo staticRoot, boolean deep, List<HeapLocation> steps) {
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

    public List<HeapLocation> steps() {
      return steps;
    }

    public static AccessPath ofArgument(int argument) {
      return new AccessPath(argument, null, false, List.of());
    }

    public static AccessPath ofStatic(FieldInfo field) {
      return new AccessPath(-1, field, false, List.of());
    }

    /** The root, and all that the traversed steps reach from it. */
    AccessPath deepened() {
      return deep && steps.isEmpty() ? this : new AccessPath(argument, staticRoot, true, List.of());
    }

    AccessPath then(HeapLocation step) {
      List<HeapLocation> longer =
          switch (steps.size()) {
            case 0 -> List.of(step);
            case 1 -> List.of(steps.get(0), step);
            default -> {
              List<HeapLocation> all = new ArrayList<>(steps.size() + 1);
              all.addAll(steps);
              all.add(step);
              yield all;
            }
          };
      return new AccessPath(argument, staticRoot, deep, longer);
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
      return steps.get(steps.size() - 1) instanceof HeapLocation.FieldLocation last
          ? last.field()
          : null;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      if (this == other) {
        return true;
      }
      if (!(other instanceof AccessPath that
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
