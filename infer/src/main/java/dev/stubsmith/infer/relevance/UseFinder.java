package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.EffectsAnalysis;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Finds where one method relies, for one checker, on annotations of its callees. A bound on writes
 * is used where a refinement is live across the call, in the sense of a liveness analysis: made on
 * some path to the call, used on some path from it, and ended on neither by a call without a bound.
 */
final class UseFinder {
  private final AnalysisContext context;
  private final VisibleAnnotations annotations;
  private final CheckerModel model;
  private final MethodAccesses code;
  private final MethodFlow flow;
  private final List<Integer> calls;
  private final List<AnnotationUse> uses = new ArrayList<>();

  private UseFinder(
      AnalysisContext context,
      VisibleAnnotations annotations,
      CheckerModel model,
      MethodAccesses code) {
    this.context = context;
    this.annotations = annotations;
    this.model = model;
    this.code = code;
    flow = code.flow();
    calls =
        IntStream.range(0, flow.size())
            .filter(index -> code.at(index).callee() != null)
            .boxed()
            .toList();
  }

  static List<AnnotationUse> usesIn(
      MethodAccesses code,
      CheckerModel model,
      VisibleAnnotations annotations,
      AnalysisContext context) {
    UseFinder finder = new UseFinder(context, annotations, model, code);
    List<RefinementEvents> refinements = RefinementScanner.scan(code, model, annotations);
    refinements.forEach(finder::findCrossings);
    finder.findExits();
    if (model instanceof NullnessCheckerModel nullness) {
      finder.findPostconditions(nullness, refinements);
    }
    return finder.uses;
  }

  static List<LostRefinement> lossesIn(
      MethodAccesses code,
      CheckerModel model,
      VisibleAnnotations annotations,
      AnalysisContext context) {
    UseFinder finder = new UseFinder(context, annotations, model, code);
    return RefinementScanner.scan(code, model, annotations).stream()
        .flatMap(finder::losses)
        .toList();
  }

  private Stream<LostRefinement> losses(RefinementEvents refinement) {
    BitSet ends = endsOf(refinement);
    BitSet refined = code.reachedFrom(refinement.made, refinement.holdsOnEntry, ends);
    BitSet reads = (BitSet) refinement.used.clone();
    reads.and(refinement.made);
    int[] nextRead = code.nearest(reads, refinement.replaced);
    return ends.stream()
        .filter(call -> refined.get(call) && code.nearestAfter(call, nextRead) >= 0)
        .mapToObj(
            call ->
                new LostRefinement(
                    calleeAt(call).member(),
                    flow.step(code.nearestAfter(call, nextRead), "uses " + refinement.name)));
  }

  private BitSet endsOf(RefinementEvents refinement) {
    BitSet ends = new BitSet();
    calls.stream().filter(call -> ends(call, refinement)).forEach(ends::set);
    return ends;
  }

  private MethodInfo calleeAt(int index) {
    return Objects.requireNonNull(code.at(index).callee());
  }

  private void findCrossings(RefinementEvents refinement) {
    BitSet ends = endsOf(refinement);
    BitSet refined = code.reachedFrom(refinement.made, refinement.holdsOnEntry, ends);
    BitSet barriers = (BitSet) ends.clone();
    barriers.or(refinement.replaced);
    int[] nextUse = code.nearest(refinement.used, barriers);
    for (int call : calls) {
      MethodInfo callee = calleeAt(call);
      int use = refined.get(call) && !ends.get(call) ? code.nearestAfter(call, nextUse) : -1;
      if (use >= 0) {
        add(
            writeBounds(callee),
            use,
            "relies on what was known of "
                + refinement.name
                + " before the call of "
                + callee.name());
      }
    }
    refinement.used.stream()
        .filter(use -> refined.get(use) && refinement.made.get(use))
        .forEach(this::findRepeatedCalls);
  }

  /**
   * A checker matches an expression with an earlier one only if all calls in it are deterministic.
   */
  private void findRepeatedCalls(int use) {
    BitSet parts = new BitSet();
    for (Deque<Integer> pending = new ArrayDeque<>(List.of(use)); !pending.isEmpty(); ) {
      int part = pending.remove();
      if (!ValueOrigins.isArgument(part) && !parts.get(part)) {
        parts.set(part);
        IntStream.range(0, flow.operandCount(part))
            .flatMap(operand -> flow.operand(part, operand).stream())
            .forEach(pending::add);
      }
    }
    calls.stream()
        .filter(parts::get)
        .map(this::calleeAt)
        .forEach(
            callee ->
                add(
                    nearestNew(callee, VisibleAnnotations::isDeterminism),
                    use,
                    "relies on an earlier result of " + callee.name()));
  }

