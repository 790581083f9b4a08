package dev.stubsmith.maven;

import dev.stubsmith.checker.run.CheckerChoice;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.review.ReviewPage;
import dev.stubsmith.core.verify.Verification;
import dev.stubsmith.core.verify.VerifyJob;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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

/**
 * Compiles the reactor, runs checkers without and with the annotations, and fails if there are more
 * warnings.
 */
@Mojo(name = "verify", aggregator = true, threadSafe = true)
@Execute(phase = LifecyclePhase.COMPILE)
public final class VerifyMojo extends ProgramMojo {
  /** Any of nullness, index, resourceleak, or a checker's class name; by default those of for. */
  @Parameter(property = "stubsmith.checker")
  List<String> checker = List.of();

  /** The stubs to try; by default they are inferred. */
  @Parameter(property = "stubsmith.stubs")
  @Nullable File stubs;

  /** Where to write just the annotations that remove a warning, and what they need. */
  @Parameter(property = "stubsmith.prune")
  @Nullable File prune;

  /** Where to write the result as JSON. */
  @Parameter(property = "stubsmith.json")
  @Nullable File json;

  /** Where to write a page for reviewing the annotations and the warnings in a browser. */
  @Parameter(property = "stubsmith.html")
  @Nullable File html;

  @Inject
  VerifyMojo(
      MavenSession session,
      MavenProject project,
      MojoExecution execution,
      ProjectDependenciesResolver resolver,
      MavenPluginManager plugins) {
    super(session, project, execution, resolver, plugins);
  }

  @Override
  void run() {
    List<CheckerChoice> chosen = CheckerChoice.allNamed(checker.isEmpty() ? checkers : checker);
    if (chosen.isEmpty()) {
      throw new InputException(
          "stubsmith:verify needs a checker, such as -Dstubsmith.checker=nullness");
    }
    Stream.of(json, html)
        .filter(Objects::nonNull)
        .forEach(file -> AtomicFiles.requireWritable(file.toPath()));
    withWorkspace(
        AnalysisOptions.DEFAULT, UnaryOperator.identity(), workspace -> verify(workspace, chosen));
  }

  private void verify(Workspace workspace, List<CheckerChoice> chosen) {
    Path given = stubs == null ? null : stubs.toPath();
    Verification verification =
        new VerifyJob(workspace, chosen).run(given, prune == null ? null : prune.toPath());
    verification.toText().lines().forEach(getLog()::info);
    if (json != null) {
      AtomicFiles.write(json.toPath(), verification.toJson());
    }
    if (html != null) {
      AtomicFiles.write(html.toPath(), ReviewPage.of(workspace, verification));
    }
    Optional<String> failure = verification.failure(given);
    if (failure.isPresent() || verification.isWorse()) {
      throw new FindingsException(
          failure.orElse("a checker gives more warnings with the annotations than without"));
    }
  }
}
