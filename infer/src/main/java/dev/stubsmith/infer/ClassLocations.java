package dev.stubsmith.infer;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a program's class files are.
 *
 * @param inputs class folders and jars to infer annotations for
 * @param jdkModules modules of the JDK to infer annotations for
 * @param javaHome the JDK to read; null for the running one
 * @param release which version of a multi-release jar counts
 */
public record ClassLocations(
    List<Path> inputs,
    List<String> jdkModules,
    List<Path> classPath,
    @Nullable Path javaHome,
    int release) {
  /** One class folder or jar that needs only the running JDK. */
  public static ClassLocations of(Path input) {
    return new ClassLocations(
        List.of(input), List.of(), List.of(), null, Runtime.version().feature());
  }
}
