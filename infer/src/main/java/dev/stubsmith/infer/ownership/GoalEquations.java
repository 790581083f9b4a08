package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import dev.stubsmith.infer.program.Targets;
import dev.stubsmith.infer.solver.Equations;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A goal holds if it does for the method's own body and for every overrider's. */
final class GoalEquations implements Equations<Goal, Proof> {
  private final Model model;

  GoalEquations(Model model) {
    this.model = model;
  }

  @Override
  public Proof initial(Goal goal) {
    return Proof.ASSUMED;
  }

  @Override
  public Proof unknown(Goal goal) {
    model.context().overBudget(goal.method());
    return Proof.of(Status.UNPROVED, goal.method(), "is in a cycle of calls that does not settle");
  }

  @Override
  public boolean isFinal(Proof proof) {
    return !proof.isTrue();
  }

  @Override
  public Proof evaluate(Goal goal, Function<Goal, Proof> others) {
    MethodInfo method = goal.method();
    if (goal instanceof Goal.Stated stated && method.owner().origin() == Origin.JDK) {
      Proof byContract = ofJdk(stated);
      if (byContract != null) {
        return byContract;
      }
    }
    Proof own = method.isAbstract() ? null : ofBody(goal, others);
    if (own != null && (!own.isTrue() || !method.isOverridable())) {
      return own;
    }
    return goal instanceof Goal.Stated stated
        ? withOverriders(stated, own, others)
        : Objects.requireNonNullElseGet(own, () -> unproved(method, "has no body"));
  }

  /**
   * The JDK's overridable methods count by their contracts alone: finding their overriders means
   * indexing all of it. Null if the code is to be read.
   */
  private @Nullable Proof ofJdk(Goal.Stated goal) {
    MethodInfo method = goal.method();
    if (goal instanceof Goal.Lends && model.containers().alwaysLends(method)) {
      return Proof.of(
              Status.HOLDS, method.step(0, "returns an element that stays in its container"))
          .restingOn(List.of(), List.of(method.toString()))
          .with(new Holding(Set.of(), Set.of(0), Set.of(), true));
    }
    if (!method.isOverridable() && !(goal instanceof Goal.Calls)) {
      return null;
    }
    if (goal instanceof Goal.Lends) {
      return model.resources().ofResult(method).isEmpty()
          ? Proof.of(Status.UNPROVED, method.step(0, "has no contract about its result"))
          : Proof.of(Status.BROKEN, method.step(0, "leaves its result for the caller to close"));
    }
    return Proof.of(Status.UNPROVED, method.step(0, "has no contract that says so"));
  }

  private Proof ofBody(Goal goal, Function<Goal, Proof> others) {
    MethodInfo method = goal.method();
    Flow flow = model.context().flows().of(method);
    if (flow == null) {
      return unproved(method, method.hasBody() ? "is too large to analyse" : "is native");
    }
    Inquiry inquiry = new Inquiry(model, flow, others);
    if (goal instanceof Goal.Takes takes) {
      return Taking.prove(inquiry, takes.argument());
    } else if (goal instanceof Goal.Wraps wraps) {
      return Wrapping.prove(inquiry, wraps.argument());
    } else if (goal instanceof Goal.Calls calls) {
      return Calling.atExits(inquiry, calls.subject(), calls.name(), calls.onThrow());
    } else if (goal instanceof Goal.Clears clears) {
      return Calling.atStore(inquiry, clears);
    } else if (goal instanceof Goal.Closes closes) {
      return Calling.atExits(inquiry, Subject.of(closes.field()), closes.name(), false);
    } else if (goal instanceof Goal.Forwards) {
      return Wrapping.forwards(inquiry);
    }
    return Lending.prove(inquiry);
  }

  private Proof withOverriders(
      Goal.Stated goal, @Nullable Proof own, Function<Goal, Proof> others) {
    MethodInfo method = goal.method();
    Targets targets = model.context().dispatch().implementations(method);
    if (!(targets instanceof Targets.Known known)) {
      return unproved(method, "is a method which " + ((Targets.Unknown) targets).cause());
    }
    if (goal instanceof Goal.Lends
        && own != null
        && own.vacuous()
        && model.context().exposure().mayHaveUnseenOverriders(method)
        && known.methods().size() > 1) {
      return unproved(method, "leaves its result to subclasses, and some may be unseen");
    }
    Proof all = own;
    for (MethodInfo body : known.methods()) {
      if (!body.equals(method)) {
        Proof theirs = others.apply(goal.on(body));
        Step step = method.step(method.firstLine(), "is overridden by " + describe(body));
        Proof through = Proof.of(theirs.status(), step, goal.on(body));
        if (!theirs.isTrue()) {
          return through;
        }
        all = join(all, theirs.vacuous() ? through.asVacuous() : through, theirs);
      }
    }
    return Objects.requireNonNull(all);
  }

  private static Proof join(@Nullable Proof known, Proof through, Proof theirs) {
    if (known == null) {
      return through.restingOn(List.of(), theirs.contracts()).with(theirs.holding());
    }
    boolean showTheirs =
        through.status().isWorseThan(known.status())
            || (known.vacuous() && known.holds() && !through.vacuous());
    return (showTheirs ? through : known)
        .restingOn(known.needs(), Proof.union(known.contracts(), theirs.contracts()))
        .with(known.holding().join(theirs.holding()));
  }

  private String describe(MethodInfo body) {
    return body.owner().isLambda() ? "a lambda" : model.hierarchy().unbridged(body).toString();
  }

  private static Proof unproved(MethodInfo method, String action) {
    return Proof.of(Status.UNPROVED, method, action);
  }
}
