package dev.stubsmith.maven;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.SessionData;

/**
 * A barrier across the modules of a Maven build. Maven runs a goal once for each module, perhaps in
 * parallel, but a job is about all of them; so it runs when the last module arrives, with the first
 * one's configuration.
 */
final class ReactorBarrier {
  private final MavenSession session;
  private final MojoExecution execution;

  ReactorBarrier(MavenSession session, MojoExecution execution) {
    this.session = session;
    this.execution = execution;
  }

  /**
   * Records a module's arrival.
   *
   * @param job empty if the module skips the goal
   * @return the job to run now; empty until all modules have arrived
   */
  Optional<Runnable> arrive(MavenProject project, Optional<Runnable> job) {
    List<String> expected = expected(project).stream().map(MavenProject::getId).toList();
    Map<String, Optional<Runnable>> arrived = arrivals();
    synchronized (arrived) {
      arrived.put(project.getId(), job);
      if (!arrived.keySet().containsAll(expected)) {
        return Optional.empty();
      }
      Optional<Runnable> first =
          expected.stream().map(arrived::get).flatMap(Optional::stream).findFirst();
      arrived.clear();
      return first;
    }
  }

  /** Whether a POM binds the goal for modules that this build leaves out, as {@code -pl} does. */
  boolean lacksModules() {
    if (execution.getSource() == MojoExecution.Source.CLI) {
      return false;
    }
    MavenProject top = session.getTopLevelProject();
    MavenProject parent = top.getParent();
    boolean withinReactor =
        parent != null
            && parent.getFile() != null
            && parent.getModules().stream().anyMatch(module -> isFolderOf(top, parent, module))
            && binds(parent)
            && !session.getProjects().contains(parent);
    return withinReactor || session.getAllProjects().size() > session.getProjects().size();
  }

  private static boolean isFolderOf(MavenProject project, MavenProject parent, String module) {
    Path named = parent.getBasedir().toPath().resolve(module).normalize();
    return project.getFile().toPath().normalize().startsWith(named);
  }

  private List<MavenProject> expected(MavenProject current) {
    if (execution.getSource() != MojoExecution.Source.CLI) {
      return session.getProjects().stream()
          .filter(one -> one.equals(current) || binds(one))
          .toList();
    }
    return execution.getMojoDescriptor().isAggregator() ? List.of(current) : session.getProjects();
  }

  /** A module opts out of an inherited execution by giving it another phase, such as none. */
  private boolean binds(MavenProject project) {
    Plugin plugin = project.getPlugin(execution.getPlugin().getKey());
    String usualPhase = execution.getMojoDescriptor().getPhase();
    return plugin != null
        && plugin.getExecutions().stream()
            .filter(one -> one.getId().equals(execution.getExecutionId()))
            .filter(one -> one.getGoals().contains(execution.getGoal()))
            .map(one -> Optional.ofNullable(one.getPhase()).orElse(usualPhase))
            .anyMatch(execution.getLifecyclePhase()::equals);
  }

  /** Of JDK types only, since two modules may load the plugin with different class loaders. */
  @SuppressWarnings("unchecked") // Nothing else uses the key.
  private Map<String, Optional<Runnable>> arrivals() {
    SessionData data = session.getRepositorySession().getData();
    String key = String.join(":", "dev.stubsmith", execution.getGoal(), execution.getExecutionId());
    data.set(key, null, new HashMap<String, Optional<Runnable>>());
    return (Map<String, Optional<Runnable>>) data.get(key);
  }
}
