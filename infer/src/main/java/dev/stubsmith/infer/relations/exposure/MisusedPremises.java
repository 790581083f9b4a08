package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.common.BugException;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.Premise;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.proof.InvariantAnalysis;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import dev.stubsmith.infer.relations.search.MethodProofs;
import dev.stubsmith.linear.index.IndexHierarchy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Finds the inferred annotations that CF's Index Checker could misuse: those that bear on an
 * operation which is not proved safe, and of which CF may accept a part by an unsound rule. If they
 * were written, the operation could lose its last warning.
 */
final class MisusedPremises {
  private record Misuse(Premise premise, String cause) {}

  private static final Pattern LOCAL_CLASS = Pattern.compile("\\$\\d");

  private final HoudiniSearch search;
  private final CheckerView view;
  private final Set<MethodInfo> withWarnings;

  private MisusedPremises(HoudiniSearch search, CheckerView view) {
    this.search = search;
    this.view = view;
    withWarnings = new MethodProofs(search).methodsWithWarnings();
  }

  /** Each such premise, with the first place where it could be misused. */
  static Map<Premise, String> of(AnalysisContext context, HoudiniSearch search, CheckerView view) {
    MisusedPremises finder = new MisusedPremises(search, view);
    Map<Premise, String> causes = new LinkedHashMap<>();
    context
        .workers()
        .flatMap(
            context.program().inputs(), type -> BugException.guard(type, () -> finder.in(type)))
        .forEach(misuse -> causes.putIfAbsent(misuse.premise, misuse.cause));
    return causes;
  }

  private List<Misuse> in(ClassInfo type) {
    boolean hasWarnings = type.methods().stream().anyMatch(withWarnings::contains);
    Map<FieldInfo, TaintAnalysis.InitialValue> initialValues = new HashMap<>();
    List<Misuse> misuses = new ArrayList<>();
    List<MethodInfo> methods = new ArrayList<>(type.methods());
    methods.sort(Comparator.comparing(method -> !isInitialiser(method)));
    for (MethodInfo method : methods) {
      boolean matters =
          method.hasBody()
              && (withWarnings.contains(method)
                  || (hasWarnings && isInitialiser(method))
                  || mayCapture(method)
                  || !search.isRelational());
      IntegerCfg graph = matters ? new MethodProofs(search).graphOf(method) : null;
      if (graph != null) {
        TaintAnalysis taint = new TaintAnalysis(graph, view, initialValues);
        initialValues.putAll(taint.initialValues());
        atOperations(graph, taint, misuses);
        atCaptures(graph, taint, misuses);
        if (!search.isRelational()) {
          inDeadCode(graph, misuses);
        }
      } else if (matters && withWarnings.contains(method)) {
        view.premisesIn(method)
            .forEach(
                premise ->
                    misuses.add(
                        new Misuse(
                            premise,
                            method + " is too large to tell how the Index Checker would use it")));
      }
    }
    return misuses;
  }

  private static boolean isInitialiser(MethodInfo method) {
    return method.isConstructor() || method.name().equals("<clinit>");
  }

  /** Local and anonymous classes are numbered, as in {@code Outer$1}. */
  private static boolean mayCapture(MethodInfo method) {
    for (AbstractInsnNode insn : method.body().instructions) {
      if (insn instanceof LambdaInsn lambda
          ? !lambda.desc.startsWith("()")
          : insn.getOpcode() == Opcodes.NEW
              && LOCAL_CLASS.matcher(((TypeInsnNode) insn).desc).find()) {
        return true;
      }
    }
    return false;
  }

  private void atOperations(IntegerCfg graph, TaintAnalysis taint, List<Misuse> misuses) {
    List<TaintAnalysis.Operation> exposed =
        taint.operations().stream().filter(operation -> !operation.premises().isEmpty()).toList();
    List<IntegerOp.Assertion> doubtful =
        exposed.stream().flatMap(operation -> operation.doubtful().stream()).toList();
    InvariantAnalysis proof =
        doubtful.isEmpty()
            ? null
            : new MethodProofs(search).prove(graph, doubtful, premise -> true);
    for (TaintAnalysis.Operation operation : exposed) {
      operation.doubtful().stream()
          .filter(goal -> proof == null || !proof.proves(goal))
          .findFirst()
          .ifPresent(
              goal -> {
                String cause =
                    "with it the Index Checker could accept "
                        + graph.method().step(graph.method().line(goal.index()), "").position()
                        + ", which "
                        + goal.action().get()
                        + " and is not proved safe";
                operation.premises().forEach(premise -> misuses.add(new Misuse(premise, cause)));
              });
    }
  }

  /** No bound can be put on a captured value, so what the body does with it is never proved. */
  private void atCaptures(IntegerCfg graph, TaintAnalysis taint, List<Misuse> misuses) {
    for (BasicBlock block : graph.blocks()) {
      for (IntegerOp op : block.ops()) {
        if (op instanceof IntegerOp.Capture capture
            && capture.bodies().stream()
                .anyMatch(body -> withWarnings.contains(body) || mayCapture(body))) {
          String cause =
              "the Index Checker would carry it into a lambda or local class of "
                  + graph.method()
                  + ", where its use is not proved safe";
          taint.capturedBy(capture).forEach(premise -> misuses.add(new Misuse(premise, cause)));
        }
      }
    }
  }

  /** The stock checker crashes on a {@code @LessThan} value in code that no path reaches. */
  private void inDeadCode(IntegerCfg graph, List<Misuse> misuses) {
    Set<IntegerOp> live = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<BasicBlock> reached = new HashSet<>(List.of(graph.blocks().get(0)));
    for (Deque<BasicBlock> pending = new ArrayDeque<>(reached); !pending.isEmpty(); ) {
      BasicBlock block = pending.remove();
      List<IntegerOp> run =
          block.ops().stream().takeWhile(op -> !(op instanceof IntegerOp.Stop)).toList();
      live.addAll(run);
      if (run.size() == block.ops().size()) {
        block.successors().stream().filter(reached::add).forEach(pending::add);
      }
    }
    List<IntegerOp> ops = graph.blocks().stream().flatMap(block -> block.ops().stream()).toList();
    boolean checksDeadCode =
        ops.stream().anyMatch(op -> op instanceof IntegerOp.Assertion && !live.contains(op));
    String cause = "the Index Checker would crash on unreachable code in " + graph.method();
    for (IntegerOp op : ops) {
      if (op instanceof IntegerOp.Assumption assumption
          && assumption.premise() instanceof Bound bound
          && view.sees(bound)
          && bound.hierarchy() == IndexHierarchy.LESS_THAN
          && (checksDeadCode || !live.contains(op))) {
        Stream<Premise> culprits =
            view.isNew(bound)
                ? Stream.of(bound)
                : ops.stream()
                    .flatMap(
                        other ->
                            other instanceof IntegerOp.Stop stop
                                ? Stream.of(stop.premise())
                                : Stream.empty());
        culprits.forEach(premise -> misuses.add(new Misuse(premise, cause)));
      }
    }
  }
}
