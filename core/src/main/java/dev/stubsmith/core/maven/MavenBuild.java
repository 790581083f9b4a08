package dev.stubsmith.core.maven;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Resources;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.build.BuildDescription;
import dev.stubsmith.core.build.BuildModule;
import dev.stubsmith.core.build.BuildTool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Asks Maven about a project, with the user's settings. No lifecycle phase runs, so none of the
 * project's plugins, processors or tests do.
 */
public final class MavenBuild {
  private static final int ERRORS_SHOWN = 8;
  private static final String PROBE_PACKAGE = "dev/stubsmith/core/maven/probe/";
  private static final String COMPONENTS =
      """
      <component-set><components><component>
        <role>org.apache.maven.eventspy.EventSpy</role>
        <role-hint>stubsmith</role-hint>
        <implementation>dev.stubsmith.core.maven.probe.ProbeExtension</implementation>
      </component></components></component-set>
      """;

  private MavenBuild() {}

  /** Runs the Maven that this environment has, for the project or module in a folder. */
  public static BuildDescription read(
      Path folder, Map<String, String> environment, Scratch scratch, Progress progress) {
    progress.step("asking Maven about " + folder.resolve("pom.xml"));
    Path start = folder.toAbsolutePath().normalize();
    Path top = topOf(start);
    BuildTool maven =
        BuildTool.installed("mvn", environment, "MAVEN_HOME", "M2_HOME")
            .or(() -> BuildTool.wrapper("mvnw", top))
            .orElseThrow(
                () ->
                    new InputException(
                        folder
                            + " is a Maven project, but mvn is neither on the PATH nor in MAVEN_HOME; install Maven, or give the source folders and -cp"));
    if (!top.equals(start)) {
      // Only the whole reactor knows a module's siblings. It may be broken, or not have this
      // module.
      try {
        String answer = ask(maven, top, folder, environment, scratch);
        if (modulesIn(answer).stream().anyMatch(EffectivePom::isSelected)) {
          return parse(folder, answer, progress);
        }
      } catch (InputException e) {
        progress.warn(
            "reading " + folder + " without the modules around it, since " + e.getMessage());
      }
    }
    return parse(folder, ask(maven, folder, folder, environment, scratch), progress);
  }

  /** Reads the answer of a {@code ReactorProbe}. */
  public static BuildDescription parse(Path folder, String answer, Progress progress) {
    List<EffectivePom> poms = modulesIn(answer);
    Set<Path> files = poms.stream().map(EffectivePom::file).collect(Collectors.toSet());
    List<String> omitted = PomElement.parse(answer).texts("omitted");
    if (!omitted.isEmpty()) {
      progress.warn(
          "Maven's options leave out these modules, which are not analysed: "
              + String.join(", ", omitted));
    }
    List<BuildModule> modules = new ArrayList<>();
    for (EffectivePom pom : poms) {
      modules.addAll(new MavenModules(pom).read());
      List<String> inactive =
          pom.modulesOfProfiles().stream()
              .filter(
                  module ->
                      files.stream()
                          .noneMatch(
                              file -> file.startsWith(pom.base().resolve(module).normalize())))
              .distinct()
              .toList();
      if (pom.isSelected() && !inactive.isEmpty()) {
        progress.warn(
            pom.id()
                + " has modules in profiles that are off, which are not analysed: "
                + String.join(", ", inactive)
                + "; turn a profile on with -P in .mvn/maven.config");
      }
    }
    return new BuildDescription(folder, "mvn compile", modules);
  }

  private static List<EffectivePom> modulesIn(String answer) {
    return PomElement.parse(answer).all("module").stream().map(EffectivePom::of).toList();
  }

  /** The outermost folder with a POM. A folder that only groups modules need not have one. */
  private static Path topOf(Path start) {
    Path top = start;
    int gap = 0;
    for (Path at = start.getParent(); at != null && gap < 2; at = at.getParent()) {
      gap = Files.isRegularFile(at.resolve("pom.xml")) ? 0 : gap + 1;
      top = gap == 0 ? at : top;
    }
    return top;
  }

  private static String ask(
      BuildTool maven, Path reactor, Path folder, Map<String, String> given, Scratch scratch) {
    Path answer = scratch.newFolder("maven").resolve("reactor.xml");
    Map<String, String> environment = new HashMap<>(given);
    // Profiles that depend on the JDK must see the one that compiles the sources.
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.merge(
        "MAVEN_OPTS", "-XX:TieredStopAtLevel=1", (theirs, ours) -> ours + " " + theirs);
    environment.put("STUBSMITH_FOLDER", folder.toAbsolutePath().toString());
    environment.put("STUBSMITH_ANSWER", answer.toString());
    // There is no such phase, so nothing runs even if the extension does not.
    List<String> arguments =
        List.of(
            "--batch-mode", "-Dmaven.ext.class.path=" + writeExtension(scratch), "stubsmith-probe");
    BuildTool.ToolOutput output = maven.run(reactor, environment, arguments, scratch);
    if (output.status() != 0 || !Files.exists(answer)) {
      throw new InputException(
          "Maven could not read " + reactor.resolve("pom.xml") + ":\n" + errors(output.lines()));
    }
    try {
      return Files.readString(answer);
    } catch (IOException e) {
      throw InputException.cannot("read Maven's model of", reactor.resolve("pom.xml"), e);
    }
  }

  /** The probe alone, since Stubsmith's libraries would get in the way of Maven's. */
  private static Path writeExtension(Scratch scratch) {
    Path folder = scratch.newFolder("extension");
    AtomicFiles.write(folder.resolve("META-INF/plexus/components.xml"), COMPONENTS);
    for (String name : List.of("ProbeExtension.class", "ReactorProbe.class")) {
      AtomicFiles.write(
          folder.resolve(PROBE_PACKAGE + name),
          Resources.read(MavenBuild.class, "/" + PROBE_PACKAGE + name));
    }
    return folder;
  }

  /** Maven's errors, up to its advice on switches that our user cannot pass. */
  private static String errors(List<String> lines) {
    return lines.stream()
        .filter(line -> !line.startsWith("[INFO]") && !line.startsWith("WARNING:"))
        .map(line -> line.replaceAll("\\[ERROR]|-> \\[Help \\d+]", "").strip())
        .takeWhile(line -> !line.startsWith("To see the full stack trace"))
        .filter(line -> !line.isEmpty())
        .limit(ERRORS_SHOWN)
        .map(line -> "  " + line)
        .collect(Collectors.joining("\n"));
  }
}
