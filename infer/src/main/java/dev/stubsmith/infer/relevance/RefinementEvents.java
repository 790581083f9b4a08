package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.program.FieldInfo;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * The instructions at which one method makes, replaces and uses a checker's refinement of one heap
 * expression. An expression goes by its last name alone, which merges some and so errs towards
 * relevance. Only {@link RefinementScanner} changes it.
 */
final class RefinementEvents {
  final String name;
  final BitSet made = new BitSet();
  final BitSet replaced = new BitSet();
  final BitSet used = new BitSet();

  /** The fields that it may be; none for a call or an element. */
  final Set<FieldInfo> fields = new HashSet<>();

  boolean holdsOnEntry;

  /** Whether it is only ever a field of {@code this} or a static one, and so one expression. */
  boolean isUnique = true;

  RefinementEvents(String name) {
    this.name = name;
  }
}
