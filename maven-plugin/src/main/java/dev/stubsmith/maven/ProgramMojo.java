package dev.stubsmith.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.core.MemberFilter;
import dev.stubsmith.core.ProgramInputs;
import dev.stubsmith.core.Settings;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.build.BuildDescription;
import dev.stubsmith.core.build.BuildProgram;
import dev.stubsmith.core.maven.MavenBuild;
import dev.stubsmith.core.maven.probe.ReactorProbe;
import dev.stubsmith.infer.Inference;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.sources.SourceOptions;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.jspecify.annotations.Nullable;

/**
 * The base class of all goals: the parameters for inference, and a single run for the whole
 * reactor.
 */
abstract class ProgramMojo extends AbstractMojo {
  private final MavenSession session;
  private final MavenProject project;
  private final MojoExecution execution;
  private final ReactorProbe probe;

  /** Annotations for Stubsmith's checkers (native, the default), or for the stock ones (stock). */
  @Parameter(property = "stubsmith.dialect")
  @Nullable String dialect;

  /** Whether the reactor and its libraries are all the code there is (closed), or not (open). */
  @Parameter(property = "stubsmith.world")
  @Nullable String world;

  /** Any of writes, throws, ownership, relations and nullness; all by default. */
  @Parameter(property = "stubsmith.kinds")
  List<String> kinds = List.of();

  /**
   * The checkers that the build runs: any of nullness, index and resourceleak. This turns on their
   * proposals, and writes only what can matter to them.
   */
  @Parameter(property = "stubsmith.for", alias = "for")
  List<String> checkers = List.of();

  /** Only these packages, classes or Class#members; * is a wildcard. */
  @Parameter(property = "stubsmith.includes")
  List<String> includes = List.of();

  /** Not these packages, classes or Class#members. */
  @Parameter(property = "stubsmith.excludes")
  List<String> excludes = List.of();

  /** Stub files, folders and jars whose promises about libraries may be relied on. */
  @Parameter(property = "stubsmith.trust")
  List<File> trust = List.of();

  /** The most entries in one WritesFields annotation; 8 by default. */
  @Parameter(property = "stubsmith.maxFields")
  @Nullable Integer maxFields;

  /** Neither reads nor writes cached results. */
  @Parameter(property = "stubsmith.noCache")
  boolean noCache;

  /** Does nothing. */
  @Parameter(property = "stubsmith.skip")
  boolean skip;

  ProgramMojo(
      MavenSession session,
      MavenProject project,
      MojoExecution execution,
      ProjectDependenciesResolver resolver,
      MavenPluginManager plugins) {
    this.session = session;
    this.project = project;
    this.execution = execution;
    this.probe = new ReactorProbe(session, resolver, plugins);
  }

  /** Does the goal's work, once for the reactor. */
  abstract void run();

  @Override
  public final void execute() throws MojoFailureException {
    ReactorBarrier barrier = new ReactorBarrier(session, execution);
    Optional<Runnable> job =
        barrier.arrive(project, skip ? Optional.empty() : Optional.of(this::run));
    if (job.isEmpty()) {
      getLog().info(skip ? "Skipped." : "This waits for the reactor's last module.");
    } else if (barrier.lacksModules()) {
      getLog().warn("Skipped: the stubs are about the whole reactor, and this build has a part.");
    } else {
      try {
        job.get().run();
      } catch (InputException | FindingsException e) {
        throw new MojoFailureException(e.getMessage(), e);
      }
    }
  }

  /** Opens the reactor for a job. {@code defaults} serve where the parameters are silent. */
  final void withWorkspace(
      AnalysisOptions defaults, UnaryOperator<Settings> adapt, Consumer<Workspace> job) {
    AnalysisOptions options =
        new AnalysisOptions(
            choice("dialect", dialect, defaults.dialect()),
            choice("world", world, defaults.world()),
            Objects.requireNonNullElse(maxFields, defaults.maxFields()),
            trust.stream().map(File::toPath).toList(),
            checkers.isEmpty() ? defaults.checkers() : checkers);
    Progress progress = new LogProgress(getLog());
    ContentCache cache = noCache ? ContentCache.NONE : ContentCache.ofUser(System.getenv());
    try (Scratch scratch = new Scratch()) {
      BuildProgram program =
          BuildProgram.of(
              describeReactor(progress), SourceOptions.DEFAULT, cache, scratch, progress);
      Settings settings =
          new Settings(
              ProgramInputs.of(List.of(), program.options()),
              options,
              kinds.isEmpty() ? Inference.kinds() : kinds,
              new MemberFilter(includes, excludes),
              Runtime.getRuntime().availableProcessors(),
              cache);
      try (Workspace workspace = new Workspace(adapt.apply(settings), program, progress)) {
        job.accept(workspace);
      }
    }
  }

  private BuildDescription describeReactor(Progress progress) {
    try {
      return MavenBuild.parse(root(), probe.describe(Set.copyOf(session.getProjects())), progress);
    } catch (IOException e) {
      throw InputException.cannot("read", session.getTopLevelProject().getFile(), e);
    }
  }

  /** The folder of the top-level POM. */
  final Path root() {
    return session.getTopLevelProject().getBasedir().toPath();
  }

  /** Where stubs go, and are looked for, unless a parameter says otherwise. */
  final Path usualStubs() {
    return root().resolve("stubsmith-out");
  }

  /** The constant that a parameter names, in any case. */
  static <E extends Enum<E>> E choice(String parameter, @Nullable String given, E otherwise) {
    if (given == null) {
      return otherwise;
    }
    List<E> constants = List.of(otherwise.getDeclaringClass().getEnumConstants());
    String choices = constants.toString().toLowerCase(Locale.ROOT);
    return constants.stream()
        .filter(constant -> constant.name().equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () -> new InputException(parameter + " must be one of " + choices + ", not " + given));
  }
}
