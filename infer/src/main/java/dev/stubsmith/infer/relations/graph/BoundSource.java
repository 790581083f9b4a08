package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.linear.LinearExpression;

/**
 * Where a value enters a method from a slot of the inputs, so that an annotation on that slot would
 * tell the method something. For what a call leaves behind, the slot is the callee's result and
 * {@code isExit} is set.
 *
 * @param index of the instruction; -1 for a parameter
 */
public record BoundSource(
    int index, BoundTarget slot, LinearExpression value, ParameterBindings scope, boolean isExit) {}
