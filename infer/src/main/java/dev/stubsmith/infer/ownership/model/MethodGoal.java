package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;

/** An ownership claim about one method, to be proved. These are the solver's keys. */
public sealed interface MethodGoal extends OwnershipClaim {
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
  sealed interface AnnotationGoal extends MethodGoal {
    /** The same promise, made by an overrider or an overridden method. */
    AnnotationGoal on(MethodInfo other);
  }

  /** The result is never the caller's to close. */
  record NotOwningResult(MethodInfo method) implements AnnotationGoal {
    @Override
    public NotOwningResult on(MethodInfo other) {
      return new NotOwningResult(other);
    }

    @Override
    public String annotation() {
      return KnownAnnotation.NOT_OWNING.type();
    }
  }

  /** By the time that the method returns, the argument is closed or has a new owner. */
  record OwningParameter(MethodInfo method, int argument) implements AnnotationGoal {
    @Override
    public OwningParameter on(MethodInfo other) {
      return new OwningParameter(other, argument);
    }

    @Override
    public Target target() {
      return Target.parameter(method.parameterOf(argument));
    }

    @Override
    public String annotation() {
      return KnownAnnotation.OWNING.type();
    }
  }

  /** The result and the argument are one resource: closing either will do. */
  record AliasedResult(MethodInfo method, int argument) implements AnnotationGoal {
    @Override
    public AliasedResult on(MethodInfo other) {
      return new AliasedResult(other, argument);
    }

    @Override
    public Target target() {
      return argument == 0 && !method.isStatic()
          ? Target.RECEIVER
          : Target.parameter(method.parameterOf(argument));
    }

    @Override
    public String annotation() {
      return KnownAnnotation.MUST_CALL_ALIAS.type();
    }
  }

  /** The subject is null or has had {@code name} called, at every return or at every throw. */
  record CallsMethod(MethodInfo method, ResourceExpression subject, String name, boolean onThrow)
      implements AnnotationGoal {
    @Override
    public CallsMethod on(MethodInfo other) {
      return new CallsMethod(other, subject, name, onThrow);
    }

    public CallsMethod when(boolean throwing) {
      return new CallsMethod(method, subject, name, throwing);
    }

    @Override
    public String annotation() {
      if (subject.elements()) {
        return KnownAnnotation.ENSURES_CALLED_METHODS_VARARGS.type();
      }
      return onThrow
          ? KnownAnnotation.ENSURES_CALLED_METHODS_ON_EXCEPTION.type()
          : KnownAnnotation.ENSURES_CALLED_METHODS.type();
    }
  }

  /**
   * Each value that this body overwrites in a field, or clears from a collection, has {@code name}
   * called.
   */
  record ClearsField(MethodInfo method, ResourceExpression subject, String name)
      implements MethodGoal {
    @Override
    public String annotation() {
      return KnownAnnotation.CREATES_MUST_CALL_FOR.type();
    }
  }

  /**
   * The goal holds for its method's own body, whatever the overriders do. {@code @AlwaysCalls} says
   * so.
   */
  record HoldsInBody(MethodGoal goal) implements MethodGoal {
    @Override
    public MethodInfo method() {
      return goal.method();
    }

    @Override
    public String annotation() {
      return KnownAnnotation.ALWAYS_CALLS.type();
    }
  }

  /**
   * On each path through the instruction, the subject has had {@code name} called when the method
   * ends.
   */
  record CallsOnPathsThrough(InstructionSite site, ResourceExpression subject, String name)
      implements MethodGoal {
    @Override
    public MethodInfo method() {
      return site.method();
    }

    @Override
    public String annotation() {
      return KnownAnnotation.ALWAYS_CALLS.type();
    }
  }

  /**
   * No unchecked exception that the inputs throw in so many words makes this body skip the call.
   */
  record CallsDespiteUnchecked(MethodInfo method, ResourceExpression subject, String name)
      implements MethodGoal {
    @Override
    public String annotation() {
      return KnownAnnotation.ENSURES_CALLED_METHODS_ON_EXCEPTION.type();
    }
  }

  /** This one body of a library's disposer calls {@code name} on the field. */
  record Closes(MethodInfo method, FieldInfo field, String name, boolean onThrow)
      implements MethodGoal {
    @Override
    public String annotation() {
      return KnownAnnotation.OWNING.type();
    }
  }

  /** This one body of a disposer still closes what the superclass wraps. */
  record Forwards(MethodInfo method, boolean onThrow) implements MethodGoal {
    @Override
    public String annotation() {
      return KnownAnnotation.MUST_CALL_ALIAS.type();
    }
  }
}
