package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;

/**
 * What a {@link Bound} constrains, also called its slot: a parameter, a result, a field, or the
 * expression of a postcondition.
 */
public sealed interface BoundTarget {
  /** The {@link MethodInfo} or {@link FieldInfo}. */
  Object declaration();

  ClassInfo owner();

  Member member();

  Target target();

  /** The value as messages name it. */
  String subject();

  /** A slot of a method. */
  sealed interface OfMethod extends BoundTarget {
    MethodInfo method();

    @Override
    default Object declaration() {
      return method();
    }

    @Override
    default ClassInfo owner() {
      return method().owner();
    }

    @Override
    default Member member() {
      return method().member();
    }
  }

  /** A parameter, counted from 1. */
  record ParameterValue(MethodInfo method, int number) implements OfMethod {
    @Override
    public Target target() {
      return Target.parameter(number);
    }

    @Override
    public String subject() {
      return "#" + number;
    }
  }

  /** What a method returns. */
  record ResultValue(MethodInfo method) implements OfMethod {
    @Override
    public Target target() {
      return Target.RETURN;
    }

    @Override
    public String subject() {
      return "result";
    }
  }

  /** The expression of a postcondition: a parameter or field, once the method has returned. */
  record OnReturn(MethodInfo method, ReturnCondition when, Operand value) implements OfMethod {
    @Override
    public Target target() {
      return Target.METHOD;
    }

    @Override
    public String subject() {
      return value.toString();
    }
  }

  /** Which returns an {@link OnReturn} is about. */
  enum ReturnCondition {
    ALWAYS,
    IF_TRUE,
    IF_FALSE;

    public static ReturnCondition of(boolean result) {
      return result ? IF_TRUE : IF_FALSE;
    }
  }

  /** A field, on every instance. */
  record FieldValue(FieldInfo field) implements BoundTarget {
    @Override
    public Object declaration() {
      return field;
    }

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
    public String subject() {
      return field.name();
    }
  }
}
