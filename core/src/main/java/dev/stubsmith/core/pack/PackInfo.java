package dev.stubsmith.core.pack;

import dev.stubsmith.common.InputException;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.infer.analysis.AnalysisOptions;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.sources.Input;
import dev.stubsmith.stubs.write.StubJar;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The manifest attributes of a stub jar, which record how it was inferred.
 *
 * @param jdk the full version of the JDK whose classes were read
 * @param modules the JDK modules among the inputs
 * @param world open for a pack, which holds nothing but API
 * @param kinds the analyses that ran; empty where the manifest does not say
 * @param checkers those that {@code --for} named
 */
public record PackInfo(
    String jdk,
    String checkerFramework,
    List<String> modules,
    Dialect dialect,
    World world,
    List<String> kinds,
    List<String> checkers) {
  private static final String JDK = "Stubsmith-JDK";
  private static final String CHECKER_FRAMEWORK = "Stubsmith-Checker-Framework";
  private static final String MODULES = "Stubsmith-Modules";
  private static final String DIALECT = "Stubsmith-Dialect";
  private static final String WORLD = "Stubsmith-World";
  private static final String KINDS = "Stubsmith-Kinds";
  private static final String FOR = "Stubsmith-For";

  static PackInfo of(Workspace workspace) {
    AnalysisOptions options = workspace.settings().options();
    List<String> modules = new ArrayList<>();
    for (Input input : workspace.settings().subject().inputs()) {
      if (input instanceof Input.JdkModule module) {
        modules.add(module.name());
      }
    }
    return new PackInfo(
        workspace.inference().jdkVersion(),
        workspace.inference().declarations().checkerFrameworkVersion(),
        modules.stream().distinct().sorted().toList(),
        options.dialect(),
        options.world(),
        workspace.settings().kinds().stream().distinct().sorted().toList(),
        options.checkers());
  }

  /** Empty if the path is anything but a jar from Stubsmith. */
  public static Optional<PackInfo> read(Path jar) {
    return StubJar.open(jar).map(stubs -> parse(stubs.attributes(), jar));
  }

  private static PackInfo parse(Map<String, String> attributes, Path jar) {
    try {
      return new PackInfo(
          attributes.getOrDefault(JDK, "unknown"),
          attributes.getOrDefault(CHECKER_FRAMEWORK, "unknown"),
          words(attributes, MODULES),
          Dialect.valueOf(attributes.getOrDefault(DIALECT, "").toUpperCase(Locale.ROOT)),
          World.valueOf(attributes.getOrDefault(WORLD, "").toUpperCase(Locale.ROOT)),
          words(attributes, KINDS),
          words(attributes, FOR));
    } catch (IllegalArgumentException e) {
      throw new InputException(jar + ": its manifest lacks a valid " + DIALECT + " or " + WORLD, e);
    }
  }

  private static List<String> words(Map<String, String> attributes, String name) {
    return Pattern.compile(" ")
        .splitAsStream(attributes.getOrDefault(name, ""))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  Map<String, String> attributes() {
    Map<String, String> attributes = new HashMap<>();
    attributes.put(JDK, jdk);
    attributes.put(CHECKER_FRAMEWORK, checkerFramework);
    attributes.put(DIALECT, dialect.name().toLowerCase(Locale.ROOT));
    attributes.put(WORLD, world.name().toLowerCase(Locale.ROOT));
    attributes.put(MODULES, String.join(" ", modules));
    attributes.put(KINDS, String.join(" ", kinds));
    attributes.put(FOR, String.join(" ", checkers));
    attributes.values().removeIf(String::isEmpty);
    return attributes;
  }
}
