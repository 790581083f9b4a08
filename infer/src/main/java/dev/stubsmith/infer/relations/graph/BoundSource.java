package dev.stubsmith.infer.relations.graph;

import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.linear.LinearExpression;

/**
 * A point where a value enters a method from a parameter, field or call result that could be
 * annotated, and so a place where abduction may put a hypothesis. For a callee's postcondition, the
 * slot is the callee's result and {@code isExit} is set.
 *
 * @param index of the instruction; -1 for a parameter
 */
public record BoundSource(
    int index, BoundTarget slot, LinearExpression value, ParameterBindings scope, boolean isExit) {}
