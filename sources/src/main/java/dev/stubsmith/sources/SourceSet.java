package dev.stubsmith.sources;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.Progress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The source files of a run, sorted by name. */
public record SourceSet(List<SourceFile> files) {
  private static final Pattern PUBLIC_TYPE =
      Pattern.compile("(?m)^public\\s[\\w\\s@-]*?(?:class|interface|enum|record)\\s+([^\\s<({]+)");
  private static final Pattern ANY_TYPE =
      Pattern.compile("(?<![.\\w])(?:class|interface|enum|record)\\s+([^\\s<({]+)");

  public SourceSet {
    files =
        files.stream()
            .sorted(Comparator.comparing(SourceFile::name).thenComparing(SourceFile::location))
            .toList();
  }

  /** Reads the inputs that are sources or sources jars, and passes over the others. */
  public static SourceSet read(
      List<? extends Input> inputs, SourceOptions options, Progress progress) {
    return new SourceSet(MultiRelease.baseOf(new SourceReader(options).read(inputs), progress));
  }

  /** Sources held in memory, each named after its public or else its first class. */
  public static SourceSet ofTexts(String... texts) {
    List<SourceFile> files = new ArrayList<>();
    for (String text : texts) {
      String name = SourceDecoder.nameOf(text, mainType(JavaText.skeleton(text)) + ".java");
      files.add(new SourceFile(null, name, name, StandardCharsets.UTF_8, false, text));
    }
    return new SourceSet(files);
  }

  private static String mainType(String code) {
    for (Pattern pattern : List.of(PUBLIC_TYPE, ANY_TYPE)) {
      Matcher type = pattern.matcher(code);
      if (type.find()) {
        return type.group(1);
      }
    }
    return code.contains("{") ? "module-info" : "package-info";
  }

  /**
   * The files to compile. Module declarations are not, since all compiles on the class path. Nor is
   * a file that another source root has already: the same text, or a package's second declaration.
   */
  public List<SourceFile> compilationUnits() {
    Map<List<String>, SourceFile> units = new LinkedHashMap<>();
    for (SourceFile file : files) {
      if (file.name().endsWith("package-info.java")) {
        units.merge(
            List.of(file.name()), file, (first, second) -> isAnnotated(first) ? first : second);
      } else if (!file.isModuleInfo()) {
        units.putIfAbsent(List.of(file.name(), file.text()), file);
      }
    }
    return List.copyOf(units.values());
  }

  private static boolean isAnnotated(SourceFile packageInfo) {
    return JavaText.skeleton(packageInfo.text()).contains("@");
  }

  /**
   * Writes the compilation units into an empty folder, under their names, as UTF-8 without a mark.
   *
   * @return each copy with its original, in order
   */
  public Map<Path, SourceFile> copyTo(Path folder) {
    Map<Path, SourceFile> copies = new LinkedHashMap<>();
    for (SourceFile file : compilationUnits()) {
      try {
        Path copy = folder.resolve(file.name());
        if (Files.exists(copy)) {
          copy = folder.resolve("root-" + copies.size()).resolve(file.name());
        }
        Files.createDirectories(Objects.requireNonNull(copy.getParent()));
        Files.write(copy, file.text().getBytes(StandardCharsets.UTF_8));
        copies.put(copy, file);
      } catch (IOException e) {
        throw InputException.cannot("copy", file, e);
      } catch (InvalidPathException e) {
        throw new InputException(
            "cannot copy " + file + ": " + e.getReason() + "\n" + CompileHints.LOCALE, e);
      }
    }
    return copies;
  }

  public SourceSet map(UnaryOperator<SourceFile> edit) {
    return new SourceSet(files.stream().map(edit).toList());
  }
}
