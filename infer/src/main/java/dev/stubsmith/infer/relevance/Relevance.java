package dev.stubsmith.infer.relevance;

import dev.stubsmith.common.Plural;
import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * The selection that {@code --for} makes: the facts that can change what the chosen checkers
 * report, with all that those rest on. It runs no checker, and in doubt selects.
 *
 * <p>Bounds on writes, determinism, exits and nullness postconditions are true of a great many
 * methods, so each needs a {@linkplain UseFinder use}. The other analyses infer an annotation only
 * where it serves, so theirs are selected whenever their checker is, and so is any of an unknown
 * kind.
 */
public final class Relevance {
  private final AnalysisContext context;
  private final List<Fact> facts;
  private final VisibleAnnotations annotations;
  private final Map<Claim, Set<EvidenceStep>> served = new HashMap<>();
  private final Map<Claim, Claim> neededBy = new HashMap<>();
  private final Set<Claim> selected = new HashSet<>();
  private @Nullable MemberUses memberUses;

  /**
   * Selects among the facts.
   *
   * @param inStubs the annotations that people's stubs give the checkers
   * @param forClients whether the checkers are to run on unseen code, which may use any annotation
   */
  public Relevance(
      AnalysisContext context, List<Fact> facts, List<Claim> inStubs, boolean forClients) {
    this.context = context;
    this.facts = facts;
    annotations = new VisibleAnnotations(context, facts, inStubs);
    ClaimCompanions companions = new ClaimCompanions(context, annotations);
    List<CheckerModel> models =
        CheckerModel.of(context.options().checkers(), annotations, context.hierarchy());
    List<AnnotationUse> uses = new ArrayList<>(companions.demandedByDeclarations());
    if (!forClients) {
      uses.addAll(
          context.collect(context.program().inputMethods(), method -> usesIn(method, models)));
    }
    uses.removeIf(use -> !isRead(AnnotationTopic.of(use.claim().annotation())));
    uses.forEach(this::record);
    Stream<Fact> roots =
        facts.stream()
            .filter(
                fact ->
                    fact.standing() == Fact.Standing.FROM_WPI
                        || served.containsKey(fact.claim())
                        || (isRead(AnnotationTopic.of(fact.claim().annotation()))
                            && (forClients || !needsAUse(fact))));
    close(roots.map(Fact::claim).toList(), companions);
    addCorrections(companions);
  }

  /** What comes with a correction may call for another, so this repeats. */
  private void addCorrections(ClaimCompanions companions) {
    BoundCorrections corrections = new BoundCorrections(context, annotations, facts);
    List<AnnotationUse> needed;
    do {
      needed =
          corrections.neededWith(selected).stream()
              .filter(use -> !selected.contains(use.claim()))
              .toList();
      needed.forEach(this::record);
      close(needed.stream().map(AnnotationUse::claim).distinct().toList(), companions);
    } while (!needed.isEmpty());
  }

  private void record(AnnotationUse use) {
    served.computeIfAbsent(use.claim(), unused -> new LinkedHashSet<>()).add(use.site());
  }

  private boolean isRead(AnnotationTopic topic) {
    return context.options().checkers().stream().anyMatch(topic::isReadBy);
  }

  private static boolean needsAUse(Fact fact) {
    Claim claim = fact.claim();
    return !fact.isProposal()
        && (VisibleAnnotations.boundsWrites(claim)
            || VisibleAnnotations.isDeterminism(claim)
            || switch (AnnotationTopic.of(claim.annotation())) {
              case EXITS -> true;
              case NULLNESS -> VisibleAnnotations.isPostcondition(claim);
              default -> false;
            });
  }

  private List<AnnotationUse> usesIn(MethodInfo method, List<CheckerModel> models) {
    if (!method.hasBody() || method.has(Opcodes.ACC_BRIDGE) || method.owner().isLambda()) {
      return List.of();
    }
    MethodFlow flow = context.flows().of(method);
    if (flow == null) {
      return usesOfAllCallees(method);
    }
    MethodAccesses code = new MethodAccesses(flow, context.hierarchy());
    return models.stream()
        .flatMap(model -> UseFinder.usesIn(code, model, annotations, context).stream())
        .toList();
  }

  private List<AnnotationUse> usesOfAllCallees(MethodInfo method) {
    EvidenceStep site =
        method.step(method.firstLine(), "starts a method that is too large to tell");
    return Stream.of(method.body().instructions.toArray())
        .map(insn -> MemberAccess.of(insn, context.hierarchy()).callee())
        .filter(Objects::nonNull)
        .flatMap(callee -> annotations.on(callee).stream())
        .map(claim -> new AnnotationUse(claim, site))
        .toList();
  }

  private void close(List<Claim> roots, ClaimCompanions companions) {
    selected.addAll(roots);
    for (Deque<Claim> pending = new ArrayDeque<>(roots); !pending.isEmpty(); ) {
      Claim claim = pending.remove();
      Stream<Claim> needs =
          annotations.factsOn(claim.member()).stream()
              .filter(fact -> fact.claim().equals(claim))
              .flatMap(fact -> fact.needs().stream());
      for (Claim need : Stream.concat(needs, companions.of(claim)).toList()) {
        if (selected.add(need)) {
          neededBy.put(need, claim);
          pending.add(need);
        }
      }
    }
  }

  /** The facts less the new ones that are not selected. */
  public List<Fact> facts() {
    return facts.stream().filter(fact -> !fact.isNew() || selected.contains(fact.claim())).toList();
  }

  public boolean isSelected(Claim claim) {
    return selected.contains(claim);
  }

  /** Why a new fact is selected, with one chain for each line that it serves; or why it is not. */
  public Reason reason(Claim claim) {
    if (!selected.contains(claim)) {
      return Reason.of(whyLeftOut(claim));
    }
    Claim root = claim;
    while (neededBy.containsKey(root)) {
      root = neededBy.get(root);
    }
    if (memberUses == null) {
      memberUses = new MemberUses(context);
    }
    Collection<EvidenceStep> sites =
        served.containsKey(root) ? served.get(root) : memberUses.of(root);
    String summary =
        neededBy.containsKey(claim)
            ? neededBy.get(claim) + " needs it"
            : sites.isEmpty()
                ? "the checker reads it at the declaration"
                : "it can matter at " + Plural.of(sites.size(), "place");
    return new Reason(summary, sites.stream().map(List::of).toList(), List.of());
  }

  private String whyLeftOut(Claim claim) {
    AnnotationTopic topic = AnnotationTopic.of(claim.annotation());
    if (!isRead(topic)) {
      return "no checker of --for " + String.join(",", context.options().checkers()) + " reads it";
    }
    MethodInfo method = context.program().method(claim.member());
    if (method != null && context.uses().callsNaming(method).isEmpty()) {
      return "no call in the inputs names this method";
    }
    if (VisibleAnnotations.boundsWrites(claim) || VisibleAnnotations.isDeterminism(claim)) {
      return "no caller relies on "
          + (VisibleAnnotations.isDeterminism(claim) ? "an earlier result, or on " : "")
          + "a refinement that it would keep across the call";
    }
    return topic == AnnotationTopic.EXITS
        ? "no caller has anything to check after the call"
        : "no caller goes on to use a nullable value that it speaks of";
  }
}
