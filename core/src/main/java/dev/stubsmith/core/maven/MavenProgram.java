package dev.stubsmith.core.maven;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The main code of all modules in a Maven project's folder, as one program.
 *
 * @param sources those that people write, not the generated ones
 * @param classes the modules' class folders, which may last only as long as the scratch folder
 * @param options the class path is what the modules need besides each other
 */
public record MavenProgram(SourceSet sources, List<Path> classes, SourceOptions options) {
  /**
   * Reads and compiles a project, and changes nothing in it.
   *
   * @param given the user's options, which go before the project's
   */
  public static MavenProgram read(
      Path folder, SourceOptions given, Scratch scratch, Progress progress) {
    progress.step("asking Maven about " + folder.resolve("pom.xml"));
    List<EffectivePom> own = EffectivePom.readAll(folder, scratch);
    List<EffectivePom> poms = new ArrayList<>(ReactorDependencies.neededBy(own, folder, scratch));
    poms.addAll(own);
    List<Path> jars = DependencyResolver.resolve(poms, folder, scratch);
    List<MavenModule> all = poms.stream().map(EffectivePom::toModule).toList();
    List<MavenModule> modules = all.subList(all.size() - own.size(), all.size());
    return compile(folder, all, modules, jars, given, scratch, progress);
  }

  /**
   * The program of a running build.
   *
   * @param modules each after those that it depends on
   * @param libraries what they need besides each other
   */
  public static MavenProgram of(
      Path folder,
      List<MavenModule> modules,
      List<Path> libraries,
      Scratch scratch,
      Progress progress) {
    return compile(folder, modules, modules, libraries, SourceOptions.DEFAULT, scratch, progress);
  }

  /** Those of {@code all} that are not among {@code modules} become libraries. */
  private static MavenProgram compile(
      Path folder,
      List<MavenModule> all,
      List<MavenModule> modules,
      List<Path> jars,
      SourceOptions given,
      Scratch scratch,
      Progress progress) {
    ModuleClasses compiler = new ModuleClasses(jars, scratch, progress);
    List<Path> libraries = new ArrayList<>(given.classPath());
    List<Path> classes = new ArrayList<>();
    List<SourceFile> files = new ArrayList<>();
    for (MavenModule module : all) {
      progress.step("compiling " + module.id());
      SourceOptions options =
          optionsOf(List.of(module), given, classes).plusClassPath(libraries).plusClassPath(jars);
      List<Input.Sources> roots =
          module.sourceRoots().stream().map(r -> new Input.Sources(below(folder, r))).toList();
      SourceSet sources = SourceSet.read(roots, options, progress);
      Optional<Path> compiled = compiler.of(module, sources, options);
      if (modules.contains(module)) {
        compiled.ifPresent(classes::add);
        files.addAll(sources.files());
      } else {
        compiled.ifPresent(libraries::add);
      }
    }
    if (classes.isEmpty()) {
      throw new InputException(folder.resolve("pom.xml") + " has no module with main Java sources");
    }
    libraries.addAll(jars);
    return new MavenProgram(new SourceSet(files), classes, optionsOf(modules, given, libraries));
  }

  private static SourceOptions optionsOf(
      List<MavenModule> modules, SourceOptions given, List<Path> classPath) {
    // Code compiled for an earlier release compiles for a later one too.
    Integer latest =
        modules.stream()
            .filter(module -> !module.sourceRoots().isEmpty())
            .map(module -> module.release().orElse(Integer.MAX_VALUE))
            .max(Comparator.naturalOrder())
            .filter(release -> release != Integer.MAX_VALUE)
            .orElse(null);
    Charset encoding =
        modules.stream().flatMap(m -> m.encoding().stream()).findFirst().orElse(null);
    return new SourceOptions(
        classPath,
        given.release() != null ? given.release() : latest,
        given.encoding() != null ? given.encoding() : encoding);
  }

  /** Maven's absolute path, spelled from the folder as the user gave it, for messages and diffs. */
  private static Path below(Path folder, Path root) {
    Path base = folder.toAbsolutePath().normalize();
    return root.startsWith(base) ? folder.resolve(base.relativize(root)).normalize() : root;
  }
}
