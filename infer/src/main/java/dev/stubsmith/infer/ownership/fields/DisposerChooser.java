package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.prove.FieldDisposal;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** The choice of the method that users must call on a class which has no obligation so far. */
public final class DisposerChooser {
  sealed interface DisposerChoice {}

  /** {@code proposed} if the choice rests on evidence of what the author meant. */
  record Chosen(ClassObligation obligation, boolean proposed) implements DisposerChoice {}

  record NoDisposer(OwnershipProof why) implements DisposerChoice {}

  /** The usual names of disposers, the likeliest first. */
  private static final List<String> USUAL_NAMES =
      List.of(
          "close",
          "shutdown",
          "shutDown",
          "stop",
          "dispose",
          "destroy",
          "disconnect",
          "release",
          "cleanup",
          "cleanUp",
          "finish",
          "terminate",
          "free",
          "halt");

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final ClassInfo type;
  private final Map<FieldInfo, ClosingMethods> fields;

  DisposerChooser(
      OwnershipContext model,
      ProofTable proofs,
      ClassInfo type,
      Map<FieldInfo, ClosingMethods> fields) {
    this.model = model;
    this.proofs = proofs;
    this.type = type;
    this.fields = fields;
  }

  /** The methods that a user of the class could be asked to call. */
  public static List<MethodInfo> eligible(ClassInfo type) {
    return type.methods().stream()
        .filter(method -> method.isVirtual() && !method.isSynthetic() && method.hasBody())
        .toList();
  }

  /**
   * The class's own methods whose call the checker takes to meet the obligation: overloads count
   * too.
   */
  static List<MethodInfo> meeting(ClassInfo type, String obligation) {
    return eligible(type).stream()
        .filter(method -> RequiredCall.isMetBy(obligation, method.name()))
        .toList();
  }

  /**
   * Whether meeting one of these obligations disposes of the field, even by a method that throws.
   */
  public static OwnershipProof disposal(
      OwnershipContext model, ProofTable proofs, FieldInfo field, List<String> obligations) {
    return obligations.stream()
        .map(obligation -> disposalBy(model, proofs, field, obligation))
        .min(Comparator.comparing(OwnershipProof::status))
        .orElseThrow();
  }

  private static OwnershipProof disposalBy(
      OwnershipContext model, ProofTable proofs, FieldInfo field, String obligation) {
    List<MethodInfo> methods = meeting(field.owner(), obligation);
    for (String name : RequiredCall.alternatives(obligation)) {
      if (methods.stream().noneMatch(method -> method.name().equals(name))) {
        return OwnershipProof.of(
            Status.UNPROVED, step(field.owner(), "does not declare " + name + " itself"));
      }
    }
    List<OwnershipProof> each =
        methods.stream().map(method -> disposalBy(model, proofs, field, method)).toList();
    return each.stream()
        .filter(proof -> !proof.holds())
        .findFirst()
        .orElseGet(
            () ->
                each.stream()
                    .reduce((one, other) -> one.restingOn(other.needs(), other.contracts()))
                    .orElseThrow());
  }

  private static OwnershipProof disposalBy(
      OwnershipContext model, ProofTable proofs, FieldInfo field, MethodInfo method) {
    List<CallsMethod> goals = new ArrayList<>(model.closing(method, field, false));
    goals.addAll(model.closing(method, field, true));
    Set<String> contracts = new LinkedHashSet<>();
    String failure =
        method.name() + " is not seen to dispose of " + field.name() + " on every path";
    for (CallsMethod goal : goals) {
      OwnershipProof proof = proofs.of(goal);
      if (!proof.holds() || (proof.vacuous() && !goal.onThrow())) {
        // Closing on every normal path is ownership too, if a leaky one.
        Status status =
            proof.holds() || (goal.onThrow() && proof.status() == Status.BROKEN)
                ? Status.UNPROVED
                : proof.status();
        return OwnershipProof.of(status, method.step(method.firstLine(), failure), goal);
      }
      contracts.addAll(proof.contracts());
    }
    MethodGoal skipped = skippedUnchecked(model, proofs, goals.get(0));
    if (skipped != null) {
      String action =
          "may leave " + field.name() + " open on an exception that the checker would not report";
      return OwnershipProof.of(
          Status.UNPROVED, skipped.method().step(skipped.method().firstLine(), action), skipped);
    }
    EvidenceStep step = method.step(method.firstLine(), "is disposed of by " + method.name());
    return OwnershipProof.of(Status.HOLDS, step, goals.get(0)).restingOn(goals, contracts);
  }

