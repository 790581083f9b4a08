package dev.stubsmith.core.build;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The main code of a project's modules, as one program.
 *
 * @param modules each after those that it uses
 * @param options for all the modules together; the class path is what they need besides each other
 * @param runtimeLibraries what they have on their class paths only when they run
 */
public record BuildProgram(
    List<CompiledModule> modules, SourceOptions options, List<Path> runtimeLibraries) {
  /**
   * Reads and compiles a project, and changes nothing in it.
   *
   * @param given the user's options, which go before the project's
   */
  public static BuildProgram of(
      BuildDescription build,
      SourceOptions given,
      ContentCache cache,
      Scratch scratch,
      Progress progress) {
    ModuleCompiler compiler = new ModuleCompiler(build, given, cache, scratch, progress);
    List<CompiledModule> all = compiler.compileSelected();
    List<CompiledModule> own =
        all.stream().filter(each -> each.module().selected() && !each.classes().isEmpty()).toList();
    if (own.isEmpty()) {
      throw new InputException(build.folder() + " has no module with main Java sources");
    }
    Set<Path> libraries = new LinkedHashSet<>();
    own.forEach(each -> libraries.addAll(each.options().classPath()));
    own.forEach(each -> each.classes().forEach(libraries::remove));
    Set<Path> runtime = new LinkedHashSet<>();
    own.forEach(each -> runtime.addAll(compiler.runtimeClassPath(each.module())));
    runtime.removeAll(libraries);
    own.forEach(each -> each.classes().forEach(runtime::remove));
    LibraryConflicts.among(own).forEach(conflict -> progress.warn(conflict.toString()));
    CompilerSettings union =
        CompilerSettings.union(own.stream().map(each -> each.module().compiler()).toList());
    return new BuildProgram(
        own, union.toOptions(given, List.copyOf(libraries)), List.copyOf(runtime));
  }

  /** The sources that people write. */
  public SourceSet sources() {
    return new SourceSet(
        modules.stream().flatMap(each -> each.written().files().stream()).distinct().toList());
  }

  public List<Path> classes() {
    return modules.stream().flatMap(each -> each.classes().stream()).distinct().toList();
  }

  /**
   * The modules in as few groups as javac can compile as the build does: those of a group have the
   * same language options, and no two versions of a library.
   */
  public List<List<CompiledModule>> compatibleGroups() {
    List<LibraryConflicts.Conflict> conflicts = LibraryConflicts.among(modules);
    List<List<CompiledModule>> groups = new ArrayList<>();
    for (CompiledModule module : modules) {
      groups.stream()
          .filter(
              group ->
                  group.stream()
                      .allMatch(
                          other ->
                              other.options().javacFlags().equals(module.options().javacFlags())
                                  && conflicts.stream()
                                      .noneMatch(conflict -> conflict.separates(module, other))))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(module), () -> groups.add(new ArrayList<>(List.of(module))));
    }
    return groups;
  }
}
