package dev.stubsmith.core.build;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A build tool's answer about a project.
 *
 * @param folder the project's folder as the user spelled it, for messages and diffs
 * @param compileCommand what the user runs to compile it, such as {@code mvn compile}
 */
public record BuildDescription(Path folder, String compileCommand, List<BuildModule> modules) {
  /** One of the build tool's absolute paths, spelled from the folder if it lies below that. */
  public Path spell(Path path) {
    try {
      for (Path base : List.of(folder.toAbsolutePath().normalize(), folder.toRealPath())) {
        if (path.startsWith(base)) {
          return folder.resolve(base.relativize(path)).normalize();
        }
      }
      return path;
    } catch (IOException e) {
      throw InputException.cannot("read", folder, e);
    }
  }
}
