package dev.stubsmith.checker.relations;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.Tree;
import dev.stubsmith.checker.relations.RelationalStore.NoValue;
import dev.stubsmith.linear.JoinCache;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.WideningFixpoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.checkerframework.dataflow.analysis.ForwardAnalysisImpl;
import org.checkerframework.dataflow.analysis.RegularTransferResult;
import org.checkerframework.dataflow.analysis.Store;
import org.checkerframework.dataflow.analysis.TransferInput;
import org.checkerframework.dataflow.analysis.TransferResult;
import org.checkerframework.dataflow.cfg.ControlFlowGraph;
import org.checkerframework.dataflow.cfg.block.Block;
import org.checkerframework.dataflow.cfg.block.SpecialBlock;
import org.checkerframework.dataflow.cfg.node.ArrayAccessNode;
import org.checkerframework.dataflow.cfg.node.AssignmentNode;
import org.checkerframework.dataflow.cfg.node.FunctionalInterfaceNode;
import org.checkerframework.dataflow.cfg.node.Node;
import org.jspecify.annotations.Nullable;

/**
 * Forward abstract interpretation of one body over convex polyhedra. CF's dataflow framework runs
 * each block, and {@link WideningFixpoint} replaces its worklist, which would widen at every block
 * and so lose what a loop's condition has just shown.
 */
