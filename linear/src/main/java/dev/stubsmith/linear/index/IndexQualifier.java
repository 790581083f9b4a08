package dev.stubsmith.linear.index;

import dev.stubsmith.linear.Interval;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An Index Checker qualifier, as linear inequalities about the annotated value (the subject).
 *
 * @param hierarchies those in which it excludes any other qualifier
 * @param relations all follow from the annotation
 * @param complete whether the annotation follows from them in turn
 */
public record IndexQualifier(
    Set<IndexHierarchy> hierarchies, List<Relation> relations, boolean complete) {
  public static final String INDEX = "org.checkerframework.checker.index.qual.";
  public static final String VALUE = "org.checkerframework.common.value.qual.";

  private static final Relation SUBJECT = Relation.of(Operand.SUBJECT);
  private static final Relation LENGTH = Relation.of(Operand.SUBJECT_LENGTH);

  /**
   * Reads a type annotation; null if it is none of the Index Checker's.
   *
   * @param type its canonical name
   * @param elements the values given for an element, as text
   */
  public static @Nullable IndexQualifier of(String type, Function<String, List<String>> elements) {
    if (type.startsWith(INDEX)) {
      return ofIndex(type.substring(INDEX.length()), elements);
    }
    return type.startsWith(VALUE) ? ofValue(type.substring(VALUE.length()), elements) : null;
  }

  /** {@code @LTLengthOf}, which postconditions spell with other element names. */
  public static IndexQualifier lessThanLengths(List<String> sequences, List<String> offsets) {
    boolean matched = offsets.isEmpty() || offsets.size() == sequences.size();
    List<@Nullable Relation> relations = new ArrayList<>();
    for (int i = 0; matched && i < sequences.size(); i++) {
      Relation length = SumParser.lengthOf(sequences.get(i));
      Relation offset = SumParser.parse(offsets.isEmpty() ? "" : offsets.get(i));
      relations.add(
          length == null || offset == null ? null : length.minus(offset).minus(SUBJECT).plus(-1));
    }
    IndexQualifier qualifier = known(IndexHierarchy.UPPER_BOUND, relations);
    return matched ? qualifier : qualifier.partial();
  }

  /** Substitutes an expression for the subject. */
  public IndexQualifier about(String expression) {
    Relation subject = expression.isBlank() ? null : SumParser.parse(expression);
    List<Relation> renamed = new ArrayList<>();
    for (Relation relation : relations) {
      Relation about =
          relation.rename(
              operand ->
                  !operand.isSubject()
                      ? Relation.of(operand)
                      : operand.length() ? SumParser.lengthOf(expression) : subject);
      if (about != null) {
        renamed.add(about);
      }
    }
    return new IndexQualifier(hierarchies, renamed, complete && renamed.size() == relations.size());
  }

  private static @Nullable IndexQualifier ofIndex(
      String name, Function<String, List<String>> elements) {
    List<String> value = elements.apply("value");
    return switch (name) {
      case "Positive" -> atLeast(1);
      case "NonNegative" -> atLeast(0);
      case "GTENegativeOne" -> atLeast(-1);
      case "LTLengthOf" -> lessThanLengths(value, elements.apply("offset"));
      case "LTEqLengthOf" -> belowLengths(value, -1);
      case "LTOMLengthOf" -> belowLengths(value, 1);
      case "IndexFor" -> atLeast(0).and(belowLengths(value, 0));
      case "IndexOrHigh" -> atLeast(0).and(belowLengths(value, -1));
      case "IndexOrLow" -> atLeast(-1).and(belowLengths(value, 0));
      case "LengthOf" -> atLeast(0).and(belowLengths(value, -1)).partial();
      case "SubstringIndexFor" -> atLeast(-1).partial();
      case "SearchIndexFor" -> belowLengths(value, 0).partial();
      case "LessThan" -> lessThan(value);
      case "SameLen" -> sameLength(value);
      case "LowerBoundUnknown" -> known(IndexHierarchy.LOWER_BOUND, List.of());
      case "UpperBoundUnknown" -> known(IndexHierarchy.UPPER_BOUND, List.of());
      case "LessThanUnknown" -> known(IndexHierarchy.LESS_THAN, List.of());
      case "SameLenUnknown" -> known(IndexHierarchy.SAME_LENGTH, List.of());
      case "PolyLowerBound", "LowerBoundBottom" -> opaque(IndexHierarchy.LOWER_BOUND);
      case "PolyUpperBound", "UpperBoundBottom", "UpperBoundLiteral" ->
          opaque(IndexHierarchy.UPPER_BOUND);
      case "PolyLength" -> opaque(IndexHierarchy.VALUE).and(opaque(IndexHierarchy.SAME_LENGTH));
      case "PolyIndex", "NegativeIndexFor" ->
          opaque(IndexHierarchy.LOWER_BOUND).and(opaque(IndexHierarchy.UPPER_BOUND));
      case "LessThanBottom" -> opaque(IndexHierarchy.LESS_THAN);
      case "PolySameLen", "SameLenBottom" -> opaque(IndexHierarchy.SAME_LENGTH);
      default -> null;
    };
  }

  private static @Nullable IndexQualifier ofValue(
      String name, Function<String, List<String>> elements) {
    return switch (name) {
      case "MinLen" -> between(LENGTH, elements.apply("value"), List.of());
      case "ArrayLenRange" -> between(LENGTH, elements.apply("from"), elements.apply("to"));
      case "ArrayLen" -> oneOf(LENGTH, elements.apply("value"));
      case "IntRange" -> between(SUBJECT, elements.apply("from"), elements.apply("to"));
      case "IntVal" -> oneOf(SUBJECT, elements.apply("value"));
      case "UnknownVal" -> known(IndexHierarchy.VALUE, List.of());
      case "PolyValue", "BottomVal", "StringVal", "MatchesRegex", "DoesNotMatchRegex" ->
          opaque(IndexHierarchy.VALUE);
      default -> null;
    };
  }

  private static IndexQualifier atLeast(long bound) {
    return known(IndexHierarchy.LOWER_BOUND, List.of(SUBJECT.plus(-bound)));
  }

  private static IndexQualifier belowLengths(List<String> sequences, int offset) {
    return lessThanLengths(
        sequences, Collections.nCopies(sequences.size(), Integer.toString(offset)));
  }

  private static IndexQualifier lessThan(List<String> expressions) {
    List<@Nullable Relation> relations = new ArrayList<>();
    for (String expression : expressions) {
      Relation bound = expression.isBlank() ? null : SumParser.parse(expression);
      relations.add(bound == null ? null : bound.minus(SUBJECT).plus(-1));
    }
    return known(IndexHierarchy.LESS_THAN, relations);
  }

  private static IndexQualifier sameLength(List<String> sequences) {
    List<@Nullable Relation> relations = new ArrayList<>();
    for (String sequence : sequences) {
      Relation length = SumParser.lengthOf(sequence);
      relations.add(length == null ? null : length.minus(LENGTH));
      relations.add(length == null ? null : LENGTH.minus(length));
    }
    return known(IndexHierarchy.SAME_LENGTH, relations);
  }

  private static IndexQualifier between(Relation value, List<String> from, List<String> to) {
    List<@Nullable Relation> relations = new ArrayList<>();
    for (String text : from) {
      Long low = number(text);
      if (low == null || low != Long.MIN_VALUE) {
        relations.add(low == null || !Interval.TRACKED.contains(low) ? null : value.plus(-low));
      }
    }
    long top = value.equals(LENGTH) ? Integer.MAX_VALUE : Long.MAX_VALUE;
    for (String text : to) {
      Long high = number(text);
      if (high == null || high != top) {
        relations.add(
            high == null || !Interval.TRACKED.contains(high)
                ? null
                : Relation.of(high).minus(value));
      }
    }
    return known(IndexHierarchy.VALUE, relations);
  }

  private static IndexQualifier oneOf(Relation value, List<String> texts) {
    TreeSet<Long> numbers = new TreeSet<>();
    for (String text : texts) {
      Long number = number(text);
      if (number == null) {
        return opaque(IndexHierarchy.VALUE);
      }
      numbers.add(number);
    }
    if (numbers.isEmpty()) {
      return opaque(IndexHierarchy.VALUE);
    }
    IndexQualifier span =
        between(value, List.of(numbers.first().toString()), List.of(numbers.last().toString()));
    return numbers.last() - numbers.first() == numbers.size() - 1 ? span : span.partial();
  }

  private static @Nullable Long number(String text) {
    try {
      return Long.valueOf(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** A null relation stands for a part that could not be read. */
  private static IndexQualifier known(
      IndexHierarchy hierarchy, List<? extends @Nullable Relation> parts) {
    List<Relation> relations = new ArrayList<>();
    for (Relation part : parts) {
      if (part != null) {
        relations.add(part);
      }
    }
    return new IndexQualifier(EnumSet.of(hierarchy), relations, relations.size() == parts.size());
  }

  private static IndexQualifier opaque(IndexHierarchy hierarchy) {
    return known(hierarchy, List.of()).partial();
  }

  private IndexQualifier partial() {
    return new IndexQualifier(hierarchies, relations, false);
  }

  /** The conjunction of two qualifiers. */
  public IndexQualifier and(IndexQualifier other) {
    Set<IndexHierarchy> both = EnumSet.noneOf(IndexHierarchy.class);
    both.addAll(hierarchies);
    both.addAll(other.hierarchies);
    List<Relation> all = new ArrayList<>(relations);
    all.addAll(other.relations);
    return new IndexQualifier(both, all, complete && other.complete);
  }
}
