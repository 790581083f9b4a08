package dev.stubsmith.core.build;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.common.cache.ContentCache;
import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compiles the modules of a build, each with its own class path and after the modules on it. */
final class ModuleCompiler {
  private final BuildDescription build;
  private final SourceOptions given;
  private final Progress progress;
  private final ModuleClasses classes;
  private final Map<String, CompiledModule> compiled = new LinkedHashMap<>();
  private final Set<String> started = new HashSet<>();
  private final Map<String, Map.Entry<BuildModule, SourceFile>> firstByName = new HashMap<>();

  ModuleCompiler(
      BuildDescription build,
      SourceOptions given,
      ContentCache cache,
      Scratch scratch,
      Progress progress) {
    this.build = build;
    this.given = given;
    this.progress = progress;
    this.classes = new ModuleClasses(build.compileCommand(), cache, scratch, progress);
  }

  /** The selected modules and those that they use, in build order. */
  List<CompiledModule> compileSelected() {
    List<BuildModule> selected = build.modules().stream().filter(BuildModule::selected).toList();
    selected.forEach(this::compile);
    List<String> unseen =
        build.modules().stream()
            .filter(module -> !module.selected() && !module.sources().written().isEmpty())
            .filter(
                module ->
                    selected.stream()
                        .anyMatch(
                            used ->
                                !Collections.disjoint(
                                    used.outputs(), module.dependencies().compile())))
            .map(BuildModule::id)
            .toList();
    if (!unseen.isEmpty()) {
      progress.warn(
          "these modules use the input, and are not analysed: "
              + String.join(", ", unseen)
              + "; give the folder of the whole project, or --world open");
    }
    return List.copyOf(compiled.values());
  }

  /** What a module has when it runs. */
  List<Path> runtimeClassPath(BuildModule module) {
    String failure = module.dependencies().runtimeFailure();
    if (!failure.isEmpty()) {
      progress.warn(
          "the libraries that "
              + module.id()
              + " has only at run time are not analysed: "
              + failure);
    }
    return resolve(module, module.dependencies().runtime(), new HashSet<>());
  }

  private void compile(BuildModule module) {
    if (!started.add(module.id())) {
      return;
    }
    if (!module.dependencies().compileFailure().isEmpty()) {
      throw new InputException(
          "cannot resolve the dependencies of "
              + build.spell(module.buildFile())
              + ":\n  "
              + module.dependencies().compileFailure());
    }
    Set<String> uses = new HashSet<>();
    List<Path> classPath = new ArrayList<>(given.classPath());
    classPath.addAll(resolve(module, module.dependencies().compile(), uses));
    SourceOptions options =
        module.compiler().toOptions(given, classPath.stream().distinct().toList());
    progress.step("compiling " + module.id());
    SourceSet written = read(module.sources().written(), options);
    if (module.selected() && isVariant(module, written)) {
      progress.warn(module.id() + " is left out: it repeats classes for another Java release");
      return;
    }
    SourceSet generated = read(module.sources().generated(), options);
    List<Path> output = classes.of(module, written, generated, options);
    compiled.put(
        module.id(), new CompiledModule(module, written, generated, output, options, uses));
  }

  /** The class path, with each module on it compiled and replaced by its classes. */
  private List<Path> resolve(BuildModule module, List<Path> entries, Set<String> uses) {
    List<Path> resolved = new ArrayList<>();
    for (Path entry : entries) {
      List<BuildModule> makers =
          build.modules().stream().filter(other -> other.outputs().contains(entry)).toList();
      for (BuildModule maker : makers) {
        if (maker.id().equals(module.id())) {
          // The steps that share its output folder and come later cannot be what it uses.
          break;
        }
        compile(maker);
        CompiledModule used = compiled.get(maker.id());
        if (used != null) {
          resolved.addAll(used.classes());
          uses.add(maker.id());
        }
      }
      if (makers.isEmpty() && Files.exists(entry)) {
        resolved.add(entry);
      } else if (makers.isEmpty() && entry.toString().endsWith(".jar")) {
        progress.warn(
            module.id()
                + " uses "
                + entry
                + ", which does not exist and is not analysed; build the project first");
      }
    }
    return resolved;
  }

  private SourceSet read(List<Path> files, SourceOptions options) {
    return SourceSet.read(
        files.stream().map(file -> new Input.Sources(build.spell(file))).toList(),
        options,
        progress);
  }

  /**
   * Whether the module is the part of a multi-release jar that replaces classes of its base. Any
   * other two classes of one name are refused, since facts about one would be taken for the other.
   */
  private boolean isVariant(BuildModule module, SourceSet written) {
    List<SourceFile> files =
        written.compilationUnits().stream()
            .filter(file -> !file.name().endsWith("package-info.java"))
            .toList();
    for (SourceFile file : files) {
      Map.Entry<BuildModule, SourceFile> first = firstByName.get(file.name());
      if (first != null && first.getKey().buildFile().equals(module.buildFile())) {
        return true;
      }
      if (first != null && !first.getValue().text().equals(file.text())) {
        throw new InputException(
            first.getValue()
                + " and "
                + file
                + " declare one class differently, so their modules cannot be one program; give the folders of the modules that belong together");
      }
    }
    files.forEach(file -> firstByName.putIfAbsent(file.name(), Map.entry(module, file)));
    return false;
  }
}
