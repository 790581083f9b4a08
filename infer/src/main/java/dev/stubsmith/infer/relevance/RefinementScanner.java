package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** Finds the {@link RefinementEvents} of one method, for one checker. */
final class RefinementScanner {
  /** The name that stands for all array elements. */
  private static final String ELEMENT = "an array element";

  private final MethodAccesses code;
  private final MethodFlow flow;
  private final CheckerModel model;
  private final VisibleAnnotations annotations;
  private final Set<String> ensured;
  private final boolean ensuresOnException;
  private final Map<String, RefinementEvents> byName = new TreeMap<>();

  private RefinementScanner(
      MethodAccesses code, CheckerModel model, VisibleAnnotations annotations) {
    this.code = code;
    this.model = model;
    this.annotations = annotations;
    flow = code.flow();
    ensured = annotations.ensuredBy(flow.method(), model.topic());
    ensuresOnException =
        annotations.on(flow.method()).stream()
            .anyMatch(
                claim ->
                    KnownAnnotation.ENSURES_CALLED_METHODS_ON_EXCEPTION.matches(
                        claim.annotation()));
  }

  /** The events of each expression that the method both refines and uses. */
  static List<RefinementEvents> scan(
      MethodAccesses code, CheckerModel model, VisibleAnnotations annotations) {
    return new RefinementScanner(code, model, annotations).scan();
  }

  private List<RefinementEvents> scan() {
    annotations
        .requiredBy(flow.method(), model.topic())
        .forEach(name -> of(name).holdsOnEntry = true);
    IntStream.range(0, flow.size()).forEach(this::addInstruction);
    if (model.isRelational() && !byName.isEmpty()) {
      relateToChecks();
    }
    byName.values().stream().filter(each -> !each.isUnique).forEach(each -> each.replaced.clear());
    return byName.values().stream()
        .filter(each -> (each.holdsOnEntry || !each.made.isEmpty()) && !each.used.isEmpty())
        .toList();
  }

  private RefinementEvents of(String name) {
    return byName.computeIfAbsent(name, RefinementEvents::new);
  }

  private void addInstruction(int index) {
    FieldInfo field = code.at(index).field();
    MethodInfo callee = code.at(index).callee();
    int opcode = flow.insn(index).getOpcode();
    if (field != null) {
      if (model.isRelational()) {
        addDependencies(index, annotations.on(field));
      }
      addAccess(index, field);
    } else if (callee != null) {
      if (model.isRelational()) {
        addDependencies(index, annotations.on(callee).stream());
      }
      addCall(index, callee);
    } else if (model.topic() == AnnotationTopic.NULLNESS && opcode == Opcodes.AALOAD) {
      of(ELEMENT).made.set(index, code.isTested(index));
      of(ELEMENT).used.set(index, code.isConsumed(index));
    } else if (model.isRelational() && opcode == Opcodes.IALOAD) {
      of(ELEMENT).made.set(index);
      of(ELEMENT).used.set(index);
    }
    if (flow.isReturn(index)
        || (ensuresOnException && (opcode == Opcodes.ATHROW || callee != null))) {
      ensured.forEach(name -> of(name).used.set(index));
    }
  }

  private void addAccess(int index, FieldInfo field) {
    boolean isOwn = field.isStatic() || flow.isThis(index, 0);
    // No call makes a checker forget a final or monotonic field, unless it can change the receiver.
    boolean mayBeForgotten =
        isOwn
            ? !field.isFinal() && model.refines(field)
            : model instanceof NullnessCheckerModel nullness
                ? nullness.mayBeNull(field)
                : model.refines(field);
    if (!mayBeForgotten && !ensured.contains(field.name())) {
      return;
    }
    RefinementEvents events = of(field.name());
    events.fields.add(field);
    events.isUnique &= isOwn;
    events.made.set(index);
    boolean isWrite = code.at(index).isWrite();
    switch (model.topic()) {
      case OWNERSHIP -> events.used.set(index, isWrite);
      case NULLNESS -> {
        events.used.set(index, !isWrite && code.isConsumed(index));
        events.replaced.set(index, isWrite || isComparedWithNull(index));
      }
      default -> events.used.set(index, !isWrite);
    }
  }

  /** A field that is copied to a local first is not refined by a test of the local. */
  private boolean isComparedWithNull(int index) {
    int next = flow.insn(index + 1).getOpcode();
    return next == Opcodes.IFNULL || next == Opcodes.IFNONNULL;
  }

  private void addCall(int index, MethodInfo callee) {
    annotations.ensuredBy(callee, model.topic()).forEach(name -> of(name).made.set(index));
    annotations.requiredBy(callee, model.topic()).forEach(name -> of(name).used.set(index));
    List<Claim> seen = annotations.on(callee);
    if (seen.stream()
        .filter(VisibleAnnotations::isPostcondition)
        .flatMap(claim -> VisibleAnnotations.expressionsOf(claim.annotation()))
        .anyMatch(text -> text.startsWith("#"))) {
      refineArguments(index);
    }
    if (model.refinesResultOf(callee)
        && (isRecordAccessor(callee)
            || seen.stream().anyMatch(VisibleAnnotations::isDeterminism))) {
      RefinementEvents result = of(callee.name());
      result.isUnique = false;
      result.made.set(index);
      if (code.isConsumed(index)) {
        result.used.set(index);
      }
    }
    // The checker takes the result of Map.get as non-null for a key that it has seen in the map.
    if (model.topic() == AnnotationTopic.NULLNESS
        && seen.stream().anyMatch(claim -> claim.annotation().simpleName().contains("KeyFor"))) {
      of("get").made.set(index);
    }
  }

  /** A postcondition on a parameter refines the expression that was passed, after the call. */
  private void refineArguments(int call) {
    IntStream.range(0, flow.operandCount(call))
        .flatMap(operand -> flow.operand(call, operand).stream())
        .filter(origin -> !ValueOrigins.isArgument(origin))
        .mapToObj(code::at)
        .forEach(source -> source.name().ifPresent(name -> of(name).made.set(call)));
  }

  /** Checkers take these for pure. */
  private static boolean isRecordAccessor(MethodInfo method) {
    return "java/lang/Record".equals(method.owner().node().superName)
        && method.owner().field(method.name()) != null;
  }

  /** A value with a bound such as {@code @IndexFor("this.buffer")} says something of that field. */
  private void addDependencies(int index, Stream<Claim> claims) {
    claims
        .filter(
            claim ->
                AnnotationTopic.of(claim.annotation()) == model.topic()
                    && claim.target().parameter() == 0)
        .flatMap(claim -> VisibleAnnotations.expressionsOf(claim.annotation()))
        .flatMap(VisibleAnnotations::namesIn)
        .forEach(name -> of(name).made.set(index));
  }

  /**
   * A read counts only on the way to a check, and a check may rest on a field that it does not
   * read.
   */
  private void relateToChecks() {
    BitSet checks = model.checksIn(code);
    int[] nextCheck = code.nearest(checks, new BitSet());
    for (RefinementEvents each : byName.values()) {
      IntStream.range(0, flow.size())
          .filter(index -> nextCheck[index] < 0)
          .forEach(each.used::clear);
      if (!each.fields.isEmpty()) {
        each.used.or(checks);
      }
    }
  }
}
