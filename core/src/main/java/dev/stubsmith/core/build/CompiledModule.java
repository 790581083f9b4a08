package dev.stubsmith.core.build;

import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/**
 * A {@link BuildModule} with its sources read and its classes at hand.
 *
 * @param written the sources that people write
 * @param classes its class folders, which may last only as long as the scratch folder
 * @param options how to compile it; the class path has the classes of the modules that it uses
 * @param uses the ids of those modules
 */
public record CompiledModule(
    BuildModule module,
    SourceSet written,
    SourceSet generated,
    List<Path> classes,
    SourceOptions options,
    Set<String> uses) {}
