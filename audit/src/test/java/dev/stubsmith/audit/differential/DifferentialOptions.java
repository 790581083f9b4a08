package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The command line of {@link DifferentialMain}; docs/audit.md describes it.
 *
 * @param from a folder of programs to take in place of generated ones
 * @param together the most programs that are analysed as one closed world
 * @param sample how many programs the stock checker also checks, to count the warnings removed
 */
record DifferentialOptions(
    SourceGenerator generator,
    String build,
    Path work,
    long seed,
    int programs,
    @Nullable Path from,
    int together,
    int sample,
    List<String> dialects) {

  static DifferentialOptions parse(List<String> arguments) {
    if (arguments.size() % 2 == 0) {
      throw new IllegalArgumentException("give a generator, then options with their values");
    }
    Map<String, String> given = new HashMap<>();
    for (int i = 1; i < arguments.size(); i += 2) {
      given.put(arguments.get(i), arguments.get(i + 1));
    }
    DifferentialOptions options =
        new DifferentialOptions(
            generator(arguments.get(0)),
            take(given, "--build").orElse(System.getProperty("java.class.path")),
            Path.of(take(given, "--work").orElse("target/differential")),
            take(given, "--seed").map(Long::parseLong).orElse(0L),
            take(given, "--programs").map(Integer::parseInt).orElse(200),
            take(given, "--from").map(Path::of).orElse(null),
            take(given, "--together").map(Integer::parseInt).orElse(25),
            take(given, "--sample").map(Integer::parseInt).orElse(50),
            List.of(take(given, "--dialect").orElse("native,stock").split(",", -1)));
    if (!given.isEmpty()) {
      throw new IllegalArgumentException("unknown options: " + given.keySet());
    }
    if (options.programs < 1 || options.together < 1 || options.sample < 1) {
      throw new IllegalArgumentException("--programs, --together and --sample must be positive");
    }
    return options;
  }

  private static Optional<String> take(Map<String, String> given, String option) {
    return Optional.ofNullable(given.remove(option));
  }

  private static SourceGenerator generator(String name) {
    String className =
        name.contains(".")
            ? name
            : "%s.%s.%S%sGenerator"
                .formatted(
                    SourceGenerator.class.getPackageName(),
                    name,
                    name.charAt(0),
                    name.substring(1));
    try {
      return Class.forName(className)
          .asSubclass(SourceGenerator.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException("there is no generator " + className, e);
    }
  }

  List<TestProgram> testPrograms() throws IOException {
    if (from == null) {
      return LongStream.range(seed, seed + programs)
          .mapToObj(each -> TestProgram.generate(generator, each))
          .toList();
    }
    List<TestProgram> read = new ArrayList<>();
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".java")).sorted().toList()) {
        read.add(TestProgram.read(file));
      }
    }
    return read;
  }
}
