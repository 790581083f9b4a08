package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.xml.sax.InputSource;

/**
 * One module's POM as Maven sees it: inherited, interpolated, and with its active profiles applied.
 */
record EffectivePom(PomElement pom) {
  private static final String EFFECTIVE_POM =
      "org.apache.maven.plugins:maven-help-plugin:3.5.2:effective-pom";
  private static final String COMPILER = "maven-compiler-plugin";
  private static final Pattern OTHER_COMPILER =
      Pattern.compile("(kotlin|scala|aspectj|lombok)-maven-plugin|gmavenplus-plugin");
  private static final int OLDEST_RELEASE = 8;

  /** The modules of the project in a folder, each after those that it depends on. */
  static List<EffectivePom> readAll(Path folder, Scratch scratch) {
    Path output = scratch.newFolder("model").resolve("effective.xml");
    new MavenCommand(folder, scratch).run("read", EFFECTIVE_POM, "-Doutput=" + output);
    try {
      PomElement root = PomElement.read(new InputSource(output.toUri().toASCIIString()));
      List<PomElement> poms = root.name().equals("projects") ? root.all("project") : List.of(root);
      return poms.stream().map(EffectivePom::new).toList();
    } catch (IOException e) {
      throw InputException.cannot("read Maven's model of", folder.resolve("pom.xml"), e);
    }
  }

  /** The group and artifact of a project or of a dependency. */
  static String idOf(PomElement artifact) {
    return artifact.text("groupId").orElse("") + ":" + artifact.text("artifactId").orElse("");
  }

  String id() {
    return idOf(pom);
  }

  /** Its direct dependencies, but for those of its tests. */
  List<PomElement> dependencies() {
    return pom.all("dependencies/dependency").stream()
        .filter(dependency -> !dependency.text("scope").orElse("").equals("test"))
        .toList();
  }

  /** The module as far as its POM tells, since no plugin has run. */
  MavenModule toModule() {
    return toModule(sourceRoots(), false);
  }

  MavenModule toModule(List<Path> roots, boolean justBuilt) {
    List<Path> generated = new ArrayList<>(roots.stream().filter(this::isBuilt).toList());
    generated.add(path("build/directory").resolve("generated-sources"));
    return new MavenModule(
        id(),
        roots.stream().filter(root -> Files.isDirectory(root) && !isBuilt(root)).toList(),
        generated.stream().filter(Files::isDirectory).toList(),
        path("build/outputDirectory"),
        justBuilt,
        namesCodeGenerators(),
        release(),
        encoding());
  }

  private List<Path> sourceRoots() {
    if (pom.text("packaging").orElse("jar").equals("pom")) {
      return List.of();
    }
    List<Path> roots = new ArrayList<>(List.of(path("build/sourceDirectory")));
    for (PomElement helper : plugins("build-helper-maven-plugin")) {
      for (PomElement execution : helper.all("executions/execution")) {
        if (execution.all("goals/goal").stream().anyMatch(g -> g.text().equals("add-source"))) {
          execution
              .all("configuration/sources/*")
              .forEach(x -> roots.add(base().resolve(x.text())));
        }
      }
    }
    return roots;
  }

  private boolean namesCodeGenerators() {
    return compilerSetting("annotationProcessorPaths").isPresent()
        || pom.all("build/plugins/plugin/artifactId").stream()
            .anyMatch(plugin -> OTHER_COMPILER.matcher(plugin.text()).matches());
  }

  /** Not {@code source} or {@code target}, which leave the JDK's later classes within reach. */
  private Optional<Integer> release() {
    return compilerSetting("release")
        .or(() -> pom.text("properties/maven.compiler.release"))
        .filter(release -> release.matches("\\d{1,3}"))
        .map(release -> Math.max(OLDEST_RELEASE, Integer.parseInt(release)));
  }

  private Optional<Charset> encoding() {
    Optional<String> name =
        compilerSetting("encoding").or(() -> pom.text("properties/project.build.sourceEncoding"));
    try {
      return name.map(Charset::forName);
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      throw new InputException(
          "the POM of " + id() + " names an unknown encoding, " + name.orElse(""), e);
    }
  }

  private Optional<String> compilerSetting(String name) {
    List<PomElement> holders = new ArrayList<>();
    for (PomElement compiler : plugins(COMPILER)) {
      compiler.all("executions/execution").stream()
          .filter(execution -> execution.text("id").orElse("").equals("default-compile"))
          .forEach(holders::add);
      holders.add(compiler);
    }
    return holders.stream()
        .flatMap(holder -> holder.text("configuration/" + name).stream())
        .filter(value -> !value.startsWith("${"))
        .findFirst();
  }

  private List<PomElement> plugins(String artifactId) {
    return pom.all("build/plugins/plugin").stream()
        .filter(plugin -> plugin.text("artifactId").orElse("").equals(artifactId))
        .toList();
  }

  private boolean isBuilt(Path folder) {
    return folder.normalize().startsWith(path("build/directory"));
  }

  /** The model does not name the module's folder, but these paths lie below it. */
  private Path base() {
    for (String below : List.of("build/sourceDirectory", "build/directory")) {
      for (Path at = path(below); at != null; at = at.getParent()) {
        if (Files.isRegularFile(at.resolve("pom.xml"))) {
          return at;
        }
      }
    }
    return path("build/sourceDirectory");
  }

  /** Maven gives every module these paths, and makes them absolute. */
  private Path path(String element) {
    return Path.of(pom.text(element).orElseThrow()).normalize();
  }
}
