package dev.stubsmith.core.build;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The source files of a {@link BuildModule}, after its includes and excludes.
 *
 * @param roots the existing folders of the written files
 * @param written the Java files that people write
 * @param generated the Java files that an earlier build has generated
 * @param otherLanguages the files for another compiler, such as Kotlin's
 */
public record ModuleSources(
    List<Path> roots, List<Path> written, List<Path> generated, List<Path> otherLanguages) {
  private static final Pattern OTHER_LANGUAGE = Pattern.compile(".*\\.(kt|groovy|scala|aj|clj)");

  /** Sorts out the files of a module. Those below {@code buildFolder} are generated. */
  public static ModuleSources of(List<Path> roots, Collection<Path> files, Path buildFolder) {
    // A build folder that holds the project itself says nothing about a file.
    Predicate<Path> built = path -> path.startsWith(buildFolder) && !isProject(buildFolder);
    List<Path> java =
        files.stream()
            .filter(file -> file.toString().endsWith(".java"))
            .distinct()
            .sorted()
            .toList();
    return new ModuleSources(
        roots.stream().filter(Files::isDirectory).filter(built.negate()).distinct().toList(),
        java.stream().filter(built.negate()).toList(),
        java.stream().filter(built).toList(),
        files.stream().filter(ModuleSources::isOtherLanguage).distinct().sorted().toList());
  }

  public static boolean isOtherLanguage(Path file) {
    return OTHER_LANGUAGE.matcher(file.toString()).matches();
  }

  private static boolean isProject(Path folder) {
    return Stream.of("pom.xml", "build.gradle", "build.gradle.kts")
        .anyMatch(name -> Files.exists(folder.resolve(name)));
  }
}
