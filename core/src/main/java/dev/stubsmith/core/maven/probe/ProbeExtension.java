package dev.stubsmith.core.maven.probe;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import javax.inject.Inject;
import javax.inject.Provider;
import org.apache.maven.eventspy.AbstractEventSpy;
import org.apache.maven.execution.ExecutionEvent;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;

/**
 * A Maven extension that describes the reactor and then ends Maven. It waits for the session to
 * start, which is after the project's own extensions have adjusted the models and before any plugin
 * runs.
 */
public final class ProbeExtension extends AbstractEventSpy {
  private final Provider<ProjectDependenciesResolver> resolver;
  private final Provider<MavenPluginManager> plugins;

  @Inject
  ProbeExtension(
      Provider<ProjectDependenciesResolver> resolver, Provider<MavenPluginManager> plugins) {
    this.resolver = resolver;
    this.plugins = plugins;
  }

  @Override
  public void onEvent(Object event) throws IOException {
    if (event instanceof ExecutionEvent started
        && started.getType() == ExecutionEvent.Type.SessionStarted) {
      MavenSession session = started.getSession();
      Path folder = Path.of(Objects.requireNonNull(System.getenv("STUBSMITH_FOLDER")));
      Set<MavenProject> selected = new HashSet<>();
      for (MavenProject project : session.getAllProjects()) {
        if (Files.isSameFile(project.getBasedir().toPath(), folder)) {
          selected.add(project);
          selected.addAll(Objects.requireNonNullElse(project.getCollectedProjects(), List.of()));
        }
      }
      selected.retainAll(session.getProjects());
      String description =
          new ReactorProbe(session, resolver.get(), plugins.get()).describe(selected);
      Files.writeString(
          Path.of(Objects.requireNonNull(System.getenv("STUBSMITH_ANSWER"))), description);
      Runtime.getRuntime().halt(0);
    }
  }
}
