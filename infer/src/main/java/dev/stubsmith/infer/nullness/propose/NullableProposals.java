package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.common.Plural;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.flow.NullnessDataflow;
import dev.stubsmith.infer.nullness.guard.LibraryGuards;
import dev.stubsmith.infer.nullness.guard.PostconditionEquations;
import dev.stubsmith.infer.nullness.guard.ThrowingCalls;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.nullness.model.SlotResolver;
import dev.stubsmith.infer.nullness.propose.NullEvent.EventKind;
import dev.stubsmith.infer.nullness.propose.NullableInference.NullCause;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** The nullable slots that are proposed for a program, with the path of the null to each. */
public final class NullableProposals {
  private static final int MAX_STEPS = 30;

  private final NullFlowGraph graph;
  private final SlotQualifiers qualifiers;
  private final NullableInference inference;

  private final Map<NullSlot, NullSlot> polymorphic = new LinkedHashMap<>();
  private final Map<NullSlot, Reason> polymorphicReasons = new HashMap<>();
  private final AnalysisContext context;

  public NullableProposals(
      AnalysisContext context,
      SlotQualifiers declared,
      LibraryGuards libraries,
      ThrowingCalls throwing) {
    this.context = context;
    AuthorPolicy policy = new AuthorPolicy(throwing);
    CallModel calls =
        policy.calls(PostconditionEquations.solve(context, policy, libraries, throwing));
    ContainerElements containers = new ContainerElements(context);
    AuthorChoices choices = new AuthorChoices(context);
    Map<MethodInfo, List<NullEvent>> events = new LinkedHashMap<>();
    scan(context.program().inputMethods(), calls, containers, declared, events);
    NullFlowGraph first = graphOf(events);
    NullableInference firstInference =
        new NullableInference(context, first, declared, libraries, choices);
    // A polymorphic result carries null from each call's own argument, so its callers are read
    // again.
    Set<MethodInfo> affected = new LinkedHashSet<>();
    for (MethodSlot parameter :
        new PolymorphicResults(context, first, firstInference).parameters()) {
      MethodSlot result = MethodSlot.resultOf(parameter.method());
      EvidenceStep test = first.events(parameter, EventKind.TESTED).get(0).step();
      polymorphic.put(parameter, result);
      polymorphic.put(result, parameter);
      Stream.of(parameter, result)
          .forEach(
              slot ->
                  polymorphicReasons.put(
                      slot, Reason.of(test + ", and returns null only if it is", List.of(test))));
      context.uses().callsNaming(parameter.method()).forEach(call -> affected.add(call.method()));
    }
    qualifiers =
        declared.with(
            polymorphic.keySet().stream()
                .collect(Collectors.toMap(slot -> slot, slot -> NullQualifier.POLYMORPHIC)));
    scan(List.copyOf(affected), calls, containers, qualifiers, events);
    graph = polymorphic.isEmpty() ? first : graphOf(events);
    inference =
        polymorphic.isEmpty()
            ? firstInference
            : new NullableInference(context, graph, qualifiers, libraries, choices);
  }

  private void scan(
      List<MethodInfo> methods,
      CallModel calls,
      ContainerElements containers,
      SlotQualifiers known,
      Map<MethodInfo, List<NullEvent>> events) {
    SlotResolver slots = new SlotResolver(context.hierarchy());
    context
        .collect(
            methods,
            method -> {
              List<NullEvent> found = new ArrayList<>();
              if (!method.has(Opcodes.ACC_BRIDGE)) {
                MethodNullness run = NullnessDataflow.run(context, method, calls, List.of());
                found.addAll(
                    run == null
                        ? List.of()
                        : NullEventScanner.scan(run, slots, calls, containers, known));
                context
                    .overrides()
                    .overridden(method)
                    .forEach(parent -> addOverriding(method, parent, known, found));
              }
              return List.of(Map.entry(method, found));
            })
        .forEach(entry -> events.put(entry.getKey(), entry.getValue()));
  }

  private NullFlowGraph graphOf(Map<MethodInfo, List<NullEvent>> byMethod) {
    List<NullEvent> events = new ArrayList<>();
    byMethod.values().forEach(events::addAll);
    context.program().inputs().forEach(type -> addNeverInitialised(type, events));
    return new NullFlowGraph(events);
  }

  private static void addOverriding(
      MethodInfo method, MethodInfo parent, SlotQualifiers known, List<NullEvent> events) {
    InstructionSite site = new InstructionSite(method, 0);
    addBound(MethodSlot.resultOf(method), MethodSlot.resultOf(parent), site, events);
    for (int argument = 1; argument < method.argumentTypes().size(); argument++) {
      addBound(new MethodSlot(parent, argument), new MethodSlot(method, argument), site, events);
    }
    if (method.hasBody()
        && !method.hasReturn()
        && known.of(MethodSlot.resultOf(parent)) == NullQualifier.NULLABLE) {
      events.add(new NullEvent(EventKind.UNIMPLEMENTED, MethodSlot.resultOf(method), null, site));
    }
  }

  private static void addBound(
      NullSlot lower, NullSlot upper, InstructionSite site, List<NullEvent> events) {
    if (MethodNullness.isReference(lower.type())) {
      events.add(new NullEvent(EventKind.OVERRIDES, lower, upper, site));
      NullSlot lowerElements = SlotResolver.elementsOf(lower);
      NullSlot upperElements = SlotResolver.elementsOf(upper);
      if (lowerElements != null && upperElements != null) {
        events.add(new NullEvent(EventKind.OVERRIDES, lowerElements, upperElements, site));
      }
    }
  }

