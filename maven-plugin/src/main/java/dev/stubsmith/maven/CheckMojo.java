package dev.stubsmith.maven;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.ShellWords;
import dev.stubsmith.core.baseline.Baseline;
import dev.stubsmith.core.drift.CheckJob;
import dev.stubsmith.core.drift.CheckRequest;
import dev.stubsmith.core.report.DriftReport;
import dev.stubsmith.core.report.FailOn;
import dev.stubsmith.core.report.ReportFormat;
import java.io.File;
import java.util.Optional;
import java.util.function.Consumer;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.jspecify.annotations.Nullable;

/** Fails the build if the code no longer keeps an annotation in the stubs or the sources. */
@Mojo(name = "check", defaultPhase = LifecyclePhase.VERIFY, threadSafe = true)
public final class CheckMojo extends ProgramMojo {
  private final MojoExecution execution;

  /** The committed stubs; by default stubsmith-out beside the top-level POM. */
  @Parameter(property = "stubsmith.stubs")
  @Nullable File stubs;

  /**
   * Fail on broken promises alone (promises), on stale findings too (broken, the default), or on
   * all (any).
   */
  @Parameter(property = "stubsmith.failOn")
  @Nullable String failOn;

  /** Rewrites the affected entries of the stubs, keeping what people added. */
  @Parameter(property = "stubsmith.update")
  boolean update;

  /** Findings to let stand; by default waivers.txt among the stubs. */
  @Parameter(property = "stubsmith.waivers")
  @Nullable File waivers;

  /** The format of the report: text (the default), json, sarif or github. */
  @Parameter(property = "stubsmith.format")
  @Nullable String format;

  /** Where the report goes. Without it, one that is not text goes to standard output. */
  @Parameter(property = "stubsmith.report")
  @Nullable File report;

  @Inject
  CheckMojo(
      MavenSession session,
      MavenProject project,
      MojoExecution execution,
      ProjectDependenciesResolver resolver,
      MavenPluginManager plugins) {
    super(session, project, execution, resolver, plugins);
    this.execution = execution;
  }

  @Override
  void run() {
    ReportFormat chosen = choice("format", format, ReportFormat.TEXT);
    Baseline baseline = stubs == null ? Baseline.ifAny(usualStubs()) : Baseline.at(stubs.toPath());
    CheckRequest request =
        new CheckRequest(
            choice("failOn", failOn, FailOn.BROKEN),
            Optional.ofNullable(waivers).map(File::toPath),
            update,
            root(),
            this::updateCommand);
    withWorkspace(
        baseline.options(),
        baseline::adapt,
        workspace -> show(CheckJob.run(workspace, baseline, request), chosen));
  }

  private void show(DriftReport result, ReportFormat chosen) {
    Consumer<String> log = result.failed() ? getLog()::error : getLog()::info;
    ReportFormat.TEXT.render(result).lines().forEach(log);
    if (report != null) {
      AtomicFiles.write(report.toPath(), chosen.render(result));
    } else if (chosen != ReportFormat.TEXT) {
      // Not through the log: GitHub sees a command only at the start of a line.
      System.out.print(chosen.render(result));
    }
    if (result.failed()) {
      throw new FindingsException(result.summary());
    }
  }

  /** Names this execution, so that the update has its configuration. */
  private String updateCommand(FailOn threshold) {
    String id = execution.getExecutionId();
    boolean bound = execution.getSource() != MojoExecution.Source.CLI;
    String goal = bound || !id.equals("default-cli") ? "stubsmith:check@" + id : "stubsmith:check";
    return "mvn compile "
        + ShellWords.quote(goal)
        + (stubs == null ? "" : " " + ShellWords.quote("-Dstubsmith.stubs=" + stubs))
        + (threshold == FailOn.BROKEN ? "" : " -Dstubsmith.failOn=" + threshold.label())
        + " -Dstubsmith.update";
  }
}
