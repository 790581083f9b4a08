package dev.stubsmith.maven;

import dev.stubsmith.core.infer.InferJob;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import java.io.File;
import java.nio.file.Path;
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

/** Compiles the reactor, infers annotations for it, and writes them as stubs. */
@Mojo(name = "infer", aggregator = true, threadSafe = true)
@Execute(phase = LifecyclePhase.COMPILE)
public final class InferMojo extends ProgramMojo {
  /** Where the stubs go; by default stubsmith-out beside the top-level POM. */
  @Parameter(property = "stubsmith.stubs")
  @Nullable File stubs;

  /** Where to list every fact about the reactor, with its reason. */
  @Parameter(property = "stubsmith.json")
  @Nullable File json;

  @Inject
  InferMojo(
      MavenSession session,
      MavenProject project,
      MojoExecution execution,
      ProjectDependenciesResolver resolver,
      MavenPluginManager plugins) {
    super(session, project, execution, resolver, plugins);
  }

  @Override
  void run() {
    Path output = stubs == null ? usualStubs() : stubs.toPath();
    Path facts = json == null ? null : json.toPath();
    withWorkspace(
        AnalysisOptions.DEFAULT,
        UnaryOperator.identity(),
        workspace -> InferJob.run(workspace, output, facts).lines().forEach(getLog()::info));
  }
}
