package dev.stubsmith.linear.index;

import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.LocationNumbering;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;

/**
 * A private field of a JDK class, which a {@link KnownMethod} mentions because its getters return
 * it. Any call that may run unknown code may change it.
 *
 * @param operand how the model names it
 */
public record GhostField(Operand operand) {
  /** The field's value, or its length, on the object at a place. */
  public LinearExpression on(StorageLocation object, LocationNumbering places) {
    return LinearExpression.of(
        places
            .field(object, this)
            .variable(operand.length() ? VariableSort.LENGTH : VariableSort.INT));
  }
}
