package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;

/** One atomic statement that an ownership annotation makes, about a method, a field or a class. */
public sealed interface OwnershipClaim
    permits MethodGoal,
        OwnershipClaim.OwningField,
        OwnershipClaim.CollectionField,
        OwnershipClaim.GenericDeclaration,
        OwnershipClaim.ClassObligation,
        OwnershipClaim.CreatesObligation {
  Member member();

  /** Where on the member the annotation stands. */
  Target target();

  /** The annotation's canonical name. */
  String annotation();

  /** The class disposes of what the field holds. */
  record OwningField(FieldInfo field) implements OwnershipClaim {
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
      return KnownAnnotation.OWNING.type();
    }
  }

  /** The field holds a confined container of resources, which owns them or only refers to them. */
  record CollectionField(FieldInfo field, boolean owning) implements OwnershipClaim {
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
      return (owning ? KnownAnnotation.OWNING_COLLECTION : KnownAnnotation.NOT_OWNING_COLLECTION)
          .type();
    }
  }

  /** The generic class or method drops no value of a type variable, which may so be a resource. */
  record GenericDeclaration(Member member) implements OwnershipClaim {
    @Override
    public Target target() {
      return member.isClass() ? Target.CLASS : Target.METHOD;
    }

    @Override
    public String annotation() {
      return KnownAnnotation.ALLOWS_RESOURCES.type();
    }
  }

  /** Whoever has an instance must call {@code disposer} on it. */
  record ClassObligation(ClassInfo type, String disposer) implements OwnershipClaim {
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
      return (RequiredCall.alternatives(disposer).size() > 1
              ? KnownAnnotation.MUST_CALL_ONE_OF
              : KnownAnnotation.INHERITABLE_MUST_CALL)
          .type();
    }
  }

  /** After the method, its receiver has to be disposed of again. */
  record CreatesObligation(MethodInfo method) implements OwnershipClaim {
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
      return KnownAnnotation.CREATES_MUST_CALL_FOR.type();
    }
  }
}
