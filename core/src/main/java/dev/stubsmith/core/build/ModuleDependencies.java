package dev.stubsmith.core.build;

import java.nio.file.Path;
import java.util.List;

/**
 * The class paths of a {@link BuildModule}. Another module appears as one of its {@link
 * BuildModule#outputs}.
 *
 * @param runtime what it has when it runs, such as a driver that implements a library's interface
 * @param compileFailure why the build tool could not resolve the first; empty if it could
 * @param runtimeFailure likewise for the second
 */
public record ModuleDependencies(
    List<Path> compile, List<Path> runtime, String compileFailure, String runtimeFailure) {}
