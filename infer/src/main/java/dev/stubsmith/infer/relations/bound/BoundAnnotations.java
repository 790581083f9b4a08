package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.objectweb.asm.tree.LocalVariableNode;

/**
 * Converts the inferred bounds of one target to the most idiomatic annotations, such as
 * {@code @IndexFor} for a lower and an upper bound together.
 */
public final class BoundAnnotations {
  private final BoundTarget slot;
  private final Map<IndexHierarchy, List<Bound>> bounds = new EnumMap<>(IndexHierarchy.class);
  private final Map<Claim, List<Bound>> claims = new LinkedHashMap<>();

  private BoundAnnotations(BoundTarget slot) {
    this.slot = slot;
  }

  /** Each claim, with all the given bounds that it states. */
  public static Map<Claim, List<Bound>> of(BoundTarget slot, Collection<Bound> bounds) {
    BoundAnnotations writer = new BoundAnnotations(slot);
    for (Bound bound : bounds) {
      writer.bounds.computeIfAbsent(bound.hierarchy(), hierarchy -> new ArrayList<>()).add(bound);
    }
    writer.spellIndex();
    writer.spellLessThan();
    writer.spellLength();
    writer.spellSameLength();
    return writer.claims;
  }

  /** The bounds that no other one implies, in a fixed order. */
  public static List<Bound> strongest(List<Bound> bounds) {
    return bounds.stream()
        .filter(
            bound ->
                bounds.stream().noneMatch(other -> !other.equals(bound) && other.implies(bound)))
        .sorted(Comparator.comparing(Bound::toString))
        .toList();
  }

  private List<Relation> relations(IndexHierarchy hierarchy) {
    return strongest(bounds.getOrDefault(hierarchy, List.of())).stream()
        .map(Bound::relation)
        .toList();
  }

  private void spellIndex() {
    List<String> sequences = new ArrayList<>();
    List<String> offsets = new ArrayList<>();
    for (Relation relation : relations(IndexHierarchy.UPPER_BOUND)) {
      sequences.add(operands(relation, 1));
      offsets.add(sum(operands(relation, -1), -relation.constant() - 1));
    }
    String offset = Set.copyOf(offsets).size() == 1 ? offsets.get(0) : "";
    if (slot instanceof BoundTarget.OnReturn exit) {
      Annotation ensures = ensures(exit).with("targetValue", Value.texts(sequences));
      add(
          offset.equals("0") ? ensures : ensures.with("offset", Value.texts(offsets)),
          IndexHierarchy.UPPER_BOUND);
      return;
    }
    List<Relation> lower = relations(IndexHierarchy.LOWER_BOUND);
    String sign = lower.isEmpty() ? "" : sign(-lower.get(0).constant());
    String both =
        switch (sign + " " + offset) {
          case "NonNegative 0" -> "IndexFor";
          case "NonNegative -1" -> "IndexOrHigh";
          case "GTENegativeOne 0" -> "IndexOrLow";
          default -> "";
        };
    if (!both.isEmpty()) {
      add(
          Annotation.of(IndexQualifier.INDEX + both, sequences),
          IndexHierarchy.LOWER_BOUND,
          IndexHierarchy.UPPER_BOUND);
      return;
    }
    if (!sign.isEmpty()) {
      add(Annotation.of(IndexQualifier.INDEX + sign), IndexHierarchy.LOWER_BOUND);
    }
    if (!sequences.isEmpty()) {
      Annotation below =
          Annotation.of(
              IndexQualifier.INDEX + (offset.equals("-1") ? "LTEqLengthOf" : "LTLengthOf"),
              sequences);
      boolean plain = offset.equals("0") || offset.equals("-1");
      add(plain ? below : below.with("offset", Value.texts(offsets)), IndexHierarchy.UPPER_BOUND);
    }
  }

  private static String sign(long least) {
    return least > 0 ? "Positive" : least == 0 ? "NonNegative" : "GTENegativeOne";
  }

