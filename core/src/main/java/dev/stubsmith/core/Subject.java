package dev.stubsmith.core;

import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The program that a job is about.
 *
 * @param compiled class folders that already hold the source inputs' classes; if there are any, the
 *     sources are not compiled again
 * @param javaHome the JDK whose classes are read; null for the running one
 */
public record Subject(
    List<Input> inputs, List<Path> compiled, SourceOptions sourceOptions, @Nullable Path javaHome) {
  public static Subject of(List<Input> inputs, SourceOptions sourceOptions) {
    return new Subject(inputs, List.of(), sourceOptions, null);
  }
}
