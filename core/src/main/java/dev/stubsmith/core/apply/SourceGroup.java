package dev.stubsmith.core.apply;

import dev.stubsmith.common.Archive;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.build.CompiledModule;
import dev.stubsmith.sources.ManifestClassPath;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Source files that are compiled together: those of one module of a build, or all plain sources.
 *
 * @param module empty for plain sources
 */
record SourceGroup(Optional<CompiledModule> module, List<SourceFile> files, SourceOptions options) {
  /** The groups of a program, each after those that it uses. */
  static List<SourceGroup> of(Workspace workspace) {
    List<SourceGroup> groups = new ArrayList<>();
    Set<SourceFile> plain = new LinkedHashSet<>(workspace.sources().files());
    for (CompiledModule module : workspace.modules()) {
      groups.add(new SourceGroup(Optional.of(module), module.written().files(), module.options()));
      module.written().files().forEach(plain::remove);
    }
    if (!plain.isEmpty()) {
      groups.add(new SourceGroup(Optional.empty(), List.copyOf(plain), workspace.sourceOptions()));
    }
    return groups;
  }

  /** Whether the code must compile, or its libraries be read, on Java 8. */
  boolean isJava8() {
    return Optional.ofNullable(options.release())
        .or(() -> module.flatMap(each -> each.module().compiler().languageLevel()))
        .equals(Optional.of(8));
  }

  boolean uses(SourceGroup other) {
    return module.isPresent()
        && other.module.isPresent()
        && module.get().uses().contains(other.module.get().module().id());
  }

  Optional<SourceFile> moduleInfo() {
    return moduleInfos().stream().findFirst();
  }

  /**
   * The module declarations. One that javac does not get may be another plugin's, as ModiTect's.
   */
  List<SourceFile> moduleInfos() {
    List<SourceFile> compiled = files.stream().filter(SourceFile::isModuleInfo).toList();
    return compiled.isEmpty()
        ? module.stream()
            .flatMap(each -> each.module().sources().roots().stream())
            .map(root -> root.resolve("module-info.java"))
            .filter(Files::isRegularFile)
            .map(BuildFileEditor::read)
            .toList()
        : compiled;
  }

  /** Whether the group's own sources or class path have a top-level class. */
  boolean sees(String className) {
    String path = className.replace('.', '/');
    return files.stream().anyMatch(file -> file.name().equals(path + ".java"))
        || entryWith(className).isPresent();
  }

  Optional<Path> entryWith(String className) {
    return ManifestClassPath.expand(options.classPath()).stream()
        .filter(entry -> Archive.holdsClass(entry, className))
        .findFirst();
  }
}