  /** The static fields of a class that has no static initialiser. */
  private static void addNeverInitialised(ClassInfo type, List<NullEvent> events) {
    if (type.methods("<clinit>").isEmpty() && !type.methods().isEmpty()) {
      for (FieldInfo field : type.fields()) {
        if (field.isStatic() && !field.isFinal() && MethodNullness.isReference(field.type())) {
          events.add(
              new NullEvent(
                  EventKind.LEFT_UNSET,
                  new FieldSlot(field),
                  null,
                  new InstructionSite(type.methods().get(0), 0)));
        }
      }
    }
  }

  /**
   * The slots to annotate, each with the strongest qualifier that fits: a field that could be
   * {@code MONOTONIC} is given as such. A {@code Void} is nullable as it is.
   */
  public Map<NullSlot, NullQualifier> qualifiers() {
    Map<NullSlot, NullQualifier> chosen = new LinkedHashMap<>();
    for (NullSlot slot : inference.nullable().keySet()) {
      if (!slot.type().getClassName().equals("java.lang.Void")) {
        chosen.put(
            slot,
            slot instanceof FieldSlot field && isMonotonic(field)
                ? NullQualifier.MONOTONIC
                : NullQualifier.NULLABLE);
      }
    }
    polymorphic.keySet().forEach(slot -> chosen.put(slot, NullQualifier.POLYMORPHIC));
    return chosen;
  }

  /** Whether the field is null only until it is first set. */
  private boolean isMonotonic(FieldSlot slot) {
    return !slot.field().isFinal()
        && !SlotQualifiers.isTypeVariable(slot)
        && !context.externalAccess().mayHaveUnseenUses(slot.field())
        && graph.events(slot, EventKind.NULL_STORED).stream()
            .allMatch(stored -> isInitialiser(stored.site()))
        && graph.inflows(slot).stream()
            .noneMatch(in -> inference.isNullable(in.slot()) || qualifiers.mayBeNull(in.slot()));
  }

  /**
   * A field's initialiser is compiled into each constructor, but keeps a line outside of it. An
   * implicit constructor has no closing brace, and so no line for its return.
   */
  private static boolean isInitialiser(InstructionSite write) {
    MethodInfo method = write.method();
    int line = method.line(write.index());
    int end = method.body().instructions.size() - 1;
    while (end > 1 && method.body().instructions.get(end).getOpcode() < 0) {
      end--;
    }
    boolean implicit = method.line(end) == method.line(end - 1) && line != method.firstLine();
    return method.isConstructor()
        && (implicit || line < method.firstLine() || line > method.line(end));
  }

  /** The slot that must be annotated together with this one. */
  public Optional<NullSlot> partnerOf(NullSlot slot) {
    return Optional.ofNullable(polymorphic.get(slot));
  }

  /** The evidence for a proposed slot, from the slot back to the null's source. */
  public Reason reason(NullSlot slot) {
    Reason shared = polymorphicReasons.get(slot);
    if (shared != null) {
      return shared;
    }
    List<EvidenceStep> chain = new ArrayList<>();
    NullSlot at = slot;
    for (NullCause cause = inference.nullable().get(at);
        cause != null && chain.size() < MAX_STEPS; ) {
      chain.add(cause.event().step());
      at = cause.previous();
      cause = at == null ? null : inference.nullable().get(at);
    }
    String origin =
        at != null && qualifiers.declared(at).allowsNull()
            ? "; " + at + " is declared nullable"
            : chain.size() > 1 ? "; in the end, " + chain.get(chain.size() - 1) : "";
    return Reason.of(chain.get(0) + origin, chain);
  }

  /** Why a slot is not proposed, though a null reaches it or it is tested for one. */
  public Optional<Reason> obstacle(NullSlot slot) {
    if (inference.nullable().containsKey(slot)
        || qualifiers.of(slot) != NullQualifier.UNANNOTATED) {
      return Optional.empty();
    }
    Optional<NullEvent> evidence =
        Stream.of(
                graph.events(slot, EventKind.NULL_STORED),
                graph.events(slot, EventKind.LEFT_UNSET),
                graph.inflows(slot).stream()
                    .filter(
                        flow ->
                            inference.nullable().containsKey(flow.slot())
                                || qualifiers.declared(flow.slot()).allowsNull())
                    .toList(),
                graph.events(slot, EventKind.TESTED),
                graph.events(slot, EventKind.REJECTED))
            .flatMap(List::stream)
            .findFirst();
    return evidence.map(
        event -> {
          List<EvidenceStep> against =
              Stream.concat(
                      graph.events(slot, EventKind.REJECTED).stream(),
                      inference.tolerance().unguardedUses(slot).stream())
                  .map(NullEvent::step)
                  .toList();
          if (event.kind() == EventKind.REJECTED) {
            return Reason.of("it is tested only in order to throw: " + event.step());
          }
          String but =
              slot instanceof FieldSlot place && inference.choices().isInjected(place.field())
                  ? "a framework sets it"
                  : inference.choices().isUnmarked(slot)
                      ? "it is in @NullUnmarked code"
                      : inference.tolerance().accepts(slot) || against.isEmpty()
                          ? "that does not show that it is meant to be null"
                          : "the code relies on it in "
                              + Plural.of(against.size(), "place")
                              + ", and first "
                              + against.get(0);
          return Reason.of(event.step() + ", but " + but);
        });
  }
}
