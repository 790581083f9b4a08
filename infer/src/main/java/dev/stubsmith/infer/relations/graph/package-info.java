/**
 * A method's bytecode, reduced to what it does with integers and lengths and what it must prove.
 */
@NullMarked
package dev.stubsmith.infer.relations.graph;

import org.jspecify.annotations.NullMarked;
