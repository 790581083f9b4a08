package dev.stubsmith.core.maven.probe;

import java.io.IOException;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Model;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;
import org.apache.maven.plugin.InvalidPluginDescriptorException;
import org.apache.maven.plugin.MavenPluginManager;
import org.apache.maven.plugin.MojoNotFoundException;
import org.apache.maven.plugin.PluginDescriptorParsingException;
import org.apache.maven.plugin.PluginResolutionException;
import org.apache.maven.project.DefaultDependencyResolutionRequest;
import org.apache.maven.project.DependencyResolutionException;
import org.apache.maven.project.MavenProject;
import org.apache.maven.project.ProjectDependenciesResolver;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.graph.Dependency;

/**
 * Describes the modules of a Maven session as XML: for each, its effective model, source roots and
 * class paths. No module need be built: on a class path, a module stands as its output folder.
 */
public final class ReactorProbe {
  private final MavenSession session;
  private final ProjectDependenciesResolver resolver;
  private final MavenPluginManager plugins;
  private final Map<String, MavenProject> reactor = new HashMap<>();
  private final StringBuilder xml = new StringBuilder();

  public ReactorProbe(
      MavenSession session, ProjectDependenciesResolver resolver, MavenPluginManager plugins) {
    this.session = session;
    this.resolver = resolver;
    this.plugins = plugins;
    session
        .getProjects()
        .forEach(
            project ->
                reactor.put(
                    project.getGroupId()
                        + ":"
                        + project.getArtifactId()
                        + ":"
                        + project.getVersion(),
                    project));
  }

  /**
   * Describes every module, but resolves dependencies only for the selected ones and their needs.
   */
  public String describe(Set<MavenProject> selected) throws IOException {
    Set<MavenProject> needed = new HashSet<>(selected);
    selected.forEach(project -> needed.addAll(upstreamOf(project)));
    xml.append("<reactor>");
    session.getAllProjects().stream()
        .filter(
            project ->
                !session.getProjects().contains(project) && !project.getPackaging().equals("pom"))
        .forEach(project -> add("omitted", project.getArtifactId()));
    for (MavenProject project : session.getProjects()) {
      // After a forked compilation, only the fork's copy knows what plugins have added.
      MavenProject current = project.getExecutionProject();
      boolean built = current.hasLifecyclePhase("compile");
      xml.append("<module>");
      add("file", project.getFile());
      add("selected", selected.contains(project));
      add("built", built);
      current.getCompileSourceRoots().forEach(root -> add("root", root));
      if (needed.contains(project) && !project.getPackaging().equals("pom")) {
        addClassPath("compile", project, Set.of("compile", "provided", "system"));
        addClassPath("runtime", project, Set.of("runtime"));
      } else {
        upstreamOf(project).forEach(used -> add("compile", used.getBuild().getOutputDirectory()));
      }
      add("model", modelOf(current, needed.contains(project) && !built));
      xml.append("</module>");
    }
    return xml.append("</reactor>").toString();
  }

  private List<MavenProject> upstreamOf(MavenProject project) {
    return session.getProjectDependencyGraph().getUpstreamProjects(project, true);
  }

  private void addClassPath(String name, MavenProject project, Set<String> scopes) {
    Set<Artifact> modules = new LinkedHashSet<>();
    var request = new DefaultDependencyResolutionRequest(project, session.getRepositorySession());
    request.setResolutionFilter(
        (node, parents) -> {
          boolean wanted =
              node.getDependency() != null && scopes.contains(node.getDependency().getScope());
          if (wanted && reactor.containsKey(idOf(node.getArtifact()))) {
            modules.add(node.getArtifact());
            return false;
          }
          return wanted;
        });
    try {
      List<Dependency> libraries = resolver.resolve(request).getResolvedDependencies();
      for (Artifact artifact : modules) {
        var build = Objects.requireNonNull(reactor.get(idOf(artifact))).getBuild();
        add(
            name,
            artifact.getClassifier().equals("tests")
                ? build.getTestOutputDirectory()
                : build.getOutputDirectory());
      }
      libraries.stream()
          .map(Dependency::getArtifact)
          .filter(artifact -> artifact.getExtension().equals("jar"))
          .forEach(artifact -> add(name, artifact.getFile()));
    } catch (DependencyResolutionException e) {
      add(name + "Failure", String.valueOf(e.getMessage()));
    }
  }

  private static String idOf(Artifact artifact) {
    return artifact.getGroupId() + ":" + artifact.getArtifactId() + ":" + artifact.getBaseVersion();
  }

  /**
   * The model, with the properties of the command line and, if asked, the plugins' usual phases.
   */
  private String modelOf(MavenProject project, boolean withPhases) throws IOException {
    Model model = project.getModel().clone();
    for (Properties given : List.of(session.getSystemProperties(), session.getUserProperties())) {
      given.stringPropertyNames().stream()
          .filter(name -> name.matches("maven\\.compiler\\.\\w+|project\\.build\\.sourceEncoding"))
          .forEach(name -> model.addProperty(name, given.getProperty(name)));
    }
    for (Plugin plugin : model.getBuild().getPlugins()) {
      for (PluginExecution execution : plugin.getExecutions()) {
        if (withPhases && execution.getPhase() == null && execution.getGoals().size() == 1) {
          usualPhase(project, plugin, execution.getGoals().get(0)).ifPresent(execution::setPhase);
        }
      }
    }
    StringWriter text = new StringWriter();
    new MavenXpp3Writer().write(text, model);
    return text.toString();
  }

  /** Reads the plugin's descriptor, and runs none of its code. */
  private Optional<String> usualPhase(MavenProject project, Plugin plugin, String goal) {
    try {
      return plugin.getVersion() == null
          ? Optional.empty()
          : Optional.of(
              Objects.requireNonNullElse(
                  plugins
                      .getMojoDescriptor(
                          plugin,
                          goal,
                          project.getRemotePluginRepositories(),
                          session.getRepositorySession())
                      .getPhase(),
                  "none"));
    } catch (MojoNotFoundException
        | PluginResolutionException
        | PluginDescriptorParsingException
        | InvalidPluginDescriptorException unknown) {
      return Optional.empty();
    }
  }

  private void add(String name, Object value) {
    String text = value.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    xml.append('<').append(name).append('>').append(text).append("</").append(name).append('>');
  }
}
