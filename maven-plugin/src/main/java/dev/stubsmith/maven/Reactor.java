package dev.stubsmith.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.maven.MavenModule;
import dev.stubsmith.core.maven.MavenProgram;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.graph.DependencyFilter;

/** Converts the modules of a running Maven build to one {@link MavenProgram}. */
final class Reactor {
  private static final Set<String> COMPILE_SCOPES = Set.of("compile", "provided", "system");

  private final MavenSession session;
  private final ProjectDependenciesResolver resolver;

  Reactor(MavenSession session, ProjectDependenciesResolver resolver) {
    this.session = session;
    this.resolver = resolver;
  }

  MavenProgram program(Scratch scratch, Progress progress) {
    List<MavenModule> modules = new ArrayList<>();
    Map<String, Path> libraries = new LinkedHashMap<>();
    for (MavenProject project : session.getProjects()) {
      if (!project.getPackaging().equals("pom")) {
        // After a forked compilation, only the fork's copy knows what plugins have added.
        modules.add(moduleOf(project.getExecutionProject()));
        addLibraries(project, libraries);
      }
    }
    Path folder = session.getTopLevelProject().getBasedir().toPath();
    return MavenProgram.of(folder, modules, List.copyOf(libraries.values()), scratch, progress);
  }

  private static MavenModule moduleOf(MavenProject project) {
    StringWriter pom = new StringWriter();
    try {
      new MavenXpp3Writer().write(pom, project.getModel());
    } catch (IOException e) {
      throw InputException.cannot("read", project.getFile(), e);
    }
    List<Path> roots = project.getCompileSourceRoots().stream().map(Path::of).toList();
    return MavenModule.of(pom.toString(), roots, project.hasLifecyclePhase("compile"));
  }

  /** Resolves them here, since Maven would fail on a module of the reactor that is not built. */
  private void addLibraries(MavenProject project, Map<String, Path> libraries) {
    Set<String> own =
        session.getProjects().stream()
            .map(module -> module.getGroupId() + ":" + module.getArtifactId())
            .collect(Collectors.toSet());
    DependencyFilter outside =
        (node, parents) ->
            node.getDependency() != null
                && COMPILE_SCOPES.contains(node.getDependency().getScope())
                && !own.contains(idOf(node.getDependency()));
    var request = new DefaultDependencyResolutionRequest(project, session.getRepositorySession());
    try {
      for (Dependency one :
          resolver.resolve(request.setResolutionFilter(outside)).getResolvedDependencies()) {
        if (one.getArtifact().getExtension().equals("jar")) {
          String key = idOf(one) + ":" + one.getArtifact().getClassifier();
          libraries.putIfAbsent(key, one.getArtifact().getFile().toPath());
        }
      }
    } catch (DependencyResolutionException e) {
      throw new InputException(project.getFile() + ": " + e.getMessage(), e);
    }
  }

  private static String idOf(Dependency dependency) {
    return dependency.getArtifact().getGroupId() + ":" + dependency.getArtifact().getArtifactId();
  }
}
