package dev.stubsmith.infer.relations.exposure;

import java.util.BitSet;

/**
 * An over-approximation of how CF's type rules arrive at the qualifiers of one value. The sets are
 * 64-bit Bloom filters. The order is inclusion, part by part.
 *
 * @param mentions the names that its qualifiers may mention, as {@code @LTLengthOf("a")} does
 * @param stale those of them that have been assigned since, which CF does not notice
 * @param premises the inferred annotations that the qualifiers may rest on
 * @param falseLow whether its lower bound may be false
 * @param falseHigh whether its upper bound may be false
 * @param refiners the tests and assignments that may have refined its declared type; read only
 */
record QualifierTaint(
    long mentions,
    long stale,
    long premises,
    boolean falseLow,
    boolean falseHigh,
    BitSet refiners) {
  static final QualifierTaint NONE = new QualifierTaint(0, 0, 0, false, false, new BitSet());

  /** The join; this very object if the other adds nothing, so that identity shows a change. */
  QualifierTaint join(QualifierTaint other) {
    if (includes(other)) {
      return this;
    } else if (other.includes(this)) {
      return other;
    }
    return joinAll(new QualifierTaint[] {this, other});
  }

  /** The join of many, without a set for each step. */
  static QualifierTaint joinAll(QualifierTaint[] taints) {
    long mentions = 0;
    long stale = 0;
    long premises = 0;
    boolean falseLow = false;
    boolean falseHigh = false;
    BitSet refiners = new BitSet();
    for (QualifierTaint taint : taints) {
      mentions |= taint.mentions;
      stale |= taint.stale;
      premises |= taint.premises;
      falseLow |= taint.falseLow;
      falseHigh |= taint.falseHigh;
      refiners.or(taint.refiners);
    }
    return new QualifierTaint(mentions, stale, premises, falseLow, falseHigh, refiners);
  }

  private boolean includes(QualifierTaint other) {
    if ((other.mentions & ~mentions) != 0
        || (other.stale & ~stale) != 0
        || (other.premises & ~premises) != 0
        || (other.falseLow && !falseLow)
        || (other.falseHigh && !falseHigh)) {
      return false;
    }
    for (int step = other.refiners.nextSetBit(0);
        step >= 0;
        step = other.refiners.nextSetBit(step + 1)) {
      if (!refiners.get(step)) {
        return false;
      }
    }
    return true;
  }

  QualifierTaint withPremises(long more) {
    return (more & ~premises) == 0
        ? this
        : new QualifierTaint(mentions, stale, premises | more, falseLow, falseHigh, refiners);
  }

  QualifierTaint withFalse(boolean low, boolean high) {
    return new QualifierTaint(
        mentions, stale, premises, falseLow || low, falseHigh || high, refiners);
  }

  /** With one step as all that has refined it. */
  QualifierTaint refinedBy(int step) {
    BitSet only = new BitSet();
    only.set(step);
    return new QualifierTaint(mentions, stale, premises, falseLow, falseHigh, only);
  }

  boolean isRefined() {
    return !refiners.isEmpty();
  }

  /** After an assignment to the variables with these names. */
  QualifierTaint afterChanging(long names) {
    return (mentions & names & ~stale) == 0
        ? this
        : new QualifierTaint(
            mentions, stale | (mentions & names), premises, falseLow, falseHigh, refiners);
  }

  /** After the refinements that mention these names have been dropped. */
  QualifierTaint without(long names) {
    return ((mentions | stale) & names) == 0
        ? this
        : new QualifierTaint(
            mentions & ~names, stale & ~names, premises, falseLow, falseHigh, refiners);
  }

  boolean isFalse() {
    return falseLow || falseHigh;
  }
}
