package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;

/** The smallest thing that an ownership annotation can say. */
sealed interface Promise permits Goal, Promise.Owns, Promise.Obliges, Promise.Reopens {
  Member member();

  /** Where on the member the annotation stands. */
  Target target();

  /** The annotation's canonical name. */
  String annotation();

  /** The class disposes of what the field holds. */
  record Owns(FieldInfo field) implements Promise {
    @Override
    public Member member() {
      return field.member();
    }

    @Override
    public Target target() {
      return Target.FIELD;
    }

    @Override
    public String annotation() {
      return Names.OWNING;
    }
  }

  /** Whoever has an instance must call {@code disposer} on it. */
  record Obliges(ClassInfo type, String disposer) implements Promise {
    @Override
    public Member member() {
      return type.member();
    }

    @Override
    public Target target() {
      return Target.CLASS;
    }

    @Override
    public String annotation() {
      return Names.INHERITABLE_MUST_CALL;
    }
  }

  /** After the method, its receiver has to be disposed of again. */
  record Reopens(MethodInfo method) implements Promise {
    @Override
    public Member member() {
      return method.member();
    }

    @Override
    public Target target() {
      return Target.METHOD;
    }

    @Override
    public String annotation() {
      return Names.CREATES_MUST_CALL_FOR;
    }
  }
}