  /** Whether a checker surely forgets the refinement at a call, even with all the facts. */
  private boolean ends(int call, RefinementEvents refinement) {
    MethodInfo callee = calleeAt(call);
    if (callee.isConstructor() || callee.isSynthetic() || annotations.hasDeclaredBound(callee)) {
      return false;
    }
    List<Claim> bounds =
        annotations.on(callee).stream().filter(VisibleAnnotations::boundsWrites).toList();
    if (bounds.isEmpty()) {
      return true;
    }
    // The stock checker keeps more than is true, such as the fields of other objects.
    return !refinement.fields.isEmpty()
        && bounds.stream()
            .allMatch(bound -> KnownAnnotation.WRITES_FIELDS.matches(bound.annotation()))
        && code.at(call).insn() instanceof MethodInsnNode insn
        && refinement.fields.stream()
            .allMatch(field -> context.findings(new EffectsAnalysis()).mayWrite(insn, field));
  }

  /** {@code @Pure} is a last resort, since it promises more than the caller needs. */
  private List<Claim> writeBounds(MethodInfo callee) {
    List<Claim> bounds = nearestNew(callee, VisibleAnnotations::boundsWrites);
    List<Claim> plain =
        bounds.stream().filter(bound -> !VisibleAnnotations.isDeterminism(bound)).toList();
    return plain.isEmpty() ? bounds : plain;
  }

  /** A call that does not return matters where the code after it is checked. */
  private void findExits() {
    Predicate<Claim> isExit =
        claim -> AnnotationTopic.of(claim.annotation()) == AnnotationTopic.EXITS;
    List<Integer> exits =
        calls.stream().filter(call -> !nearestNew(calleeAt(call), isExit).isEmpty()).toList();
    if (!exits.isEmpty()) {
      int[] nextCheck = nextCheck();
      for (int call : exits) {
        add(
            nearestNew(calleeAt(call), isExit),
            code.nearestAfter(call, nextCheck),
            "is checked after the call of " + calleeAt(call).name());
      }
    }
  }

  /** A postcondition matters where the caller goes on to use what it speaks of. */
  private void findPostconditions(
      NullnessCheckerModel nullness, List<RefinementEvents> refinements) {
    Predicate<Claim> isEnsures =
        claim ->
            VisibleAnnotations.isPostcondition(claim)
                && AnnotationTopic.of(claim.annotation()) == AnnotationTopic.NULLNESS;
    for (int call : calls) {
      MethodInfo callee = calleeAt(call);
      for (Claim claim : annotations.newInLineage(callee, isEnsures)) {
        VisibleAnnotations.expressionsOf(claim.annotation())
            .forEach(
                expression ->
                    add(
                        List.of(claim),
                        useOf(expression, call, nullness, refinements),
                        "may rely on " + expression + " after the call of " + callee.name()));
      }
    }
  }

  private int useOf(
      String expression,
      int call,
      NullnessCheckerModel nullness,
      List<RefinementEvents> refinements) {
    Set<String> names = VisibleAnnotations.namesIn(expression).collect(Collectors.toSet());
    if (names.isEmpty()) {
      boolean nullable =
          IntStream.range(0, flow.operandCount(call))
              .anyMatch(operand -> nullness.mayBeNull(code, flow.operand(call, operand)));
      return nullable ? code.nearestAfter(call, nextCheck()) : -1;
    }
    boolean unfinished =
        annotations.on(flow.method()).stream()
            .anyMatch(claim -> claim.target().equals(Target.RECEIVER));
    BitSet used = new BitSet();
    refinements.stream()
        .filter(each -> names.contains(each.name))
        .forEach(each -> used.or(each.used));
    for (int index = 0; index < flow.size(); index++) {
      FieldInfo field = code.at(index).field();
      boolean reads =
          field != null
              && names.contains(field.name())
              && !code.at(index).isWrite()
              && code.isConsumed(index)
              && (unfinished || nullness.mayBeNull(field));
      // An initialiser must have set its fields by its end.
      if (reads || (flow.isReturn(index) && flow.method().name().startsWith("<"))) {
        used.set(index);
      }
    }
    return code.nearestAfter(call, code.nearest(used, new BitSet()));
  }

  private int[] nextCheck() {
    return code.nearest(model.checksIn(code), new BitSet());
  }

  /** The callee's own new facts of some sort; or, if it has none, those that it inherits. */
  private List<Claim> nearestNew(MethodInfo callee, Predicate<Claim> test) {
    List<Claim> all = annotations.newInLineage(callee, test);
    List<Claim> own = all.isEmpty() ? all : annotations.newOn(callee, test);
    return own.isEmpty() ? all : own;
  }

  private void add(List<Claim> claims, int index, String action) {
    if (index >= 0) {
      claims.forEach(claim -> uses.add(new AnnotationUse(claim, flow.step(index, action))));
    }
  }
}
