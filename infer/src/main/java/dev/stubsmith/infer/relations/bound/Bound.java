package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.linear.index.RelationParser;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A linear inequality about a parameter, result or field (its slot): the unit that the search
 * assumes, proves or drops. Operands are in {@link OperandResolver}'s canonical form.
 */
public record Bound(BoundTarget slot, Relation relation) implements Premise {
  /** The hierarchy of the qualifier that would state it. */
  public IndexHierarchy hierarchy() {
    if (isAboutLength()) {
      return isRelational() ? IndexHierarchy.SAME_LENGTH : IndexHierarchy.VALUE;
    }
    if (!isRelational()) {
      return relation.coefficientOf(Operand.SUBJECT) > 0
          ? IndexHierarchy.LOWER_BOUND
          : IndexHierarchy.VALUE;
    }
    for (Map.Entry<Operand, Long> term : relation.terms().entrySet()) {
      if (term.getKey().length() && term.getValue() > 0) {
        return IndexHierarchy.UPPER_BOUND;
      }
    }
    return IndexHierarchy.LESS_THAN;
  }

  public boolean isAboutLength() {
    return relation.terms().containsKey(Operand.SUBJECT_LENGTH);
  }

  /** Whether it bounds the elements of an array field, which is what its subject's value means. */
  public boolean isAboutElements() {
    return slot instanceof BoundTarget.FieldValue field
        && field.field().node().desc.startsWith("[")
        && !isAboutLength();
  }

  /** The opposite inequality, with which this one makes an equality. */
  public Bound converse() {
    return new Bound(slot, Relation.of(0).minus(relation));
  }

  /** Whether a qualifier can state it only together with its {@link #converse}. */
  public boolean needsConverse() {
    return isAboutLength()
        && (isRelational() || relation.coefficientOf(Operand.SUBJECT_LENGTH) < 0);
  }

  /** Whether it mentions anything but its slot. */
  public boolean isRelational() {
    return relation.terms().size() > 1;
  }

  /** For a field: whether it is true of the zero or null there before the first assignment. */
  public boolean holdsByDefault() {
    if (isAboutLength()) {
      return !isRelational();
    }
    for (Map.Entry<Operand, Long> term : relation.terms().entrySet()) {
      if (!term.getKey().isSubject() && !(term.getKey().length() && term.getValue() > 0)) {
        return false;
      }
    }
    return relation.constant() >= 0;
  }

  /** Whether it has one of the shapes that {@link BoundAnnotations} writes. */
  public boolean isSpellable() {
    if (isAboutElements()
        || (slot instanceof BoundTarget.OnReturn exit
            && (exit.value().length() || hierarchy() != IndexHierarchy.UPPER_BOUND))) {
      return false;
    }
    if (isAboutLength()) {
      return isRelational()
          ? relation.constant() == 0
              && relation.terms().size() == 2
              && relation.terms().keySet().stream().allMatch(Operand::length)
              && Set.copyOf(relation.terms().values()).equals(Set.of(-1L, 1L))
          : !needsConverse() || slot instanceof BoundTarget.FieldValue;
    }
    int above = 0;
    int below = 0;
    for (Map.Entry<Operand, Long> term : relation.terms().entrySet()) {
      if (Math.abs(term.getValue()) != 1 || (term.getKey().length() && term.getValue() < 0)) {
        return false;
      }
      above += term.getValue() > 0 ? 1 : 0;
      below += term.getValue() < 0 ? 1 : 0;
    }
    return above == 1
        && switch (hierarchy()) {
          case LOWER_BOUND -> Math.abs(relation.constant()) <= 1;
          case UPPER_BOUND -> relation.coefficientOf(Operand.SUBJECT) < 0;
          case LESS_THAN -> relation.coefficientOf(Operand.SUBJECT) < 0 && below == 1;
          case VALUE, SAME_LENGTH -> false;
        };
  }

  public boolean implies(Bound other) {
    return slot.equals(other.slot) && relation.implies(other.relation);
  }

  public Bound at(BoundTarget other) {
    return new Bound(other, relation);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Bound that
            && relation.equals(that.relation)
            && slot.equals(that.slot));
  }

  @Override
  public int hashCode() {
    return 31 * slot.hashCode() + relation.hashCode();
  }

  @Override
  public String toString() {
    return relation.describe(isAboutElements() ? RelationParser.ELEMENT : slot.subject());
  }
}
