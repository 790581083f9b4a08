package dev.stubsmith.maven;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.apply.ApplyJob;
import dev.stubsmith.core.apply.BuildChanges;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.inject.Inject;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.jspecify.annotations.Nullable;

/** Compiles the reactor and writes annotations into its source files, changing nothing else. */
@Mojo(name = "apply", aggregator = true, threadSafe = true)
@Execute(phase = LifecyclePhase.COMPILE)
public final class ApplyMojo extends ProgramMojo {
  /** Stubs to take the annotations from; by default they are inferred. */
  @Parameter(property = "stubsmith.stubs")
  @Nullable File stubs;

  /** Changes no source, and writes a diff to target/stubsmith.patch below the top-level POM. */
  @Parameter(property = "stubsmith.dryRun")
  boolean dryRun;

  /** Also writes the source files of Stubsmith's annotations into the project. */
  @Parameter(property = "stubsmith.qualSources")
  boolean qualSources;

  /** As qualSources, and adds checker-qual to the POMs and module declarations that lack it. */
  @Parameter(property = "stubsmith.updateBuild")
  boolean updateBuild;

  /**
   * Checkers to run on the result; each warning that is left is suppressed, marked as unreviewed.
   */
  @Parameter(property = "stubsmith.suppress")
  List<String> suppress = List.of();

  /** The Nullable annotation to write; by default the project's own, or else JSpecify's. */
  @Parameter(property = "stubsmith.nullable")
  @Nullable String nullable;

  @Inject
  ApplyMojo(
      MavenSession session,
      MavenProject project,
      MojoExecution execution,
      ProjectDependenciesResolver resolver,
      MavenPluginManager plugins) {
    super(session, project, execution, resolver, plugins);
  }

  @Override
  void run() {
    withWorkspace(AnalysisOptions.DEFAULT, UnaryOperator.identity(), this::apply);
  }

  private void apply(Workspace workspace) {
    ApplyJob job =
        new ApplyJob(
            workspace,
            stubs == null ? null : stubs.toPath(),
            BuildChanges.of(qualSources, updateBuild),
            nullable);
    job.suppress(CheckerChoice.allNamed(suppress));
    if (dryRun) {
      Path patch = root().resolve("target/stubsmith.patch");
      AtomicFiles.write(patch, job.diff(root()));
      getLog().info("Wrote " + patch);
    } else {
      job.write();
    }
    job.summary(!dryRun)
        .replace("--update-build", "-Dstubsmith.updateBuild")
        .replace("--qual-sources", "-Dstubsmith.qualSources")
        .lines()
        .forEach(getLog()::info);
  }
}
