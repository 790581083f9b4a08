package dev.stubsmith.core.drift;

import dev.stubsmith.core.report.FailOn;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/**
 * The options of one {@link CheckJob}.
 *
 * @param waivers a file that must exist; empty for {@code waivers.txt} among the stubs, if any
 * @param update whether to rewrite the affected entries first, and report what is left
 * @param base the folder that the report's paths start from
 * @param updateCommand how the user would ask for an update with a given threshold
 */
public record CheckRequest(
    FailOn failOn,
    Optional<Path> waivers,
    boolean update,
    Path base,
    Function<FailOn, String> updateCommand) {}
