package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A program in a package of its own.
 *
 * @param name its package, which holds its seed
 */
record TestProgram(String name, GeneratedSource source) {
  private static final Pattern PUBLIC_CLASS = Pattern.compile("(?m)^public (?:\\w+ )*class (\\w+)");

  static TestProgram generate(SourceGenerator generator, long seed) {
    return new TestProgram("seed" + seed, generator.generate(new SplittableRandom(seed)));
  }

  static TestProgram read(Path file) throws IOException {
    String name = file.getFileName().toString().replace(".java", "").toLowerCase(Locale.ROOT);
    return new TestProgram("file_" + name, new GeneratedSource(Files.readString(file), name));
  }

  String className() {
    Matcher declaration = PUBLIC_CLASS.matcher(source.text());
    if (!declaration.find()) {
      throw new IllegalArgumentException(name + " has no public class:\n" + source.text());
    }
    return declaration.group(1);
  }

  Path fileIn(Path sources) {
    return sources.resolve(name).resolve(className() + ".java");
  }

  /** The package shares the first line, so that lines keep their numbers. */
  void writeTo(Path sources) throws IOException {
    Files.createDirectories(sources.resolve(name));
    Files.writeString(fileIn(sources), "package " + name + "; " + source.text());
  }

  /** The text, with a comment on the line that failed. */
  String marked(RuntimeFailure failure) {
    List<String> lines = new ArrayList<>(source.text().lines().toList());
    failure.lines().stream()
        .limit(1)
        .forEach(line -> lines.set(line - 1, lines.get(line - 1) + " // fails"));
    return String.join("\n", lines) + "\n";
  }
}
