package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.graph.Block;
import dev.stubsmith.infer.relations.graph.Graph;
import dev.stubsmith.infer.relations.graph.Inlet;
import dev.stubsmith.infer.relations.graph.Op;
import dev.stubsmith.linear.Comparison;
import dev.stubsmith.linear.Linear;
import dev.stubsmith.linear.Sort;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which of a method's variables have to do with which, whatever the order of its steps. */
public final class Links {
  private final Graph graph;
  private final int[] groups;
  private final Map<Integer, List<Linear>> madeFrom = new HashMap<>();
  private final List<Linear> relations = new ArrayList<>();
  private final BitSet opaque = new BitSet();
  private final BitSet computed = new BitSet();
  private final BitSet inletGroups = new BitSet();
  private final BitSet inletVariables = new BitSet();
  private final Map<Op.Goal, BitSet> vicinities = new HashMap<>();
  private int counter = -1;
  private boolean testsInequality;

  public Links(Graph graph) {
    this.graph = graph;
    groups = new int[graph.places().variableLimit()];
    Arrays.setAll(groups, variable -> variable);
    for (Block block : graph.blocks()) {
      block.ops().forEach(this::link);
    }
    for (Inlet inlet : graph.inlets()) {
      if (!inlet.isExit()) {
        addVariables(inlet.value(), inletVariables);
        inletGroups.set(group(inlet.value().variableAt(0)));
      }
    }
  }

  private void link(Op op) {
    if (op instanceof Op.Assign assign) {
      define(assign.variable(), assign.value());
      if (assign.value().mentions(assign.variable())) {
        // Counters may move in step without ever meeting.
        counter = counter < 0 ? assign.variable() : counter;
        unite(counter, assign.value());
      }
    } else if (op instanceof Op.Compute compute) {
      define(compute.variable(), compute.left());
      define(compute.variable(), compute.right());
      opaque.set(compute.variable());
      computed.set(compute.variable());
    } else if (op instanceof Op.Forget forget) {
      opaque.set(forget.variable());
    } else if (op instanceof Op.Test test) {
      relate(test.value());
      testsInequality |= test.comparison() == Comparison.NOT_EQUAL;
    } else if (op instanceof Op.Learn learn) {
      relate(learn.inequality());
    } else if (op instanceof Op.Goal goal && !goal.inequality().isConstant()) {
      unite(goal.inequality().variableAt(0), goal.inequality());
    }
  }

  private void define(int variable, Linear value) {
    madeFrom.computeIfAbsent(variable, unused -> new ArrayList<>(1)).add(value);
    unite(variable, value);
  }

  private void relate(Linear value) {
    if (value.size() > 1) {
      relations.add(value);
      unite(value.variableAt(0), value);
    }
  }

  private void unite(int variable, Linear others) {
    for (int i = 0; i < others.size(); i++) {
      groups[group(others.variableAt(i))] = group(variable);
    }
  }

  /** Variables of different groups never meet in a step. */
  int group(int variable) {
    int root = variable;
    while (groups[root] != root) {
      groups[root] = groups[groups[root]];
      root = groups[root];
    }
    return root;
  }

  boolean areGrouped(Linear one, Linear other) {
    return !one.isConstant()
        && !other.isConstant()
        && group(one.variableAt(0)) == group(other.variableAt(0));
  }

  /** Whether an annotation on the inputs could have a bearing on the goal. */
  public boolean isOpenToAnnotations(Op.Goal goal) {
    return !goal.inequality().isConstant()
        && inletGroups.get(group(goal.inequality().variableAt(0)));
  }

  /** Whether the value is made of nothing but parameters and constants, by adding. */
  boolean isPlain(Linear value) {
    BitSet sources = sources(value);
    return !sources.intersects(opaque) && sources.stream().noneMatch(this::isField);
  }

  /** Whether the method compares any integers with {@code !=} or {@code ==}. */
  boolean testsInequality() {
    return testsInequality;
  }

  boolean passesThroughOperator(BitSet sources) {
    return sources.intersects(computed);
  }

  /** The value's variables, and all that they are computed from. */
  BitSet sources(Linear value) {
    BitSet found = new BitSet();
    addSources(value, found);
    return found;
  }

  private void addSources(Linear start, BitSet found) {
    Deque<Linear> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      Linear value = pending.remove();
      for (int i = 0; i < value.size(); i++) {
        if (!found.get(value.variableAt(i))) {
          found.set(value.variableAt(i));
          pending.addAll(madeFrom.getOrDefault(value.variableAt(i), List.of()));
        }
      }
    }
  }

  /**
   * The fields and inlets that a goal is computed from or compared with. They stay in the state up
   * to the goal, so that one can ask which bound on them would prove it.
   */
  BitSet vicinity(Op.Goal goal) {
    BitSet vicinity = vicinities.get(goal);
    if (vicinity == null) {
      BitSet sources = sources(goal.inequality());
      vicinity = (BitSet) sources.clone();
      for (Linear relation : relations) {
        if (mentionsInteger(relation, sources)) {
          addSources(relation, vicinity);
        }
      }
      for (int variable = -1; (variable = vicinity.nextSetBit(variable + 1)) >= 0; ) {
        vicinity.set(variable, inletVariables.get(variable) || isField(variable));
      }
      vicinities.put(goal, vicinity);
    }
    return vicinity;
  }

  private static boolean mentionsInteger(Linear value, BitSet variables) {
    for (int i = 0; i < value.size(); i++) {
      if (variables.get(value.variableAt(i)) && Sort.of(value.variableAt(i)) != Sort.LENGTH) {
        return true;
      }
    }
    return false;
  }

  /** The field that a temporary is a copy of, if it is one. */
  @Nullable Linear fieldCopiedBy(int variable) {
    List<Linear> values = madeFrom.getOrDefault(variable, List.of());
    Linear value = values.isEmpty() || opaque.get(variable) ? null : values.get(0);
    return value != null && value.size() == 1 && isField(value.variableAt(0)) ? value : null;
  }

  boolean isField(int variable) {
    return graph.places().of(variable).key() instanceof FieldInfo;
  }

  static void addVariables(Linear value, BitSet variables) {
    for (int i = 0; i < value.size(); i++) {
      variables.set(value.variableAt(i));
    }
  }
}
