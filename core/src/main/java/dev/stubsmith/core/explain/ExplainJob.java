package dev.stubsmith.core.explain;

import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Obstacle;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.List;

/**
 * The {@code explain} command: prints the evidence for each annotation of a member, and what
 * prevents the others.
 */
public final class ExplainJob {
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
      describe(
          fact.claim().annotation()
              + place
              + (fact.isProposal()
                  ? " (proposed, not proved)"
                  : fact.isNew() ? "" : " (already declared)"),
          fact.reason());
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
}