  /**
   * The failed goal, if an exception that the checker misses makes the method or an overrider skip
   * the call, or ends a constructor with the field open.
   */
  static @Nullable MethodGoal skippedUnchecked(
      OwnershipContext model, ProofTable proofs, CallsMethod goal) {
    List<MethodInfo> constructors =
        goal.subject().elements()
            ? List.of()
            : model.refills().sites(goal.subject()).stream()
                .map(InstructionSite::method)
                .filter(MethodInfo::isConstructor)
                .distinct()
                .toList();
    return Stream.of(
            constructors,
            List.of(goal.method()),
            model.context().overrides().inputOverriders(goal.method()))
        .flatMap(List::stream)
        .filter(MethodInfo::hasBody)
        .map(body -> new MethodGoal.CallsDespiteUnchecked(body, goal.subject(), goal.name()))
        .filter(despite -> !proofs.of(despite).isTrue())
        .findFirst()
        .orElse(null);
  }

  public static EvidenceStep step(ClassInfo type, String action) {
    return new EvidenceStep(type.member(), type.sourceFile(), 0, action);
  }

  DisposerChoice choose() {
    List<MethodInfo> certain = certainDisposers();
    List<String> names = certain.stream().map(MethodInfo::name).distinct().toList();
    MethodInfo rival =
        certain.isEmpty() || isCloseByContract(certain.get(0)) ? null : rival(certain);
    MethodInfo likeliest = model.proposes() ? likeliest() : null;
    boolean provable = !names.isEmpty() && rival == null && (names.size() == 1 || model.isNative());
    if (provable && (likeliest == null || names.contains(likeliest.name()))) {
      return place(RequiredCall.oneOf(names), false);
    }
    // To pick one of two equal ends, such as commit and rollback, would fault each use of the
    // other.
    boolean ambiguous =
        likeliest != null && familiarity(likeliest) > 1 && rival(List.of(likeliest)) != null;
    if (likeliest != null && !ambiguous) {
      return place(likeliest.name(), true);
    }
    if (certain.isEmpty()) {
      return none(
          "no method closes " + fields.keySet().iterator().next().name() + " on every path");
    }
    String either =
        "is done after either "
            + names.get(0)
            + " or "
            + (rival != null ? rival.name() : names.get(names.size() - 1));
    if (model.proposes() && model.isNative() && rival != null) {
      return place(
          RequiredCall.oneOf(Stream.concat(names.stream(), Stream.of(rival.name())).toList()),
          true);
    }
    return none(
        either
            + (model.isNative()
                ? ", and the second does not close it on every path"
                : ", which the stock checker cannot express. Use the native dialect, have one call the other, or add a close method that both call"));
  }

  private DisposerChoice place(String disposer, boolean proposed) {
    ObligationPlacement placement = new ObligationPlacement(model, proofs, type, disposer);
    ClassInfo bearer = placement.bearer();
    String conflict = placement.conflict(bearer);
    String cost = conflict != null ? conflict : placement.cost(bearer);
    boolean isEvident = model.proposes() && (likeliest() != null || disposer.contains("|"));
    if (cost != null && (conflict != null || !isEvident)) {
      return none(cost);
    }
    return new Chosen(
        new ClassObligation(bearer, disposer),
        proposed || cost != null || !placement.isNeededByAll(bearer));
  }

