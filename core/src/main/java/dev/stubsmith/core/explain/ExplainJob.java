package dev.stubsmith.core.explain;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.relevance.Relevance;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.List;
import java.util.Optional;

/**
 * The {@code explain} command: prints the evidence for each annotation of a member, and what
 * prevents the others.
 */
public final class ExplainJob {
  private static final int MAX_LINES_SERVED = 10;

  private final Workspace workspace;
  private final StringBuilder report = new StringBuilder();

  private ExplainJob(Workspace workspace) {
    this.workspace = workspace;
  }

  /** The report on the members that a query such as {@code shop.Cart#add} names. */
  public static String run(Workspace workspace, String query) {
    ExplainJob job = new ExplainJob(workspace);
    MemberQuery.find(query, workspace.inference().members()).forEach(job::explain);
    return job.report.toString();
  }

  private void explain(Member member) {
    List<Fact> facts =
        workspace.facts().stream().filter(fact -> fact.claim().member().equals(member)).toList();
    List<Obstacle> obstacles =
        workspace.inference().obstacles(member, workspace.settings().kinds());
    report.append(report.isEmpty() ? "" : "\n").append(member).append('\n');
    for (Fact fact : facts) {
      Target target = fact.claim().target();
      String place =
          target.equals(Target.METHOD) || !member.isMethod() ? "" : " on " + target.label();
      Optional<Relevance> relevance = workspace.relevance().filter(unused -> fact.isNew());
      boolean leftOut =
          relevance.filter(selection -> !selection.isSelected(fact.claim())).isPresent();
      String standing =
          fact.isProposal()
              ? " (proposed, not proved)"
              : leftOut ? " (left out)" : fact.isNew() ? "" : " (already declared)";
      describe(fact.claim().annotation() + place + standing, fact.reason());
      relevance.ifPresent(
          selection ->
              describeRelevance(leftOut ? "left out" : "written", selection.reason(fact.claim())));
    }
    obstacles.forEach(obstacle -> describe("no " + obstacle.annotation(), obstacle.reason()));
    if (facts.isEmpty() && obstacles.isEmpty()) {
      report.append("  no annotation applies\n");
    }
  }

  private void describe(String heading, Reason reason) {
    report.append("  ").append(heading).append("\n    ").append(reason.summary()).append('\n');
    for (List<EvidenceStep> chain : reason.chains()) {
      if (chain.size() == 1 && reason.summary().contains(chain.get(0).toString())) {
        continue;
      }
      String indent = "    - ";
      for (EvidenceStep step : chain) {
        report.append(indent).append(step).append('\n');
        indent = "      ";
      }
    }
    if (!reason.contracts().isEmpty()) {
      report.append("    trusts ").append(String.join(", ", reason.contracts())).append('\n');
    }
  }

  private void describeRelevance(String outcome, Reason reason) {
    report.append("    ").append(outcome).append(": ").append(reason.summary()).append('\n');
    List<EvidenceStep> sites = reason.chains().stream().flatMap(List::stream).toList();
    sites.stream()
        .limit(MAX_LINES_SERVED)
        .forEach(
            site ->
                report
                    .append("    - serves ")
                    .append(site.position())
                    .append(", which ")
                    .append(site.action())
                    .append('\n'));
    if (sites.size() > MAX_LINES_SERVED) {
      report.append("    - and ").append(sites.size() - MAX_LINES_SERVED).append(" more\n");
    }
  }
}
