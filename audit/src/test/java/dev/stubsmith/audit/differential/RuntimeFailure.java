package dev.stubsmith.audit.differential;

import java.util.List;

/**
 * Something that went wrong in a run, of a kind that the checker should warn of.
 *
 * @param lines the program's lines on the stack, innermost first; empty if it has no one place
 */
public record RuntimeFailure(String description, List<Integer> lines) {}
