package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.ZeroComparison;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A forward taint analysis of one method, over {@link TaintStore}s. It finds the goals that CF may
 * accept by an unsound rule, and the inferred annotations that bear on each operation.
 */
final class TaintAnalysis {
  /**
   * The goals of one instruction. They stand together, since one warning is enough to mark it.
   *
   * @param doubtful those that CF may accept wrongly, or does not check
   * @param premises what CF may use for any goal of the instruction
   */
  record Operation(List<IntegerOp.Assertion> doubtful, Set<Premise> premises) {}

  /** What CF knows of a private final field from its initialiser, in every method. */
  record InitialValue(Set<Premise> premises, boolean isFalse) {}

  private final IntegerCfg graph;
  private final CheckerView view;
  private final SourceNames names;
  private final LiteralVariables literals;
  private final List<Premise> premises = new ArrayList<>();
  private final IdentityHashMap<IntegerOp, Integer> steps = new IdentityHashMap<>();
  private final List<Integer> fields = new ArrayList<>();
  private final Map<Integer, Operation> operations = new TreeMap<>();
  private final IdentityHashMap<IntegerOp.Capture, Set<Premise>> captures = new IdentityHashMap<>();
  private final Map<FieldInfo, InitialValue> initialised = new HashMap<>();

  /** The join of the stores at all points, from any of which a handler may be entered. */
  private final TaintStore anywhere;

  /** The result of an {@link IntegerOp.Derivation}, until the variable's own definition follows. */
  private QualifierTaint derived = QualifierTaint.NONE;

  TaintAnalysis(IntegerCfg graph, CheckerView view, Map<FieldInfo, InitialValue> initialValues) {
    this.graph = graph;
    this.view = view;
    names = new SourceNames(graph);
    literals = new LiteralVariables(graph);
    anywhere = new TaintStore(names);
    TaintStore entry = new TaintStore(names);
    for (StorageLocation place : graph.places().all()) {
      if (place.key() instanceof FieldInfo field && TrackedTypes.of(field.type()) != null) {
        int variable = place.variable(Objects.requireNonNull(TrackedTypes.of(field.type())));
        fields.add(variable);
        InitialValue initial = initialValues.get(field);
        if (initial != null) {
          long bits =
              initial.premises.stream().mapToLong(this::bit).reduce(0, (one, other) -> one | other);
          entry.assign(
              variable,
              QualifierTaint.NONE.withPremises(bits).withFalse(initial.isFalse, initial.isFalse),
              0);
        }
      }
    }
    if (!premises.isEmpty() || hasStake()) {
      solve(entry);
    }
  }

  /** Whether the method uses a premise that Stubsmith would write, or gives an initial value. */
  private boolean hasStake() {
    for (BasicBlock block : graph.blocks()) {
      for (IntegerOp op : block.ops()) {
        Premise premise =
            op instanceof IntegerOp.Assumption assumption
                ? assumption.premise()
                : op instanceof IntegerOp.Clobber clobber
                    ? clobber.premise()
                    : op instanceof IntegerOp.Stop stop ? stop.premise() : null;
        if ((premise != null && view.isNew(premise))
            || (op instanceof IntegerOp.Assign assign
                && rememberedField(assign.variable()) != null)) {
          return true;
        }
      }
    }
    return false;
  }

  Collection<Operation> operations() {
    return operations.values();
  }

  /** The premises that a lambda or local class takes in with the values that it captures. */
  Set<Premise> capturedBy(IntegerOp.Capture capture) {
    return captures.getOrDefault(capture, Set.of());
  }

  Map<FieldInfo, InitialValue> initialValues() {
    return initialised;
  }

