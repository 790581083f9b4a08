package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Site;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.objectweb.asm.Type;

/** Lists the promises that could matter to the checker, and picks the proved ones. */
final class Candidates {
  private final Model model;
  private final Proofs proofs;
  private final Resources resources;

  Candidates(Model model, Proofs proofs) {
    this.model = model;
    this.proofs = proofs;
    this.resources = model.resources();
  }

  List<Promise> worthSaying() {
    Context context = model.context();
    List<Goal.Stated> goals = context.collect(context.subjects(), this::of);
    proofs.prepare(goals);
    List<Promise> promises = new ArrayList<>(proofs.upheld());
    for (Goal.Stated goal : goals) {
      if (isWorthSaying(goal)) {
        promises.add(goal);
        if (goal instanceof Goal.Calls calls
            && calls.subject().field() == null
            && ExceptionEdges.declaresAny(goal.method())) {
          promises.add(calls.when(true));
        }
      }
    }
    return promises;
  }

  private boolean isWorthSaying(Goal.Stated goal) {
    Proof proof = proofs.of(goal);
    return proof.holds()
        && !proof.vacuous()
        && (!(goal instanceof Goal.Lends) || proof.holding().lent());
  }

  /** The goals that suit the method's types. */
  List<Goal.Stated> of(MethodInfo method) {
    if (method.isSynthetic()) {
      return List.of();
    }
    List<Goal.Stated> goals = new ArrayList<>();
    if (mayLend(method)) {
      goals.add(new Goal.Lends(method));
    }
    List<Type> types = method.argumentTypes();
    for (int argument = method.argumentOf(1); argument < types.size(); argument++) {
      if (types.get(argument).getSort() == Type.OBJECT) {
        addForParameter(method, argument, goals);
      }
    }
    if (method.isVirtual() && method.owner().origin() != Origin.JDK) {
      addForReceiver(method, goals);
    }
    if (!goals.isEmpty() && method.owner().canonicalName() == null) {
      return List.of();
    }
    goals.removeIf(goal -> !method.owner().isInput() && model.stating(goal) != null);
    return goals;
  }

  private boolean mayLend(MethodInfo method) {
    Containers containers = model.containers();
    if (method.isConstructor()
        || (containers.access(method) != null && !containers.alwaysLends(method))) {
      return false;
    }
    return !resources.ofResult(method).isEmpty()
        || (TypeVariables.isResult(method)
            && (servesAnyElement(method) || isCalledWith(method, this::yieldsResource)));
  }

  private void addForParameter(MethodInfo method, int argument, List<Goal.Stated> goals) {
    List<String> names = resources.ofArgument(method, argument);
    boolean generic = names.isEmpty() && TypeVariables.isArgument(method, argument);
    boolean getsResource =
        !names.isEmpty()
            || (generic
                && isCalledWith(
                    method,
                    (flow, index) -> resources.mayBeResource(flow, flow.operand(index, argument))));
    Goal.Wraps wraps = new Goal.Wraps(method, argument);
    if (getsResource && Wrapping.isPossible(model, wraps)) {
      goals.add(wraps);
    }
    if (getsResource || (generic && servesAnyElement(method))) {
      goals.add(new Goal.Takes(method, argument));
    }
    if (names.isEmpty() && resources.isAutoCloseable(method.argumentTypes().get(argument))) {
      names = List.of("close");
    }
    for (String name : method.isConstructor() ? List.<String>of() : names) {
      goals.add(new Goal.Calls(method, Subject.of(argument), name, false));
    }
  }

  private void addForReceiver(MethodInfo method, List<Goal.Stated> goals) {
    List<String> names = resources.of(method.owner());
    for (String name : names) {
      if (!name.equals(method.name())) {
        goals.add(new Goal.Calls(method, Subject.RECEIVER, name, false));
      }
    }
    for (FieldInfo field : names.isEmpty() ? List.<FieldInfo>of() : method.owner().fields()) {
      if (model.owningFields().contains(field)) {
        goals.addAll(model.closing(method, field, false));
      }
    }
  }

  /**
   * The inputs' generic containers are annotated for clients yet to come. Not so where the JDK's
   * are overridable: every user's subclass would have to repeat the annotation.
   */
  private static boolean servesAnyElement(MethodInfo method) {
    return Model.isChecked(method.owner()) || (method.owner().isInput() && !method.isOverridable());
  }

  private boolean yieldsResource(Flow flow, int index) {
    return !resources.of(StaticTypes.of(flow, index)).isEmpty();
  }

  private boolean isCalledWith(MethodInfo method, BiPredicate<Flow, Integer> resourceAt) {
    for (Site site : model.context().uses().callsNaming(method)) {
      Flow flow =
          Model.isChecked(site.method().owner()) ? model.context().flows().of(site.method()) : null;
      if (flow != null && flow.isReachable(site.index()) && resourceAt.test(flow, site.index())) {
        return true;
      }
    }
    return false;
  }
}
