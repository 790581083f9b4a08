package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A place in a declaration that has a nullness qualifier. */
public sealed interface NullSlot {
  ClassInfo owner();

  Member member();

  Target target();

  /** The erased type. */
  Type type();

  /** Whether the source declares it, so that it can be annotated. */
  boolean isInSource();

  /** A field. */
  record FieldSlot(FieldInfo field) implements NullSlot {
    @Override
    public ClassInfo owner() {
      return field.owner();
    }

    @Override
    public Member member() {
      return field.member();
    }

    @Override
    public Target target() {
      return Target.FIELD;
    }

    @Override
    public Type type() {
      return field.type();
    }

    @Override
    public boolean isInSource() {
      return !field.has(Opcodes.ACC_SYNTHETIC);
    }

    @Override
    public String toString() {
      return field.toString();
    }
  }

  /** A method's result, or one of its arguments as {@link MethodInfo} counts them. */
  record MethodSlot(MethodInfo method, int argument) implements NullSlot {
    private static final int RESULT = -1;

    public static MethodSlot resultOf(MethodInfo method) {
      return new MethodSlot(method, RESULT);
    }

    public boolean isResult() {
      return argument == RESULT;
    }

    /** The same place on an overrider, or on a method that is overridden. */
    public MethodSlot on(MethodInfo other) {
      return new MethodSlot(other, argument);
    }

    @Override
    public ClassInfo owner() {
      return method.owner();
    }

    @Override
    public Member member() {
      return method.member();
    }

    @Override
    public Target target() {
      return isResult() ? Target.RETURN : Target.parameter(method.parameterOf(argument));
    }

    @Override
    public Type type() {
      return isResult() ? method.returnType() : method.argumentTypes().get(argument);
    }

    @Override
    public boolean isInSource() {
      // A local class's constructor also takes the variables that the class captures.
      return !method.isSynthetic()
          && (isResult() || method.parameterOf(argument) >= 1)
          && !(method.isConstructor() && owner().canonicalName() == null);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof MethodSlot that
          && method.equals(that.method)
          && argument == that.argument;
    }

    @Override
    public int hashCode() {
      return 31 * method.hashCode() + argument;
    }

    @Override
    public String toString() {
      return (isResult() ? "the result" : target().label()) + " of " + method;
    }
  }

  /** The elements of an array, or a type argument, at a {@link Target#typePath} of one step. */
  record ElementSlot(NullSlot container, String path) implements NullSlot {
    public static final String ARRAY = "[";

    @Override
    public ClassInfo owner() {
      return container.owner();
    }

    @Override
    public Member member() {
      return container.member();
    }

    @Override
    public Target target() {
      return new Target(container.target().kind(), container.target().parameter(), path);
    }

    @Override
    public Type type() {
      return StaticTypes.component(container.type());
    }

    @Override
    public boolean isInSource() {
      return container.isInSource();
    }

    @Override
    public String toString() {
      return "the elements of " + container;
    }
  }
}