  /**
   * Of the methods that always close the most fields, those that do so without calling another of
   * them.
   */
  private List<MethodInfo> certainDisposers() {
    List<MethodInfo> closers =
        eligible(type).stream()
            .filter(method -> closed(method).size() > 0 && !method.name().equals("finalize"))
            .toList();
    Optional<MethodInfo> byContract = closers.stream().filter(this::isCloseByContract).findFirst();
    int most = closers.stream().mapToInt(method -> closed(method).size()).max().orElse(0);
    List<MethodInfo> best =
        closers.stream().filter(method -> closed(method).size() == most).toList();
    List<MethodInfo> ends =
        best.stream()
            .filter(
                method ->
                    endsLife(
                        method,
                        closed(method),
                        best.stream()
                            .map(MethodInfo::name)
                            .filter(name -> !name.equals(method.name()))
                            .toList()))
            .toList();
    return byContract
        .map(List::of)
        .orElse(
            ends.stream().filter(method -> closed(method).equals(closed(ends.get(0)))).toList());
  }

  private boolean isCloseByContract(MethodInfo method) {
    return method.equals(FieldDisposal.disposer(model, type, "close"))
        && model.resources().isAutoCloseable(Type.getObjectType(type.name()));
  }

  /** The fields that the method has closed whenever it returns. */
  private List<FieldInfo> closed(MethodInfo method) {
    return fields.keySet().stream()
        .filter(
            field ->
                model.closing(method, field, false).stream()
                    .allMatch(goal -> proofs.of(goal).isWitnessed()))
        .toList();
  }

  /** The fields that the method may close for good. */
  private List<FieldInfo> mayClose(MethodInfo method) {
    return fields.keySet().stream()
        .filter(field -> endsLife(method, List.of(field), List.of()))
        .toList();
  }

  private boolean endsLife(MethodInfo method, List<FieldInfo> closed, List<String> without) {
    return closed.stream()
        .allMatch(
            field -> Objects.requireNonNull(fields.get(field)).bypassing(without).contains(method));
  }

  /** Another method that may end the object's life without calling one of the disposers. */
  private @Nullable MethodInfo rival(List<MethodInfo> disposers) {
    List<String> names = disposers.stream().map(MethodInfo::name).toList();
    List<FieldInfo> closed = mayClose(disposers.get(0));
    return eligible(type).stream()
        .filter(other -> !other.name().equals("finalize") && endsLife(other, closed, names))
        .findFirst()
        .orElse(null);
  }

  /** The method that the author most likely meant as the disposer. */
  private @Nullable MethodInfo likeliest() {
    return eligible(type).stream()
        .filter(method -> !mayClose(method).isEmpty() && !method.name().equals("finalize"))
        .filter(
            method ->
                familiarity(method) < 2
                    || (method.descriptor().equals("()V") && !model.typeArguments().contains(type)))
        .min(
            Comparator.comparing((MethodInfo method) -> !isCloseByContract(method))
                .thenComparing(DisposerChooser::familiarity)
                .thenComparing(method -> -mayClose(method).size())
                .thenComparing(method -> rival(List.of(method)) != null)
                .thenComparing(method -> USUAL_NAMES.indexOf(method.name()))
                .thenComparing(method -> method.argumentTypes().size()))
        .orElse(null);
  }

  /** 0 for one of the usual names, 1 for a name that starts with one, and else 2. */
  private static int familiarity(MethodInfo method) {
    if (USUAL_NAMES.contains(method.name())) {
      return 0;
    }
    return USUAL_NAMES.stream().anyMatch(method.name()::startsWith) ? 1 : 2;
  }

  private NoDisposer none(String action) {
    return new NoDisposer(OwnershipProof.of(Status.UNPROVED, step(type, action)));
  }
}