  /**
   * A block has two stores: for the paths that reach it, and for those that an annotation cuts off.
   */
  private void solve(TaintStore entry) {
    List<BasicBlock> blocks = graph.blocks();
    Map<BasicBlock, TaintStore> live = new HashMap<>(Map.of(blocks.get(0), entry));
    Map<BasicBlock, TaintStore> dead = new HashMap<>();
    long[] cutOffBy = new long[blocks.size()];
    List<BasicBlock> handlers = blocks.stream().filter(BasicBlock::isHandler).toList();
    BitSet pending = new BitSet();
    for (int number = 0; number >= 0; number = pending.nextSetBit(0)) {
      pending.clear(number);
      BasicBlock block = blocks.get(number);
      TaintStore cutOff = dead.get(block);
      boolean isLive = live.containsKey(block);
      TaintStore store = Objects.requireNonNull(isLive ? live.get(block) : cutOff).copy();
      if (isLive && cutOff != null) {
        store.absorbCutOff(cutOff, cutOffBy[number]);
      }
      if (block.isHandler()) {
        store.absorb(anywhere);
      }
      long stops = isLive ? 0 : cutOffBy[number];
      for (IntegerOp op : block.ops()) {
        stops |= op instanceof IntegerOp.Stop stop ? bit(stop.premise()) : 0;
        apply(op, store, block.isHandler());

        if (!handlers.isEmpty() && anywhere.absorbChanges(store)) {
          handlers.stream()
              .filter(live::containsKey)
              .forEach(handler -> pending.set(handler.number()));
        }
      }
      for (BasicBlock next : block.successors()) {
        Map<BasicBlock, TaintStore> stores = stops == 0 ? live : dead;
        boolean changed =
            stores.putIfAbsent(next, new TaintStore(names)) == null
                || (stops & ~cutOffBy[next.number()]) != 0;
        cutOffBy[next.number()] |= stops;
        if (Objects.requireNonNull(stores.get(next)).absorb(store) || changed) {
          pending.set(next.number());
        }
      }
    }
  }

  private Operation operation(IntegerOp.Assertion goal) {
    return operations.computeIfAbsent(
        goal.index(), unused -> new Operation(new ArrayList<>(), new LinkedHashSet<>()));
  }

  private void apply(IntegerOp op, TaintStore store, boolean inHandler) {
    int step = steps.computeIfAbsent(op, unused -> steps.size() + 1);
    if (op instanceof IntegerOp.Assign assign) {
      store.assign(assign.variable(), store.of(assign.value()), step);
      noteInitialValue(assign.variable(), store.get(assign.variable()));
    } else if (op instanceof IntegerOp.Derivation derivation) {
      QualifierTaint all = joined(derivation.values(), store);
      derived =
          all.withFalse(!derivation.sound() || all.isFalse(), !derivation.sound() || all.isFalse());
    } else if (op instanceof IntegerOp.Forget forget) {
      store.assign(forget.variable(), derived.join(store.remembered(forget.variable())), step);
      derived = QualifierTaint.NONE;
    } else if (op instanceof IntegerOp.Compute compute) {
      store.assign(
          compute.variable(),
          store.of(
              compute,
              literals.isLiteral(compute.left(), op) || literals.isLiteral(compute.right(), op)),
          step);
    } else if (op instanceof IntegerOp.Guard guard) {
      test(guard, store, step);
    } else if (op instanceof IntegerOp.Assumption assumption && view.sees(assumption.premise())) {
      boolean isPostcondition =
          assumption.premise() instanceof Bound bound
              && bound.slot() instanceof BoundTarget.OnReturn;
      store.assume(assumption.inequality(), bit(assumption.premise()), isPostcondition ? step : -1);
    } else if (op instanceof IntegerOp.Clobber clobber) {
      clobber(clobber, store, inHandler);
    } else if (op instanceof IntegerOp.Repoint repoint) {
      clobber(new IntegerOp.Clobber(repoint.local()::equals, null), store, false);
    } else if (op instanceof IntegerOp.Capture capture) {
      captures.put(capture, premisesOf(joined(capture.values(), store).premises()));
    } else if (op instanceof IntegerOp.Assertion goal && view.warnsOf(goal)) {
      Operation operation = operation(goal);
      QualifierTaint taint = store.of(goal.inequality());
      operation.premises.addAll(premisesOf(taint.premises()));
      if ((goal.kind() == IntegerOp.AssertionKind.UNCHECKED || !goal.isNamed() || taint.falseLow())
          && !operation.doubtful.contains(goal)) {
        operation.doubtful.add(goal);
      }
    }
  }

  private static QualifierTaint joined(List<LinearExpression> values, TaintStore store) {
    return values.stream().map(store::of).reduce(QualifierTaint.NONE, QualifierTaint::join);
  }

