package dev.stubsmith.infer.relations.graph;

/**
 * The key of a variable that holds a value made by an instruction. Each run of the instruction
 * overwrites it.
 *
 * @param index of the instruction; -1 for an argument as it was passed
 * @param position 0 for the instruction's result
 */
public record Temporary(int index, int position) {}
