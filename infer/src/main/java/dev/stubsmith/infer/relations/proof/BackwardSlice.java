package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.BoundSource;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.graph.IntegerOp.Assumption;
import dev.stubsmith.infer.relations.graph.IntegerOp.Definition;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A backward slice of an {@link IntegerCfg} with respect to some goals, with the live variables of
 * each block. Analysing only the slice keeps the polyhedra small.
 */
final class BackwardSlice {
  private final IntegerCfg graph;
  private final VariableDependencies deps;
  private final Set<IntegerOp.Assertion> goals;
  private final Predicate<Premise> granted;
  private final BitSet groups = new BitSet();
  private final BitSet parameters = new BitSet();

  /** The relevant variables that are not temporaries, and so can be clobbered. */
  private final List<Integer> exposed = new ArrayList<>();

  private final List<List<IntegerOp>> ops = new ArrayList<>();

  /** By block; null for one from which no goal is reached. */
  private final @Nullable BitSet[] liveAtStart;

  BackwardSlice(
      IntegerCfg graph,
      VariableDependencies deps,
      Set<IntegerOp.Assertion> goals,
      Predicate<Premise> granted) {
    this.graph = graph;
    this.deps = deps;
    this.goals = goals;
    this.granted = granted;
    for (IntegerOp.Assertion goal : goals) {
      if (!goal.inequality().isConstant()) {
        groups.set(deps.group(goal.inequality().variableAt(0)));
      }
    }
    graph.partition().flags().forEach(flag -> groups.set(deps.group(flag)));
    for (int variable = 0; variable < graph.places().variableLimit(); variable++) {
      if (isRelevant(variable)
          && (deps.isField(variable) || graph.places().of(variable).key() instanceof Integer)) {
        exposed.add(variable);
      }
    }
    for (BoundSource source : graph.sources()) {
      if (source.index() < 0 && isRelevant(source.value())) {
        source.value().addVariablesTo(parameters);
      }
    }
    boolean loops = false;
    for (BasicBlock block : graph.blocks()) {
      List<IntegerOp> kept = new ArrayList<>();
      for (int i = 0; i < block.ops().size(); i++) {
        select(block.ops().get(i), kept);
      }
      ops.add(kept);
      for (int i = 0; i < block.successors().size(); i++) {
        loops |= block.successors().get(i).number() <= block.number();
      }
    }
    liveAtStart = new BitSet[ops.size()];
    while (loops && sweep(false)) {
      // Until the loops have carried each use back to its definitions.
    }
    sweep(true);
  }

  List<IntegerOp> ops(int block) {
    return ops.get(block);
  }

  @Nullable BitSet liveAtStart(int block) {
    return liveAtStart[block];
  }

  /** Whether a clobber's frame condition preserves a variable that the state constrains. */
  boolean spares(IntegerOp.Clobber clobber, BitSet known) {
    for (int variable : exposed) {
      StorageLocation place = graph.places().of(variable);
      if (known.get(variable)
          && place.dependsOn(IntegerOp.Clobber::isMutableField)
          && !place.dependsOn(clobber.changed())) {
        return true;
      }
    }
    return false;
  }

  private boolean isRelevant(int variable) {
    return groups.get(deps.group(variable));
  }

  private boolean isRelevant(LinearExpression value) {
    return !value.isConstant() && isRelevant(value.variableAt(0));
  }

  private boolean isGranted(@Nullable Premise premise) {
    return premise == null || granted.test(premise);
  }

  private void select(IntegerOp op, List<IntegerOp> kept) {
    boolean keep;
    if (op instanceof Definition definition) {
      keep = isRelevant(definition.variable());
    } else if (op instanceof IntegerOp.Guard test) {
      keep = isRelevant(test.value());
    } else if (op instanceof Assumption learn) {
      keep = isRelevant(learn.inequality()) && isGranted(learn.premise());
    } else if (op instanceof IntegerOp.Stop stop) {
      keep = isGranted(stop.premise());
    } else if (op instanceof IntegerOp.Clobber clobber) {
      Predicate<Object> changed =
          isGranted(clobber.premise()) ? clobber.changed() : IntegerOp.Clobber::isMutableField;
      boolean spared = false;
      for (int variable : exposed) {
        StorageLocation place = graph.places().of(variable);
        if (place.dependsOn(changed)) {
          kept.add(new IntegerOp.Forget(variable));
        } else {
          spared |= place.dependsOn(IntegerOp.Clobber::isMutableField);
        }
      }
      // It stays only so that the proof can tell whether it relied on the premise.
      keep = spared && clobber.premise() != null;
    } else if (op instanceof IntegerOp.Repoint repoint) {
      for (int variable : exposed) {
        StorageLocation parent = graph.places().of(variable).parent();
        if (parent != null && parent.dependsOn(repoint.local()::equals)) {
          kept.add(new IntegerOp.Forget(variable));
        }
      }
      keep = false;
    } else {
      keep = op instanceof IntegerOp.Assertion goal && goals.contains(goal);
    }
    if (keep) {
      kept.add(op);
    }
  }

  /** One backward pass of liveness; returns whether it found more. */
  private boolean sweep(boolean dropDeadSteps) {
    boolean changed = false;
    for (int number = ops.size() - 1; number >= 0; number--) {
      BitSet live = null;
      List<BasicBlock> successors = graph.blocks().get(number).successors();
      for (int i = 0; i < successors.size(); i++) {
        BitSet needed = liveAtStart[successors.get(i).number()];
        if (needed != null) {
          live = live == null ? new BitSet() : live;
          live.or(needed);
        }
      }
      List<IntegerOp> steps = ops.get(number);
      for (int i = steps.size() - 1; i >= 0; i--) {
        if (live == null && steps.get(i) instanceof IntegerOp.Assertion) {
          live = new BitSet();
        }
        if ((live == null || !stepBack(steps.get(i), live)) && dropDeadSteps) {
          steps.remove(i);
        }
      }
      if (live != null) {
        live.or(parameters);
        changed |= !live.equals(liveAtStart[number]);
        liveAtStart[number] = live;
      }
    }
    return changed;
  }

  /** Turns the variables live after a step into those live before; false if it is dead. */
  private boolean stepBack(IntegerOp op, BitSet live) {
    if (op instanceof Definition definition) {
      if (!live.get(definition.variable())) {
        return false;
      }
      live.clear(definition.variable());
    }
    if (op instanceof IntegerOp.Assign assign) {
      assign.value().addVariablesTo(live);
    } else if (op instanceof IntegerOp.Compute compute) {
      compute.left().addVariablesTo(live);
      compute.right().addVariablesTo(live);
    } else if (op instanceof IntegerOp.Guard test) {
      test.value().addVariablesTo(live);
    } else if (op instanceof Assumption learn) {
      learn.inequality().addVariablesTo(live);
    } else if (op instanceof IntegerOp.Assertion goal) {
      goal.inequality().addVariablesTo(live);
      live.or(deps.neighbourhood(goal));
    }
    return true;
  }
}
