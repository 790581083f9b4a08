package dev.stubsmith.infer.relations.proof;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.BoundSource;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.VariableSort;
import dev.stubsmith.linear.ZeroComparison;
import dev.stubsmith.linear.index.GhostField;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Flow-insensitive data dependences between a method's variables, and a union-find partition of
 * them into groups that never interact (variable packing). Slicing and abduction use both to ignore
 * irrelevant variables.
 */
public final class VariableDependencies {
  private final IntegerCfg graph;
  private final int[] groups;

  /** By variable: the values that it is assigned or computed from. */
  private final List<List<LinearExpression>> madeFrom;

  /** By variable, once asked for: itself and all that it is computed from. */
  private final @Nullable BitSet[] knownOrigins;

  private final List<LinearExpression> relations = new ArrayList<>();
  private final BitSet opaque = new BitSet();
  private final BitSet computed = new BitSet();
  private final BitSet sourceGroups = new BitSet();
  private final BitSet sourceVariables = new BitSet();
  private final Map<IntegerOp.Assertion, BitSet> neighbourhoods = new HashMap<>();
  private int counter = -1;
  private boolean testsInequality;

  public VariableDependencies(IntegerCfg graph) {
    this.graph = graph;
    groups = new int[graph.places().variableLimit()];
    madeFrom = new ArrayList<>(Collections.nCopies(groups.length, List.of()));
    knownOrigins = new BitSet[groups.length];
    for (int variable = 0; variable < groups.length; variable++) {
      groups[variable] = variable;
    }
    for (BasicBlock block : graph.blocks()) {
      block.ops().forEach(this::link);
    }
    for (BoundSource source : graph.sources()) {
      if (!source.isExit()) {
        source.value().addVariablesTo(sourceVariables);
        sourceGroups.set(group(source.value().variableAt(0)));
      }
    }
  }

  private void link(IntegerOp op) {
    if (op instanceof IntegerOp.Assign assign) {
      define(assign.variable(), assign.value());
      if (assign.value().mentions(assign.variable())) {
        // Counters may move in step without ever meeting.
        counter = counter < 0 ? assign.variable() : counter;
        unite(counter, assign.value());
      }
    } else if (op instanceof IntegerOp.Compute compute) {
      define(compute.variable(), compute.left());
      define(compute.variable(), compute.right());
      opaque.set(compute.variable());
      computed.set(compute.variable());
    } else if (op instanceof IntegerOp.Forget forget) {
      opaque.set(forget.variable());
    } else if (op instanceof IntegerOp.Guard test) {
      relate(test.value());
      testsInequality |= test.comparison() == ZeroComparison.NOT_EQUAL;
    } else if (op instanceof IntegerOp.Assumption learn) {
      relate(learn.inequality());
    } else if (op instanceof IntegerOp.Assertion goal && !goal.inequality().isConstant()) {
      unite(goal.inequality().variableAt(0), goal.inequality());
    }
  }

  private void define(int variable, LinearExpression value) {
    if (madeFrom.get(variable).isEmpty()) {
      madeFrom.set(variable, new ArrayList<>(2));
    }
    madeFrom.get(variable).add(value);
    unite(variable, value);
  }

  private void relate(LinearExpression value) {
    if (value.size() > 1) {
      relations.add(value);
      unite(value.variableAt(0), value);
    }
  }

  private void unite(int variable, LinearExpression others) {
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

  boolean areGrouped(LinearExpression one, LinearExpression other) {
    return !one.isConstant()
        && !other.isConstant()
        && group(one.variableAt(0)) == group(other.variableAt(0));
  }

  /** Whether an annotation on the inputs could have a bearing on the goal. */
  public boolean isOpenToAnnotations(IntegerOp.Assertion goal) {
    return !goal.inequality().isConstant()
        && sourceGroups.get(group(goal.inequality().variableAt(0)));
  }

  /** Whether the value is made of nothing but parameters and constants, by adding. */
  boolean isPlain(LinearExpression value) {
    BitSet origins = origins(value);
    return !origins.intersects(opaque) && origins.stream().noneMatch(this::isField);
  }

  /** Whether an integer local or field is set to a sum of variables, or is set more than once. */
  boolean isDerived(IntegerOp.Assign assign) {
    int variable = assign.variable();
    boolean isLocal = graph.places().of(variable).key() instanceof Integer;
    return VariableSort.of(variable) != VariableSort.LENGTH
        && (isField(variable)
            || (isLocal && (assign.value().size() > 1 || madeFrom.get(variable).size() > 1)));
  }

  /** Whether the method compares any integers with {@code !=} or {@code ==}. */
  boolean testsInequality() {
    return testsInequality;
  }

  boolean passesThroughOperator(BitSet origins) {
    return origins.intersects(computed);
  }

  /** The value's variables, and all that they are computed from. */
  BitSet origins(LinearExpression value) {
    BitSet found = new BitSet();
    addOrigins(value, found);
    return found;
  }

  private void addOrigins(LinearExpression value, BitSet found) {
    for (int i = 0; i < value.size(); i++) {
      if (!found.get(value.variableAt(i))) {
        found.or(originsOf(value.variableAt(i)));
      }
    }
  }

  private BitSet originsOf(int start) {
    BitSet found = knownOrigins[start];
    if (found == null) {
      found = new BitSet();
      BitSet pending = new BitSet();
      for (int variable = start; variable >= 0; variable = pending.nextSetBit(0)) {
        found.set(variable);
        for (LinearExpression value : madeFrom.get(variable)) {
          value.addVariablesTo(pending);
        }
        pending.andNot(found);
      }
      knownOrigins[start] = found;
    }
    return found;
  }

  /**
   * The fields and bound sources that a goal is computed from or compared with. They stay in the
   * state up to the goal, so that one can ask which bound on them would prove it.
   */
  BitSet neighbourhood(IntegerOp.Assertion goal) {
    BitSet neighbourhood = neighbourhoods.get(goal);
    if (neighbourhood == null) {
      BitSet origins = origins(goal.inequality());
      neighbourhood = (BitSet) origins.clone();
      for (LinearExpression relation : relations) {
        if (mentionsInteger(relation, origins)) {
          addOrigins(relation, neighbourhood);
        }
      }
      for (int variable = -1; (variable = neighbourhood.nextSetBit(variable + 1)) >= 0; ) {
        neighbourhood.set(variable, sourceVariables.get(variable) || isField(variable));
      }
      neighbourhoods.put(goal, neighbourhood);
    }
    return neighbourhood;
  }

  private static boolean mentionsInteger(LinearExpression value, BitSet variables) {
    for (int i = 0; i < value.size(); i++) {
      if (variables.get(value.variableAt(i))
          && VariableSort.of(value.variableAt(i)) != VariableSort.LENGTH) {
        return true;
      }
    }
    return false;
  }

  /** The field that a temporary is a copy of, if it is one. */
  @Nullable LinearExpression fieldCopiedBy(int variable) {
    List<LinearExpression> values = madeFrom.get(variable);
    LinearExpression value = values.isEmpty() || opaque.get(variable) ? null : values.get(0);
    return value != null && value.size() == 1 && isField(value.variableAt(0)) ? value : null;
  }

  boolean isField(int variable) {
    Object key = graph.places().of(variable).key();
    return key instanceof FieldInfo || key instanceof GhostField;
  }
}
