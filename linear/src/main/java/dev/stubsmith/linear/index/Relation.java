package dev.stubsmith.linear.index;

import dev.stubsmith.linear.LinearExpression;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An affine expression over {@link Operand}s: the symbolic counterpart of {@link LinearExpression},
 * independent of any method's variables. Used as an inequality, it means {@code sum >= 0}.
 */
public final class Relation {
  private final SortedMap<Operand, Long> terms;
  private final long constant;

  /** Kept, since relations are part of the keys of a search's tables. */
  private final int termsHash;

  private Relation(SortedMap<Operand, Long> terms, long constant, int termsHash) {
    this.terms = terms;
    this.constant = constant;
    this.termsHash = termsHash;
  }

  public SortedMap<Operand, Long> terms() {
    return terms;
  }

  public long constant() {
    return constant;
  }

  public static Relation of(long constant) {
    return new Relation(Collections.emptySortedMap(), constant, 0);
  }

  public static Relation of(Operand operand) {
    return of(0).plus(operand, 1);
  }

  public Relation plus(long amount) {
    return new Relation(terms, constant + amount, termsHash);
  }

  public Relation plus(Operand operand, long coefficient) {
    SortedMap<Operand, Long> sum = new TreeMap<>(terms);
    if (sum.merge(operand, coefficient, Long::sum) == 0) {
      sum.remove(operand);
    }
    return new Relation(
        Collections.unmodifiableSortedMap(sum),
        constant,
        termsHash + (int) coefficient * operand.hashCode());
  }

  public Relation minus(Relation other) {
    Relation difference = plus(-other.constant);
    for (Map.Entry<Operand, Long> term : other.terms.entrySet()) {
      difference = difference.plus(term.getKey(), -term.getValue());
    }
    return difference;
  }

  public long coefficientOf(Operand operand) {
    return terms.getOrDefault(operand, 0L);
  }

  /** Syntactic implication: the same terms, and a constant that is at least as strict. */
  public boolean implies(Relation other) {
    return constant <= other.constant && termsHash == other.termsHash && terms.equals(other.terms);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Relation that && constant == that.constant && implies(that));
  }

  @Override
  public int hashCode() {
    return 31 * termsHash + (int) constant;
  }

  @Override
  public String toString() {
    return describe("_");
  }

  /** Substitutes an expression for each operand; null if one has none. */
  public @Nullable LinearExpression bind(Function<Operand, @Nullable LinearExpression> values) {
    LinearExpression sum = LinearExpression.constant(constant);
    for (Map.Entry<Operand, Long> term : terms.entrySet()) {
      LinearExpression value = values.apply(term.getKey());
      if (value == null) {
        return null;
      }
      sum = sum.plus(value.times(term.getValue()));
    }
    return sum;
  }

  /** Substitutes a relation for each operand; null if one has none. */
  public @Nullable Relation rename(Function<Operand, @Nullable Relation> names) {
    Relation sum = of(constant);
    for (Map.Entry<Operand, Long> term : terms.entrySet()) {
      Relation name = names.apply(term.getKey());
      if (name == null) {
        return null;
      }
      sum = sum.plus(name.constant * term.getValue());
      for (Map.Entry<Operand, Long> part : name.terms.entrySet()) {
        sum = sum.plus(part.getKey(), part.getValue() * term.getValue());
      }
    }
    return sum;
  }

  /** The statement as people write it, such as {@code #2 + 3 < #1.length}. */
  public String describe(String subject) {
    boolean strict = constant < 0 && terms.size() > 1;
    long slack = strict ? constant + 1 : constant;
    return side(-1, subject, Math.max(-slack, 0))
        + (strict ? " < " : " <= ")
        + side(1, subject, Math.max(slack, 0));
  }

  private String side(int sign, String subject, long number) {
    StringJoiner side = new StringJoiner(" + ").setEmptyValue("0");
    terms.forEach(
        (operand, coefficient) -> {
          long factor = coefficient * sign;
          if (factor > 0) {
            side.add(
                (factor > 1 ? factor + " * " : "")
                    + (operand.isSubject() ? subject : "")
                    + operand);
          }
        });
    return (number == 0 ? side : side.add(Long.toString(number))).toString();
  }
}
