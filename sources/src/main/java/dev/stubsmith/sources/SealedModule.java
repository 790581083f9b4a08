package dev.stubsmith.sources;

import dev.stubsmith.common.JavaText;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A synthetic module declaration for sources with sealed classes. Modular sources compile on the
 * class path, so that their libraries need no module path; but only a named module may seal a class
 * across packages, so such sources get a module that reads the class path.
 */
public final class SealedModule {
  static final String FILE = "module-info";
  static final List<String> FLAGS = List.of("--add-reads", "inputs=ALL-UNNAMED");

  private static final Pattern PERMITS = Pattern.compile("\\bsealed\\s[^{;]*\\spermits\\s");
  private static final Pattern REQUIRES =
      Pattern.compile("\\brequires\\s+(?:(?:static|transitive)\\s+)*([\\w.]+)\\s*;");

  private SealedModule() {}

  /** What javac must be told if the module and its sources are files in this folder. */
  public static List<String> flagsFor(Path folder) {
    List<String> flags = new ArrayList<>(FLAGS);
    flags.addAll(List.of("--patch-module", "inputs=" + folder));
    return flags;
  }

  /** The declaration to compile with the sources, if they need one. */
  public static Optional<SourceFile> neededBy(SourceSet sources) {
    List<SourceFile> modules = sources.files().stream().filter(SourceFile::isModuleInfo).toList();
    if (modules.isEmpty() || sources.files().stream().noneMatch(SealedModule::seals)) {
      return Optional.empty();
    }
    ModuleFinder jdk = ModuleFinder.ofSystem();
    String requires =
        modules.stream()
            .flatMap(module -> REQUIRES.matcher(JavaText.skeleton(module.text())).results())
            .map(match -> match.group(1))
            .filter(name -> jdk.find(name).isPresent())
            .distinct()
            .map(name -> "requires " + name + ";")
            .collect(Collectors.joining());
    return Optional.of(modules.get(0).withText("module inputs {" + requires + "}"));
  }

  private static boolean seals(SourceFile file) {
    return file.text().contains("permits")
        && PERMITS.matcher(JavaText.skeleton(file.text())).find();
  }
}
