package dev.stubsmith.core.build;

import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.SourceOptions;
import java.io.File;
import java.lang.module.ModuleFinder;
import java.nio.charset.Charset;
import java.nio.charset.IllegalCharsetNameException;
import java.nio.charset.UnsupportedCharsetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a build tells javac about the language of a module.
 *
 * @param release its {@code --release}, which also hides the JDK's later and internal classes
 * @param source its {@code -source}, which does not
 * @param arguments further arguments, as the build passes them
 */
public record CompilerSettings(
    Optional<Integer> release,
    Optional<Integer> source,
    Optional<Charset> encoding,
    List<String> arguments) {
  private static final int OLDEST = 8;
  private static final String PREVIEW = "--enable-preview";
  private static final String NO_SYMBOL_FILE = "-XDignore.symbol.file";

  /** Takes the settings as the build spells them. Arguments go before the other three. */
  public static CompilerSettings of(
      String module,
      Optional<String> release,
      Optional<String> source,
      Optional<String> encoding,
      List<String> arguments) {
    return new CompilerSettings(
        last(arguments, "--release").or(() -> release).flatMap(CompilerSettings::version),
        last(arguments, "-source")
            .or(() -> last(arguments, "--source"))
            .or(() -> source)
            .flatMap(CompilerSettings::version),
        last(arguments, "-encoding").or(() -> encoding).map(name -> charset(module, name)),
        arguments);
  }

  /** Settings under which the code of all these modules compiles, as far as there are any. */
  static CompilerSettings union(List<CompilerSettings> all) {
    List<String> arguments = all.stream().flatMap(each -> each.arguments.stream()).toList();
    Optional<Integer> latest =
        all.stream().allMatch(each -> each.languageLevel().isPresent())
            ? all.stream()
                .flatMap(each -> each.languageLevel().stream())
                .max(Comparator.naturalOrder())
            : Optional.empty();
    boolean released = all.stream().allMatch(each -> each.release.isPresent());
    return new CompilerSettings(
        latest.filter(level -> released),
        latest,
        all.stream().flatMap(each -> each.encoding.stream()).findFirst(),
        arguments);
  }

  /** The version of Java that the code is written for. */
  public Optional<Integer> languageLevel() {
    return release.or(() -> source);
  }

  /** The stubs that the build gives a checker. */
  public List<String> stubs() {
    return arguments.stream()
        .filter(argument -> argument.startsWith("-Astubs="))
        .flatMap(
            argument ->
                Stream.of(argument.substring("-Astubs=".length()).split(File.pathSeparator, -1)))
        .filter(entry -> !entry.isEmpty())
        .toList();
  }

  /**
   * The options for the running JDK's javac. Those that the user has given go before the build's.
   */
  SourceOptions toOptions(SourceOptions given, List<Path> classPath) {
    int running = Runtime.version().feature();
    Optional<Integer> chosen = Optional.ofNullable(given.release()).or(() -> release);
    List<String> flags = new ArrayList<>();
    if (arguments.contains(PREVIEW)) {
      // javac previews only its own version, where an earlier version's previews may be final.
      chosen = chosen.map(level -> Math.max(level, running));
      flags.add(PREVIEW);
      if (chosen.isEmpty()) {
        flags.addAll(List.of("-source", Integer.toString(running)));
      }
    } else if (chosen.isEmpty() && source.orElse(running) < running) {
      flags.addAll(
          List.of(
              "-source",
              source.orElseThrow().toString(),
              "-target",
              source.orElseThrow().toString()));
    }
    if (chosen.isEmpty()
        && arguments.stream().anyMatch(argument -> argument.startsWith(NO_SYMBOL_FILE))) {
      flags.add(NO_SYMBOL_FILE);
    }
    if (chosen.or(() -> source).orElse(running) > OLDEST) {
      flags.addAll(moduleFlags(chosen.isEmpty()));
    }
    return new SourceOptions(
        classPath,
        chosen.orElse(null),
        given.encoding() != null ? given.encoding() : encoding.orElse(null),
        flags);
  }

  /** Only those about the JDK's modules, since all other code is compiled on the class path. */
  private List<String> moduleFlags(boolean withInternals) {
    ModuleFinder jdk = ModuleFinder.ofSystem();
    Stream<String> added =
        values(arguments, "--add-modules").stream()
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .filter(module -> jdk.find(module).isPresent())
            .map(module -> "--add-modules=" + module);
    Stream<String> exported =
        values(arguments, "--add-exports").stream()
            .filter(export -> withInternals && jdk.find(export.replaceFirst("/.*", "")).isPresent())
            .map(export -> "--add-exports=" + export.replaceFirst("=.*", "=ALL-UNNAMED"));
    return Stream.concat(added, exported).distinct().toList();
  }

  private static Optional<String> last(List<String> arguments, String option) {
    return values(arguments, option).stream().reduce((earlier, later) -> later);
  }

  private static List<String> values(List<String> arguments, String option) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      if (argument.equals(option) && i + 1 < arguments.size()) {
        values.add(arguments.get(i + 1));
      } else if (argument.startsWith(option + "=") || argument.startsWith(option + " ")) {
        values.add(argument.substring(option.length() + 1).strip());
      }
    }
    return values;
  }

  /**
   * Reads {@code 1.8} and {@code 17}. Code for a version that javac has dropped is read as Java 8.
   */
  private static Optional<Integer> version(String text) {
    return Optional.of(text.strip().replaceFirst("^1\\.", ""))
        .filter(number -> number.matches("\\d{1,3}"))
        .map(number -> Math.max(OLDEST, Integer.parseInt(number)));
  }

  private static Charset charset(String module, String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalCharsetNameException | UnsupportedCharsetException e) {
      throw new InputException("the build of " + module + " names an unknown encoding, " + name, e);
    }
  }
}
