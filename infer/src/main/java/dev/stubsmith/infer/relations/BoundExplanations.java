package dev.stubsmith.infer.relations;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundAnnotations;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.search.AssertionSite;
import dev.stubsmith.infer.relations.search.BoundFailure;
import dev.stubsmith.infer.relations.search.HoudiniSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds the explanation, with its chains of evidence, of why a bound is proved or is not. */
record BoundExplanations(AnalysisContext context, HoudiniSearch search) {
  private static final int MAX_CHAIN = 12;
  private static final int MAX_SITES = 3;

  /** Explains the proof of one annotation's bounds. */
  Reason proof(List<Bound> bounds, List<String> contracts) {
    if (bounds.isEmpty()) {
      return Reason.of("it lists nothing");
    }
    BoundTarget slot = bounds.get(0).slot();
    String statement =
        BoundAnnotations.strongest(bounds).stream()
            .map(Bound::toString)
            .collect(Collectors.joining(" and "));
    List<EvidenceStep> sites = sites(slot);
    String who =
        slot instanceof FieldValue
            ? "every assignment"
            : slot instanceof ParameterValue ? "every known caller" : "every return";
    String summary =
        slot instanceof ParameterValue && sites.isEmpty()
            ? "no call names it, and any through a method that it overrides proves " + statement
            : who
                + " proves "
                + statement
                + (sites.isEmpty() ? "" : ", as at " + sites.get(0).position());
    if (slot.owner().origin().isJdk() && !slot.owner().isInput()) {
      summary =
          "the JDK documents that "
              + statement
              + ", and every overrider among the inputs proves it";
    }
    List<List<EvidenceStep>> chains = new ArrayList<>();
    sites.forEach(site -> chains.add(List.of(site)));
    bounds.stream()
        .map(this::purpose)
        .filter(chain -> !chain.isEmpty())
        .distinct()
        .forEach(chains::add);
    return new Reason(summary, chains, contracts);
  }

  private List<EvidenceStep> sites(BoundTarget slot) {
    List<InstructionSite> sites = new ArrayList<>();
    String action;
    if (slot instanceof BoundTarget.OfMethod of
        && of.owner().origin().isJdk()
        && !of.owner().isInput()) {
      return List.of();
    } else if (slot instanceof FieldValue field) {
      sites.addAll(context.uses().writesOf(field.field()));
      action = "assigns " + slot.subject();
    } else if (slot instanceof ParameterValue parameter) {
      sites.addAll(search.callers().calls(parameter.method()));
      action = "calls " + slot.member();
    } else {
      MethodFlow flow = context.flows().of(((BoundTarget.OfMethod) slot).method());
      for (int index = 0; flow != null && index < flow.size(); index++) {
        if (flow.isReturn(index)) {
          sites.add(new InstructionSite(flow.method(), index));
        }
      }
      action = "returns";
    }
    return sites.stream()
        .limit(MAX_SITES)
        .map(site -> step(site.method(), site.index(), action))
        .toList();
  }

  /**
   * The chain from the goal that the bound was abduced for, back to the access that first needed a
   * bound.
   */
  private List<EvidenceStep> purpose(Bound bound) {
    List<EvidenceStep> chain = new ArrayList<>();
    for (AssertionSite site = search.table().triedFor(bound);
        site != null && chain.size() < MAX_CHAIN; ) {
      chain.add(step(site));
      site = site.bound() == null ? null : search.table().triedFor(site.bound());
    }
    return chain;
  }

  /** Explains a bound that failed; {@code site} is the goal that it would have proved. */
  Reason obstacle(Bound bound, @Nullable AssertionSite site) {
    List<EvidenceStep> chain = new ArrayList<>();
    String summary = null;
    String refusal = null;
    for (BoundFailure failure : causes(bound)) {
      if (failure instanceof BoundFailure.Unproved unproved) {
        AssertionSite at = unproved.site();
        chain.add(step(at));
        summary =
            summary != null
                ? summary
                : at.method()
                    + " cannot prove "
                    + at.bound()
                    + " where it "
                    + verb(at)
                    + " at "
                    + step(at).position();
      } else if (failure instanceof BoundFailure.Refused refused) {
        refusal = refused.cause();
      } else if (failure instanceof BoundFailure.Uncalled uncalled) {
        refusal = "nothing in the inputs calls " + uncalled.method();
      }
    }
    summary =
        summary != null
            ? summary
            : Objects.requireNonNullElse(refusal, "an overrider does not keep it");
    List<List<EvidenceStep>> chains = new ArrayList<>(chain.isEmpty() ? List.of() : List.of(chain));
    if (site != null) {
      summary += "; it is needed at " + step(site).position();
      chains.add(purpose(bound));
    }
    return new Reason(summary, chains, List.of());
  }

  private static String verb(AssertionSite site) {
    String action = site.action().get();
    int clause = action.indexOf(", which needs");
    return clause < 0 ? action : action.substring(0, clause);
  }

  /** Whether the code that fails to prove a bound can be seen to break it. */
  boolean isCertain(Bound bound) {
    boolean certain = false;
    for (BoundFailure failure : causes(bound)) {
      if (failure instanceof BoundFailure.Unproved unproved) {
        certain = unproved.certain();
      }
    }
    return certain;
  }

  /** The bound's failure, then that of the bound which it lacked, and so on. */
  private List<BoundFailure> causes(Bound bound) {
    List<BoundFailure> causes = new ArrayList<>();
    for (BoundFailure failure = search.table().failure(bound);
        failure != null && causes.size() < MAX_CHAIN && !causes.contains(failure); ) {
      causes.add(failure);
      Bound next =
          failure instanceof BoundFailure.Unproved unproved
              ? unproved.missing()
              : failure instanceof BoundFailure.Relative relative ? relative.bound() : null;
      failure = next == null ? null : search.table().failure(next);
    }
    return causes;
  }

  private EvidenceStep step(AssertionSite site) {
    return step(site.method(), site.index(), site.action().get());
  }

  private EvidenceStep step(MethodInfo method, int index, String action) {
    MethodFlow flow = context.flows().of(method);
    return flow == null ? method.step(method.firstLine(), action) : flow.step(index, action);
  }
}
