package dev.stubsmith.core;

import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.core.build.BuildProgram;
import dev.stubsmith.core.build.CompiledModule;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.read.StubFiles;
import dev.stubsmith.stubs.read.StubText;
import dev.stubsmith.stubs.write.StubPath;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Lays out a program's sources for checker runs, so that they compile as in the project's build.
 */
final class ProgramCompilation {
  private ProgramCompilation() {}

  /**
   * One javac invocation where that will do, or else one for each group of compatible modules.
   *
   * @param plain the sources that belong to no build
   * @param options for all the sources together
   * @param edit gives the text to check in place of a file's own
   */
  static Compilation of(
      SourceSet all,
      SourceSet plain,
      List<BuildProgram> builds,
      SourceOptions options,
      UnaryOperator<SourceFile> edit,
      Scratch scratch) {
    Compilation whole = Compilation.of(all.map(edit), options, scratch);
    List<List<CompiledModule>> groups =
        builds.stream().flatMap(build -> build.compatibleGroups().stream()).toList();
    if (groups.size() > 1) {
      List<Compilation> parts = new ArrayList<>();
      groups.forEach(group -> parts.add(ofGroup(group, options.classPath(), edit, scratch)));
      parts.add(Compilation.of(plain.map(edit), options, scratch));
      whole = whole.dividedInto(parts.stream().filter(part -> !part.files().isEmpty()).toList());
    }
    List<StubText> own = ownStubs(builds);
    return own.isEmpty()
        ? whole
        : whole.withOwnStubs(List.of(StubPath.copy(own, scratch.newFolder("own-stubs"))));
  }

  /** The stubs that people wrote, among those that the builds give their checkers. */
  static List<StubText> ownStubs(List<BuildProgram> builds) {
    return builds.stream()
        .flatMap(build -> build.modules().stream())
        .map(CompiledModule::module)
        .flatMap(
            module -> module.compiler().stubs().stream().map(module.buildFile()::resolveSibling))
        .map(Path::normalize)
        .distinct()
        .filter(Files::exists)
        .flatMap(entry -> StubFiles.at(entry).stream())
        .filter(StubPath::isHandwritten)
        .toList();
  }

  private static Compilation ofGroup(
      List<CompiledModule> group,
      List<Path> everything,
      UnaryOperator<SourceFile> edit,
      Scratch scratch) {
    SourceOptions options = group.get(0).options();
    for (CompiledModule module : group) {
      options = options.plusClassPath(module.options().classPath());
    }
    SourceSet files =
        new SourceSet(group.stream().flatMap(module -> module.written().files().stream()).toList());
    // A checker loads every class that a stub names, whichever module that belongs to.
    return Compilation.of(files.map(edit), options.plusClassPath(everything), scratch);
  }
}
