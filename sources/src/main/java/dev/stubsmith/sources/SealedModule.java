package dev.stubsmith.sources;

import dev.stubsmith.common.JavaText;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A synthetic module declaration for sources with sealed classes. Modular sources compile on the
 * class path, so that their libraries need no module path; but only a named module may seal a class
 * across packages, so such sources get a module that reads the class path.
 */
public final class SealedModule {
  static final String FILE = "module-info";

  private static final Pattern PERMITS = Pattern.compile("\\bsealed\\s[^{;]*\\spermits\\s");
  private static final Pattern REQUIRES =
      Pattern.compile("\\brequires\\s+(?:(?:static|transitive)\\s+)*([\\w.]+)\\s*;");

  private SealedModule() {}

  /** Lets the module use all that code on the class path could. */
  static List<String> flags(SourceOptions options) {
    List<String> flags = new ArrayList<>(List.of("--add-reads", "inputs=ALL-UNNAMED"));
    options.languageFlags().stream()
        .filter(flag -> flag.startsWith("--add-exports="))
        .forEach(flag -> flags.add(flag.replace("=ALL-UNNAMED", "=inputs")));
    return flags;
  }

  /** What javac must be told if the module and its sources are files in this folder. */
  public static List<String> flagsFor(Path folder, SourceOptions options) {
    List<String> flags = flags(options);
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
    // A library's module may pass on any of the JDK's, and so may a sibling that is compiled along.
    String requires =
        Stream.concat(
                Stream.of("java.se"),
                modules.stream()
                    .flatMap(module -> REQUIRES.matcher(JavaText.skeleton(module.text())).results())
                    .map(match -> match.group(1)))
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
