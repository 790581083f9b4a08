package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AnnotationGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.MethodGoal.NotOwningResult;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.ResultHolders;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.solver.Equations;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The equations of the ownership analysis: a goal holds if it does for the method's own body and
 * for every overrider's.
 */
final class GoalEquations implements Equations<MethodGoal, OwnershipProof> {
  private final OwnershipContext model;

  GoalEquations(OwnershipContext model) {
    this.model = model;
  }

  @Override
  public OwnershipProof initial(MethodGoal goal) {
    return OwnershipProof.ASSUMED;
  }

  @Override
  public OwnershipProof unknown(MethodGoal goal) {
    model.context().overBudget(goal.method());
    return OwnershipProof.of(
        Status.UNPROVED, goal.method(), "is in a cycle of calls that does not settle");
  }

  @Override
  public boolean isFinal(OwnershipProof proof) {
    return !proof.isTrue();
  }

  @Override
  public OwnershipProof evaluate(MethodGoal goal, Function<MethodGoal, OwnershipProof> others) {
    MethodInfo method = goal.method();
    if (goal instanceof MethodGoal.HoldsInBody body) {
      return method.isAbstract() ? unproved(method, "has no body") : ofBody(body.goal(), others);
    }
    if (goal instanceof NotOwningResult && model.written().lendsByContract(method)) {
      return lentByContract(method, "returns what its contract says belongs to someone else");
    }
    if (goal instanceof AnnotationGoal stated && method.owner().origin() == ClassOrigin.JDK) {
      OwnershipProof byContract = ofJdk(stated);
      if (byContract != null) {
        return byContract;
      }
    }
    OwnershipProof own = method.isAbstract() ? null : ofBody(goal, others);
    if (own != null && (!own.isTrue() || !method.isOverridable())) {
      return own;
    }
    return goal instanceof AnnotationGoal stated
        ? withOverriders(stated, own, others)
        : Objects.requireNonNullElseGet(own, () -> unproved(method, "has no body"));
  }

  /**
   * The JDK's overridable methods count by their contracts alone: finding their overriders means
   * indexing all of it. Null if the code is to be read.
   */
  private @Nullable OwnershipProof ofJdk(AnnotationGoal goal) {
    MethodInfo method = goal.method();
    if (goal instanceof NotOwningResult && model.containers().alwaysLends(method)) {
      return lentByContract(method, "returns an element that stays in its container");
    }
    if (!method.isOverridable() && !(goal instanceof CallsMethod)) {
      return null;
    }
    if (goal instanceof NotOwningResult) {
      return model.resources().ofResult(method).isEmpty()
          ? OwnershipProof.of(Status.UNPROVED, method.step(0, "has no contract about its result"))
          : OwnershipProof.of(
              Status.BROKEN, method.step(0, "leaves its result for the caller to close"));
    }
    return OwnershipProof.of(Status.UNPROVED, method.step(0, "has no contract that says so"));
  }

  private static OwnershipProof lentByContract(MethodInfo method, String action) {
    return OwnershipProof.of(Status.HOLDS, method.step(0, action))
        .restingOn(List.of(), List.of(method.toString()))
        .with(new ResultHolders(Set.of(), Set.of(0), Set.of(), true));
  }

  private OwnershipProof ofBody(MethodGoal goal, Function<MethodGoal, OwnershipProof> others) {
    MethodInfo method = goal.method();
    MethodFlow flow = model.context().flows().of(method);
    if (flow == null) {
      return unproved(method, method.hasBody() ? "is too large to analyse" : "is native");
    }
    ProofBuilder attempt = new ProofBuilder(model, flow, goal, others);
    if (goal instanceof MethodGoal.OwningParameter takes) {
      return OwningProver.prove(attempt, takes.argument());
    } else if (goal instanceof MethodGoal.AliasedResult wraps) {
      return MustCallAliasProver.prove(attempt, wraps.argument());
    } else if (goal instanceof CallsMethod calls) {
      return CalledMethodsProver.atExits(attempt, calls.subject(), calls.name(), calls.onThrow());
    } else if (goal instanceof MethodGoal.ClearsField clears) {
      return CalledMethodsProver.atOverwrites(attempt, clears);
    } else if (goal instanceof MethodGoal.CallsOnPathsThrough through) {
      return CalledMethodsProver.through(attempt, through);
    } else if (goal instanceof MethodGoal.CallsDespiteUnchecked despite) {
      return CalledMethodsProver.despiteUnchecked(attempt, despite.subject(), despite.name());
    } else if (goal instanceof MethodGoal.Closes closes) {
      return CalledMethodsProver.atExits(
          attempt, ResourceExpression.of(closes.field()), closes.name(), closes.onThrow());
    } else if (goal instanceof MethodGoal.Forwards forwards) {
      return MustCallAliasProver.forwards(attempt, forwards.onThrow());
    }
    return NotOwningProver.prove(attempt);
  }

  private OwnershipProof withOverriders(
      AnnotationGoal goal,
      @Nullable OwnershipProof own,
      Function<MethodGoal, OwnershipProof> others) {
    MethodInfo method = goal.method();
    CallTargets targets = model.context().dispatch().implementations(method);
    if (!(targets instanceof CallTargets.Known known)) {
      return unproved(method, "is a method which " + ((CallTargets.Unknown) targets).cause());
    }
    if (goal instanceof NotOwningResult
        && own != null
        && own.vacuous()
        && model.context().externalAccess().mayHaveUnseenOverriders(method)
        && known.methods().size() > 1) {
      return unproved(method, "leaves its result to subclasses, and some may be unseen");
    }
    OwnershipProof all = own;
    for (MethodInfo body : known.methods()) {
      if (!body.equals(method)) {
        OwnershipProof theirs = others.apply(goal.on(body));
        EvidenceStep step = method.step(method.firstLine(), "is overridden by " + describe(body));
        OwnershipProof through = OwnershipProof.of(theirs.status(), step, goal.on(body));
        if (!theirs.isTrue()) {
          return through;
        }
        all = join(all, theirs.vacuous() ? through.asVacuous() : through, theirs);
      }
    }
    return Objects.requireNonNull(all);
  }

  private static OwnershipProof join(
      @Nullable OwnershipProof known, OwnershipProof through, OwnershipProof theirs) {
    if (known == null) {
      return through.restingOn(theirs.flagsReliedOn(), theirs.contracts()).with(theirs.holding());
    }
    boolean showTheirs =
        through.status().isWorseThan(known.status())
            || (known.vacuous() && known.holds() && !through.vacuous());
    return (showTheirs ? through : known)
        .restingOn(
            OwnershipProof.union(known.needs(), theirs.flagsReliedOn()),
            OwnershipProof.union(known.contracts(), theirs.contracts()))
        .with(known.holding().join(theirs.holding()));
  }

  private String describe(MethodInfo body) {
    return body.owner().isLambda() ? "a lambda" : model.hierarchy().unbridged(body).toString();
  }

  private static OwnershipProof unproved(MethodInfo method, String action) {
    return OwnershipProof.of(Status.UNPROVED, method, action);
  }
}