  private Annotation ensures(BoundTarget.OnReturn exit) {
    List<String> value = List.of(expression(exit.value()));
    return exit.when() == ReturnCondition.ALWAYS
        ? Annotation.of(ParsedIndexAnnotation.ENSURES, value)
        : Annotation.of(ParsedIndexAnnotation.ENSURES_IF)
            .with("expression", Value.texts(value))
            .with("result", new Value.BooleanValue(exit.when() == ReturnCondition.IF_TRUE));
  }

  private void spellLessThan() {
    List<String> limits = new ArrayList<>();
    for (Relation relation : relations(IndexHierarchy.LESS_THAN)) {
      limits.add(sum(operands(relation, 1), relation.constant() + 1));
    }
    if (!limits.isEmpty()) {
      add(Annotation.of(IndexQualifier.INDEX + "LessThan", limits), IndexHierarchy.LESS_THAN);
    }
  }

  /** A length is bounded from above only where it is known exactly. */
  private void spellLength() {
    List<Relation> relations = relations(IndexHierarchy.VALUE);
    for (Relation relation : relations) {
      if (relation.coefficientOf(Operand.SUBJECT_LENGTH) > 0) {
        String type = IndexQualifier.VALUE + (relations.size() > 1 ? "ArrayLen" : "MinLen");
        Value length = new Value.IntegerValue(-relation.constant());
        add(
            Annotation.of(type)
                .with(
                    "value", relations.size() > 1 ? new Value.ArrayValue(List.of(length)) : length),
            IndexHierarchy.VALUE);
      }
    }
  }

  private void spellSameLength() {
    List<String> sequences = new ArrayList<>();
    for (Relation relation : relations(IndexHierarchy.SAME_LENGTH)) {
      if (relation.coefficientOf(Operand.SUBJECT_LENGTH) > 0) {
        sequences.add(operands(relation, -1));
      }
    }
    if (!sequences.isEmpty()) {
      add(Annotation.of(IndexQualifier.INDEX + "SameLen", sequences), IndexHierarchy.SAME_LENGTH);
    }
  }

  private void add(Annotation annotation, IndexHierarchy... hierarchies) {
    List<Bound> stated = new ArrayList<>();
    for (IndexHierarchy hierarchy : hierarchies) {
      stated.addAll(bounds.getOrDefault(hierarchy, List.of()));
    }
    claims.put(new Claim(slot.member(), slot.target(), annotation), stated);
  }

  /** The sum of the operands, other than the subject, whose coefficient has this sign. */
  private String operands(Relation relation, int sign) {
    StringJoiner sum = new StringJoiner(" + ");
    relation
        .terms()
        .forEach(
            (operand, coefficient) -> {
              if (!operand.isSubject() && coefficient * sign > 0) {
                sum.add(expression(operand));
              }
            });
    return sum.toString();
  }

  private static String sum(String operands, long constant) {
    if (operands.isEmpty()) {
      return Long.toString(constant);
    }
    return constant == 0
        ? operands
        : operands + (constant > 0 ? " + " : " - ") + Math.abs(constant);
  }

  /** A field goes by its bare name, unless a parameter may hide it. */
  private String expression(Operand operand) {
    String path = operand.path();
    String field = path.startsWith("this.") ? path.substring("this.".length()) : path;
    if (operand.parameter() > 0
        || !(slot instanceof BoundTarget.OfMethod of && mayHide(of.method(), field))) {
      return field;
    }
    return path.equals(field) ? slot.owner().canonicalName() + "." + field : path;
  }

  private static boolean mayHide(MethodInfo method, String field) {
    List<LocalVariableNode> locals = method.node().localVariables;
    if (locals == null || locals.isEmpty()) {
      return !method.descriptor().startsWith("()");
    }
    return locals.stream().anyMatch(local -> local.name.equals(field));
  }
}
