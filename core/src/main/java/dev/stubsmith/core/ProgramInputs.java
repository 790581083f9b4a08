package dev.stubsmith.core;

import dev.stubsmith.sources.Input;
import dev.stubsmith.sources.SourceOptions;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The inputs that make up the analysed program, and the options for compiling them.
 *
 * @param javaHome the JDK whose classes are read; null for the running one
 */
public record ProgramInputs(
    List<Input> inputs, SourceOptions sourceOptions, @Nullable Path javaHome) {
  public static ProgramInputs of(List<Input> inputs, SourceOptions sourceOptions) {
    return new ProgramInputs(inputs, sourceOptions, null);
  }
}