  private void test(IntegerOp.Guard guard, TaintStore store, int step) {
    ZeroComparison comparison = guard.comparison();
    if (comparison != ZeroComparison.LESS && comparison != ZeroComparison.LESS_OR_EQUAL) {
      test(guard, guard.value(), store, step);
    }
    if (comparison != ZeroComparison.GREATER && comparison != ZeroComparison.GREATER_OR_EQUAL) {
      test(guard, guard.value().negated(), store, step);
    }
  }

  /** One direction of a guard: the difference is not negative. See {@link LiteralVariables}. */
  private void test(
      IntegerOp.Guard guard, LinearExpression difference, TaintStore store, int step) {
    store.assume(difference, 0, step);
    boolean belowLiteral = guard.comparison().holdsOf(0);
    for (int i = 0; i < difference.size(); i++) {
      belowLiteral &=
          difference.coefficientAt(i) < 0
              || literals.isLiteral(LinearExpression.of(difference.variableAt(i)), guard);
    }
    for (int i = 0; i < difference.size() && guard.comparison() != ZeroComparison.NOT_EQUAL; i++) {
      int variable = difference.variableAt(i);
      if (difference.coefficientAt(i) < 0
          && (belowLiteral || literals.isLiteral(LinearExpression.of(variable), guard))) {
        store.falsifyUpperBound(variable);
      }
    }
  }

  private void clobber(IntegerOp.Clobber clobber, TaintStore store, boolean inHandler) {
    Set<Integer> changed = new HashSet<>();
    long changedNames = 0;
    for (int variable : fields) {
      if (graph.places().of(variable).dependsOn(clobber.changed())) {
        changed.add(variable);
        changedNames |= names.of(variable);
      }
    }
    long gone = changedNames;
    Premise call = clobber.premise();
    long premise = bit(call);
    // CF gives a handler the refinements from before the call that threw.
    boolean overlooked =
        inHandler
            || clobber.changed().equals(IntegerOp.Clobber.UNKNOWN_CODE)
            || (call instanceof Premise.FieldUnchanged frame
                && view.mayOverlookWrites(frame.callee()));
    store.update(
        (variable, taint) -> {
          if (changed.contains(variable)) {
            return overlooked && taint.isRefined()
                ? taint.withFalse(true, true).withPremises(premise)
                : QualifierTaint.NONE;
          }
          if (call == null
              || !taint.isRefined()
              || !graph.places().of(variable).dependsOn(IntegerOp.Clobber::isMutableField)) {
            return taint.afterChanging(gone);
          }
          // Stubsmith's checker drops a field's refinement along with the fields that it mentions.
          return (view.isRelational() && !overlooked
                  ? taint.without(gone)
                  : taint.afterChanging(gone))
              .withPremises(premise);
        });
  }

  /** The variable's field, if CF remembers that field's initial value in every method. */
  private @Nullable FieldInfo rememberedField(int variable) {
    return graph.places().of(variable).key() instanceof FieldInfo field
            && field.isFinal()
            && field.has(Opcodes.ACC_PRIVATE)
            && field.type().getSort() != Type.ARRAY
        ? field
        : null;
  }

  private void noteInitialValue(int variable, QualifierTaint taint) {
    FieldInfo field = rememberedField(variable);
    if (field != null) {
      Set<Premise> used = premisesOf(taint.premises());
      // A field's initialiser cannot see a constructor's parameters.
      if (used.stream()
          .noneMatch(
              premise ->
                  premise instanceof Bound bound
                      && bound.slot() instanceof BoundTarget.ParameterValue)) {
        initialised.put(field, new InitialValue(used, taint.isFalse()));
      }
    }
  }

  /** The bit of a premise that Stubsmith would write; 0 for any other. */
  private long bit(@Nullable Premise premise) {
    if (premise == null || !view.isNew(premise)) {
      return 0;
    }
    if (!premises.contains(premise)) {
      premises.add(premise);
    }
    return 1L << premises.indexOf(premise);
  }

  private Set<Premise> premisesOf(long bits) {
    Set<Premise> found = new LinkedHashSet<>();
    for (int i = 0; bits != 0 && i < premises.size(); i++) {
      if ((bits & (1L << i)) != 0) {
        found.add(premises.get(i));
      }
    }
    return found;
  }
}
