package dev.stubsmith.core.maven;

import dev.stubsmith.common.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the sibling modules of a Maven reactor that a module depends on, installed or not. */
final class ReactorDependencies {
  private ReactorDependencies() {}

  /** Those that the modules in {@code folder} depend on, directly or not, in build order. */
  static List<EffectivePom> neededBy(List<EffectivePom> modules, Path folder, Scratch scratch) {
    Path start = folder.toAbsolutePath().normalize();
    Path root = start;
    for (Path at = start.getParent(); at != null && holdsPom(at); at = at.getParent()) {
      root = at;
    }
    Set<String> own = modules.stream().map(EffectivePom::id).collect(Collectors.toSet());
    if (root.equals(start) || modules.stream().noneMatch(m -> mayHaveSiblings(m, own))) {
      return List.of();
    }
    List<EffectivePom> reactor = EffectivePom.readAll(root, scratch);
    Set<String> reached = new HashSet<>(own);
    Deque<EffectivePom> needed = new ArrayDeque<>();
    for (int i = reactor.size() - 1; i >= 0; i--) {
      EffectivePom module = reactor.get(i);
      if (reached.contains(module.id())) {
        module.dependencies().forEach(dependency -> reached.add(EffectivePom.idOf(dependency)));
        if (!own.contains(module.id())) {
          needed.addFirst(module);
        }
      }
    }
    return List.copyOf(needed);
  }

  private static boolean holdsPom(Path folder) {
    return Files.isRegularFile(folder.resolve("pom.xml"));
  }

  /** Reading a reactor takes seconds, and its modules share a group or a version. */
  private static boolean mayHaveSiblings(EffectivePom module, Set<String> own) {
    PomElement pom = module.pom();
    return module.dependencies().stream()
        .filter(dependency -> !own.contains(EffectivePom.idOf(dependency)))
        .anyMatch(
            dependency ->
                dependency.text("groupId").equals(pom.text("groupId"))
                    || dependency.text("version").equals(pom.text("version")));
  }
}
