package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.relations.bound.Slot;
import dev.stubsmith.linear.Linear;

/**
 * Where a value enters a method from a slot of the inputs, so that an annotation on that slot would
 * tell the method something. For what a call leaves behind, the slot is the callee's result and
 * {@code isExit} is set.
 *
 * @param index of the instruction; -1 for a parameter
 */
public record Inlet(int index, Slot slot, Linear value, Scope scope, boolean isExit) {}
