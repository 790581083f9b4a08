package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** What the checker asks of an annotation apart from its being true. */
final class Requirements {
  private final Model model;
  private final Proofs proofs;
  private final Written written;

  Requirements(Model model, Proofs proofs) {
    this.model = model;
    this.proofs = proofs;
    this.written = model.written();
  }

  /** Whether the place has the annotation already, or inherits it from one that has. */
  boolean isWritten(Promise promise) {
    if (promise instanceof Goal.Stated goal) {
      return model.stating(goal) != null;
    } else if (promise instanceof Promise.Owns owns) {
      return written.on(owns.field(), Names.OWNING) != null;
    } else if (promise instanceof Promise.Obliges obliges) {
      return model.resources().basis(Type.getObjectType(obliges.type().name())) == null;
    }
    return promise instanceof Promise.Reopens reopens
        && written.hasOrInherits(reopens.method(), Names.CREATES_MUST_CALL_FOR);
  }

  /** Whether the promise gets no annotation of its own, and needs none. */
  boolean isImplicit(Promise promise) {
    MethodInfo method = methodOf(promise);
    if (method == null) {
      return false;
    }
    if (method.isSynthetic()
        || (promise instanceof Goal && !(promise instanceof Goal.Stated))
        || (promise instanceof Goal.Calls calls && calls.onThrow() && model.isDisposer(method))) {
      return true;
    }
    boolean inherited = promise instanceof Goal.Calls || promise instanceof Promise.Reopens;
    return method.owner().canonicalName() == null
        && (method.isConstructor()
            || (inherited && !model.hierarchy().overridden(method).isEmpty()));
  }

  /** The promises without which the checker would reject this one, or see no resource. */
  List<Promise> companions(Promise promise) {
    List<Promise> needs = new ArrayList<>();
    if (promise instanceof Goal.Stated goal) {
      for (MethodInfo overrider : model.overriders().of(goal.method())) {
        if (Model.isChecked(overrider.owner())) {
          needs.add(goal.on(overrider));
        }
      }
    }
    if (promise instanceof Goal.Calls calls) {
      if (calls.onThrow() || model.isDisposer(calls.method())) {
        needs.add(calls.when(!calls.onThrow()));
      }
      List<MethodInfo> parents = model.hierarchy().overridden(calls.method());
      if (calls.method().owner().canonicalName() == null
          && !calls.method().isSynthetic()
          && !parents.isEmpty()) {
        needs.add(calls.on(parents.get(0)));
      }
    }
    typesOf(promise).stream()
        .map(model.resources()::basis)
        .filter(Objects::nonNull)
        .forEach(needs::add);
    return needs;
  }

  private static List<Type> typesOf(Promise promise) {
    if (promise instanceof Promise.Owns owns) {
      return List.of(owns.field().type(), typeOf(owns.field().owner()));
    } else if (promise instanceof Promise.Obliges obliges) {
      return List.of(typeOf(obliges.type()));
    } else if (promise instanceof Goal.Lends lends) {
      return List.of(lends.method().returnType());
    } else if (promise instanceof Goal.Calls calls) {
      return List.of(calls.method().argumentTypes().get(calls.subject().argument()));
    } else if (promise instanceof Goal.Takes takes) {
      return List.of(takes.method().argumentTypes().get(takes.argument()));
    } else if (promise instanceof Goal.Wraps wraps) {
      MethodInfo method = wraps.method();
      Type result = method.isConstructor() ? typeOf(method.owner()) : method.returnType();
      return List.of(result, method.argumentTypes().get(wraps.argument()));
    }
    return promise instanceof Promise.Reopens reopens
        ? List.of(typeOf(reopens.method().owner()))
        : List.of();
  }

  private static Type typeOf(ClassInfo type) {
    return Type.getObjectType(type.name());
  }

