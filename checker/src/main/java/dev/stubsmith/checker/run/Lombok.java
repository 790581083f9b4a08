package dev.stubsmith.checker.run;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.read.StubText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lombok, for checking sources that use it. It runs as an annotation processor beside the checker,
 * which then sees the members that it adds, while every line keeps its number.
 */
final class Lombok {
  static final String PROCESSOR = "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";

  private static final String CONFIG = "lombok.config";
  private static final Pattern USE = Pattern.compile("(?:@|\\bimport\\s+(?:static\\s+)?)lombok\\.");
  private static final Pattern STOP =
      Pattern.compile("(?im)^\\s*config\\.stopBubbling\\s*=\\s*true");

  private Lombok() {}

  static boolean isUsedBy(SourceSet sources) {
    return sources.files().stream()
        .anyMatch(
            file ->
                file.text().contains("lombok.")
                    && USE.matcher(JavaText.skeleton(file.text())).find());
  }

  /**
   * Gives each copy of a source file the configuration that the folders above its original have.
   */
  static void copyConfiguration(Map<Path, SourceFile> copies) {
    Map<Path, Path> originals = new HashMap<>();
    copies.forEach(
        (copy, file) ->
            Optional.ofNullable(file.path())
                .ifPresent(
                    path ->
                        originals.putIfAbsent(
                            copy.resolveSibling(CONFIG), path.toAbsolutePath().normalize())));
    originals.forEach(
        (config, original) ->
            AtomicFiles.write(
                config,
                configurationFilesOf(original).stream()
                        .map(file -> "import " + file + "\n")
                        .collect(Collectors.joining())
                    + "config.stopBubbling = true\n"));
  }

  /** The text of the configuration files that bear on the sources. */
  static String configurationOf(SourceSet sources) {
    return sources.files().stream()
        .flatMap(file -> Stream.ofNullable(file.path()))
        .map(path -> configurationFilesOf(path.toAbsolutePath().normalize()))
        .distinct()
        .map(files -> files.stream().map(file -> StubText.read(file).text()).toList().toString())
        .collect(Collectors.joining());
  }

  /** The outermost first, since a later import overrides an earlier one. */
  private static List<Path> configurationFilesOf(Path source) {
    List<Path> files = new ArrayList<>();
    for (Path folder = source.getParent(); folder != null; folder = folder.getParent()) {
      Path config = folder.resolve(CONFIG);
      if (Files.isRegularFile(config)) {
        files.add(0, config);
        if (STOP.matcher(StubText.read(config).text()).find()) {
          break;
        }
      }
    }
    return files;
  }
}
