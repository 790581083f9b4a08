package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Site;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;

/** A promise about what a method does. These are the keys of the solver. */
sealed interface Goal extends Promise {
  MethodInfo method();

  @Override
  default Member member() {
    return method().member();
  }

  @Override
  default Target target() {
    return Target.METHOD;
  }

  /** A goal that an annotation states, and that so binds the method's overriders too. */
  sealed interface Stated extends Goal {
    /** The same promise, made by an overrider or an overridden method. */
    Stated on(MethodInfo other);
  }

  /** The result is never the caller's to close. */
  record Lends(MethodInfo method) implements Stated {
    @Override
    public Lends on(MethodInfo other) {
      return new Lends(other);
    }

    @Override
    public String annotation() {
      return Names.NOT_OWNING;
    }
  }

  /** By the time that the method returns, the argument is closed or has a new owner. */
  record Takes(MethodInfo method, int argument) implements Stated {
    @Override
    public Takes on(MethodInfo other) {
      return new Takes(other, argument);
    }

    @Override
    public Target target() {
      return Target.parameter(method.parameterOf(argument));
    }

    @Override
    public String annotation() {
      return Names.OWNING;
    }
  }

  /** The result and the argument are one resource: closing either will do. */
  record Wraps(MethodInfo method, int argument) implements Stated {
    @Override
    public Wraps on(MethodInfo other) {
      return new Wraps(other, argument);
    }

    @Override
    public Target target() {
      return argument == 0 && !method.isStatic()
          ? Target.RECEIVER
          : Target.parameter(method.parameterOf(argument));
    }

    @Override
    public String annotation() {
      return Names.MUST_CALL_ALIAS;
    }
  }

  /** The subject is null or has had {@code name} called, at every return or at every throw. */
  record Calls(MethodInfo method, Subject subject, String name, boolean onThrow) implements Stated {
    @Override
    public Calls on(MethodInfo other) {
      return new Calls(other, subject, name, onThrow);
    }

    Calls when(boolean throwing) {
      return new Calls(method, subject, name, throwing);
    }

    @Override
    public String annotation() {
      return onThrow ? Names.ENSURES_ON_EXCEPTION : Names.ENSURES;
    }
  }

  /** The field is null or has had {@code name} called whenever {@code store} overwrites it. */
  record Clears(Site store, FieldInfo field, String name) implements Goal {
    @Override
    public MethodInfo method() {
      return store.method();
    }

    @Override
    public String annotation() {
      return Names.CREATES_MUST_CALL_FOR;
    }
  }

  /** This one body of a library's disposer calls {@code name} on the field. */
  record Closes(MethodInfo method, FieldInfo field, String name) implements Goal {
    @Override
    public String annotation() {
      return Names.OWNING;
    }
  }

  /** This one body of a disposer still closes what the superclass wraps. */
  record Forwards(MethodInfo method) implements Goal {
    @Override
    public String annotation() {
      return Names.MUST_CALL_ALIAS;
    }
  }
}