  /** Why a proved promise cannot be written down; null if it can. */
  @Nullable Proof objection(Promise promise) {
    MethodInfo method = methodOf(promise);
    String why;
    if (method == null) {
      why = null;
    } else if (method.owner().canonicalName() == null) {
      why = "is in an anonymous or local class, which a stub cannot annotate";
    } else {
      why = promise instanceof Goal.Stated goal ? clash(goal, method) : null;
    }
    if (why != null && method != null) {
      return Proof.of(Status.UNVERIFIABLE, method, why);
    }
    return promise instanceof Promise.Owns owns
            && written.on(owns.field(), Names.NOT_OWNING) != null
        ? Proof.of(
            Status.UNVERIFIABLE, Disposers.step(owns.field().owner(), "is declared @NotOwning"))
        : null;
  }

  private @Nullable String clash(Goal.Stated goal, MethodInfo method) {
    if (goal instanceof Goal.Calls calls) {
      FieldInfo field = calls.subject().field();
      if (field != null && !Model.isChecked(method.owner())) {
        return "is a library's, whose fields its users cannot name";
      }
      if (field != null && !field.equals(model.hierarchy().field(method.owner(), field.name()))) {
        return "cannot name the field " + field.name() + " of " + field.owner();
      }
      if (calls.subject().equals(Subject.RECEIVER) && !method.isStatic() && reopens(method)) {
        return "opens its receiver again";
      }
      return written.hasOrInherits(method, goal.annotation())
          ? "has such an annotation already, and a stub cannot add a second"
          : null;
    }
    if (goal.target().kind() == Target.Kind.PARAMETER && goal.target().parameter() < 1) {
      return "gets the resource through a parameter that the source does not show";
    }
    if (goal.target().equals(Target.RECEIVER)) {
      return "would need @MustCallAlias on its receiver, which does not work from a stub";
    }
    boolean annotated =
        hasOwnership(method, goal.target())
            || (goal instanceof Goal.Wraps && hasOwnership(method, Target.METHOD));
    if (annotated) {
      return "has another ownership annotation there";
    }
    if (goal instanceof Goal.Wraps wraps && givesAway(wraps)) {
      return "also passes the parameter as @Owning, which the checker does not allow an alias";
    }
    if (goal instanceof Goal.Takes takes && holds(new Goal.Wraps(method, takes.argument()))) {
      return "makes the argument one resource with its result, which @MustCallAlias says";
    }
    return goal instanceof Goal.Lends && isAlias(method)
        ? "returns one resource with its argument, which @MustCallAlias says"
        : null;
  }

  private boolean reopens(MethodInfo method) {
    Promise.Reopens promise = new Promise.Reopens(method);
    return proofs.find(promise) != null || isWritten(promise);
  }

  private boolean givesAway(Goal.Wraps goal) {
    MethodInfo method = goal.method();
    Flow flow = Model.isChecked(method.owner()) ? model.context().flows().of(method) : null;
    for (int index = 0; flow != null && index < flow.size(); index++) {
      MethodInfo callee = model.callee(flow.insn(index));
      for (int position = 0; callee != null && position < flow.operandCount(index); position++) {
        if (flow.operand(index, position).contains(Origins.ofArgument(goal.argument()))
            && callee.parameterOf(position) >= 1
            && !holds(new Goal.Wraps(callee, position))
            && model.stating(new Goal.Wraps(callee, position)) == null
            && proofs.of(new Goal.Takes(callee, position)).isWitnessed()) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean hasOwnership(MethodInfo method, Target target) {
    return Stream.of(Names.OWNING, Names.NOT_OWNING, Names.MUST_CALL_ALIAS)
        .anyMatch(annotation -> written.has(method, target, annotation));
  }

  private boolean isAlias(MethodInfo method) {
    return IntStream.range(method.argumentOf(1), method.argumentTypes().size())
        .mapToObj(argument -> new Goal.Wraps(method, argument))
        .anyMatch(this::holds);
  }

  /** An alias says more than the others: it also serves a caller who borrowed the argument. */
  private boolean holds(Goal.Wraps goal) {
    return Wrapping.isPossible(model, goal) && proofs.of(goal).holds();
  }

  static @Nullable MethodInfo methodOf(Promise promise) {
    if (promise instanceof Promise.Reopens reopens) {
      return reopens.method();
    }
    return promise instanceof Goal goal ? goal.method() : null;
  }
}
