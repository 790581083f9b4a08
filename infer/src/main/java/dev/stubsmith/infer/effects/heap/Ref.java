package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.List;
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
  }

  /**
   * What is reached from an argument or a static field. A caller may know it to be new.
   *
   * @param argument -1 if the root is {@code staticRoot}
   * @param deep whether any number of the summary's {@code traversed} steps come before {@code
   *     steps}
   */
  record Reached(int argument, @Nullable FieldInfo staticRoot, boolean deep, List<Location> steps)
      implements Ref {
    public static Reached ofArgument(int argument) {
      return new Reached(argument, null, false, List.of());
    }

    public static Reached ofStatic(FieldInfo field) {
      return new Reached(-1, field, false, List.of());
    }

    /** The root, and all that the traversed steps reach from it. */
    Reached deepened() {
      return new Reached(argument, staticRoot, true, List.of());
    }

    Reached then(Location step) {
      Location[] longer = steps.toArray(new Location[steps.size() + 1]);
      longer[steps.size()] = step;
      return new Reached(argument, staticRoot, deep, List.of(longer));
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
  }
}