final class RelationalAnalysis
    extends ForwardAnalysisImpl<NoValue, RelationalStore, RelationalTransfer> {
  /** The states in which a node is reached, by the truth of the condition just before it. */
  record IncomingStore(Node node, Polyhedron ifTrue, Polyhedron ifFalse) {}

  private static final int MAX_JOINS = 20_000;

  /** A block is three points of the fixed point: one for each kind of store that can reach it. */
  private static final List<Store.Kind> KINDS =
      List.of(Store.Kind.THEN, Store.Kind.ELSE, Store.Kind.BOTH);

  private final NodeVariables variables;
  private final List<Block> blocks;
  private final Map<Block, Integer> numbers = new HashMap<>();
  private final LiveVariables liveness;
  private final WideningFixpoint fixpoint;
  private final Map<Integer, List<IncomingStore>> stores = new TreeMap<>();
  private final Map<Integer, Polyhedron> exits = new TreeMap<>();
  private List<IncomingStore> current = new ArrayList<>();

  private final BooleanFlags flags;
  private final int parts;

  /** Which way the assignments to flags go in the block being run. */
  private int outcome;

  private RelationalAnalysis(
      ControlFlowGraph graph, AnalysedBody body, Polyhedron entry, BooleanFlags flags) {
    super(new RelationalTransfer(body, entry, new RecentAssignments(graph, body.variables())));
    this.flags = flags;
    parts = flags.partition().size();
    variables = body.variables();
    blocks = new ArrayList<>(graph.getAllBlocks());
    // Blocks are made in the order of the source, except that the exits come first.
    blocks.sort(
        Comparator.comparingLong(
            block ->
                block.equals(graph.getEntryBlock())
                    ? -1
                    : block instanceof SpecialBlock ? Long.MAX_VALUE : block.getUid()));
    blocks.forEach(block -> numbers.put(block, numbers.size()));
    liveness = new LiveVariables(blocks, variables);
    fixpoint = new WideningFixpoint(blocks.size() * KINDS.size() * parts, JoinCache.minimal());
  }

  /** Null if the body is over its budget. {@code entry} holds besides its declared types. */
  static @Nullable RelationalAnalysis of(
      ControlFlowGraph graph, AnalysedBody body, Polyhedron entry) {
    RelationalAnalysis analysis =
        new RelationalAnalysis(graph, body, entry, BooleanFlags.of(graph, body.variables()));
    if (analysis.parts > 1) {
      if (analysis.solve(graph)) {
        return analysis;
      }
      analysis = new RelationalAnalysis(graph, body, entry, BooleanFlags.none(body.variables()));
    }
    return analysis.solve(graph) ? analysis : null;
  }

  /** The stores before each node that passes the test; a {@code finally} block has several. */
  List<IncomingStore> storesAt(Predicate<Node> test) {
    return stores.values().stream()
        .flatMap(List::stream)
        .filter(incoming -> test.test(incoming.node))
        .toList();
  }

  /** The stores before each node of a class that stands for a tree. */
  List<IncomingStore> storesAt(Tree tree, Class<? extends Node> kind) {
    return storesAt(node -> kind.isInstance(node) && tree.equals(node.getTree()));
  }

  /** The states in which the body ends normally. */
  Collection<Polyhedron> exits() {
    return exits.values();
  }

  private boolean solve(ControlFlowGraph graph) {
    init(graph);
    isRunning = true;
    Polyhedron entry =
        Objects.requireNonNull(getInput(graph.getEntryBlock())).getRegularStore().state;
    return fixpoint.solve(
        entry,
        MAX_JOINS,
        (point, state) -> {
          Block block = blocks.get(point / parts / KINDS.size());
          if (block.equals(graph.getRegularExitBlock())) {
            exits.put(point, state);
            return;
          }
          current = new ArrayList<>();
          stores.put(point, current);
          Store.Kind kind = point == 0 ? Store.Kind.BOTH : KINDS.get(point / parts % KINDS.size());
          for (outcome = flags.outcomes(block) - 1; outcome >= 0; outcome--) {
            inputs.put(block, input(kind, outcome == 0 ? state : state.copy()));
            performAnalysisBlock(block);
          }
        });
  }

  private TransferInput<NoValue, RelationalStore> input(Store.Kind kind, Polyhedron state) {
    RelationalStore store = new RelationalStore(state);
    RelationalStore never = new RelationalStore(Polyhedron.empty());
    return switch (kind) {
      case THEN -> new TransferInput<>(null, this, store, never);
      case ELSE -> new TransferInput<>(null, this, never, store);
      case BOTH -> new TransferInput<>(null, this, store);
    };
  }

  @Override
  protected void addStoreBefore(
      Block block, @Nullable Node node, RelationalStore store, Store.Kind kind, boolean again) {
    if (block instanceof SpecialBlock exit
        && exit.getSpecialType() == SpecialBlock.SpecialBlockType.EXCEPTIONAL_EXIT) {
      return;
    }
    Polyhedron state = store.state.copy();
    liveness.forgetDead(block, state);
    int point = Objects.requireNonNull(numbers.get(block)) * KINDS.size() + KINDS.indexOf(kind);
    fixpoint.flow(point * parts + flags.partition().partOf(state), state);
  }

  @Override
  protected TransferResult<NoValue, RelationalStore> callTransferFunction(
      Node node, TransferInput<NoValue, RelationalStore> input) {
    if (node instanceof ArrayAccessNode && node.isLValue()) {
      // In a[i] = v the graph throws before v is evaluated, and Java after.
      RelationalStore store = input.getRegularStore();
      RelationalStore thrown = store.copy();
      if (isAssignedWithEffects(node)) {
        variables.clobber(thrown.state, NodeVariables::isAssignable);
      }
      return new RegularTransferResult<>(null, store, CallTransfer.forHandlers(node, thrown));
    }
    if (WarningObligations.mayHaveObligation(node) || node instanceof FunctionalInterfaceNode) {
      current.add(
          new IncomingStore(
              node, input.getThenStore().state.copy(), input.getElseStore().state.copy()));
    }
    TransferResult<NoValue, RelationalStore> ofFlag = flags.transfer(node, input, outcome);
    return ofFlag != null ? ofFlag : super.callTransferFunction(node, input);
  }

  private boolean isAssignedWithEffects(Node target) {
    for (Block block : blocks) {
      for (Node node : block.getNodes()) {
        if (node instanceof AssignmentNode assignment
            && Objects.equals(assignment.getTarget().getTree(), target.getTree())) {
          return !(assignment.getTree() instanceof AssignmentTree tree)
              || NodeVariables.mayAssign(tree.getExpression());
        }
      }
    }
    return true;
  }
}
