package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.OnReturn;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ResultValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.linear.index.RelationParser;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The translation between bounds and {@code @RequiresBounds}, {@code @EnsuresBounds} and
 * {@code @InvariantBounds}. They state any inequality, and CF's type rules do not see them.
 */
public final class TrustedBoundAnnotations {
  private static final String VALUE = "value";
  private static final String ELEMENTS = "elements";
  private static final Map<ReturnCondition, String> CONDITIONS =
      Map.of(
          ReturnCondition.ALWAYS,
          VALUE,
          ReturnCondition.IF_TRUE,
          "ifTrue",
          ReturnCondition.IF_FALSE,
          "ifFalse");

  private TrustedBoundAnnotations() {}

  /** The annotation that would state a bound on this slot. */
  public static KnownAnnotation typeFor(BoundTarget slot) {
    return slot instanceof FieldValue
        ? KnownAnnotation.INVARIANT_BOUNDS
        : slot instanceof ParameterValue
            ? KnownAnnotation.REQUIRES_BOUNDS
            : KnownAnnotation.ENSURES_BOUNDS;
  }

  public static boolean isOne(Annotation annotation) {
    return KnownAnnotation.of(annotation).isTrusted()
        && AnnotationTopic.of(annotation) == AnnotationTopic.BOUNDS;
  }

  /** One claim for each member and annotation type, with the bounds that it states. */
  public static Map<Claim, List<Bound>> write(Collection<Bound> bounds) {
    Map<Claim, List<Bound>> byPlace = new LinkedHashMap<>();
    for (Bound bound : bounds) {
      BoundTarget slot = bound.slot();
      Claim place =
          new Claim(
              slot.member(),
              slot instanceof FieldValue ? Target.FIELD : Target.METHOD,
              Annotation.of(typeFor(slot).type()));
      byPlace.computeIfAbsent(place, unused -> new ArrayList<>()).add(bound);
    }
    Map<Claim, List<Bound>> claims = new LinkedHashMap<>();
    byPlace.forEach(
        (place, stated) -> {
          Map<String, Set<String>> texts = new TreeMap<>(Comparator.reverseOrder());
          for (Bound bound : BoundAnnotations.strongest(stated)) {
            texts.computeIfAbsent(elementFor(bound), unused -> new TreeSet<>()).add(text(bound));
          }
          Map<String, Value> values = new LinkedHashMap<>();
          texts.forEach((element, list) -> values.put(element, Value.texts(list)));
          claims.put(
              new Claim(
                  place.member(),
                  place.target(),
                  new Annotation(place.annotation().type(), values)),
              stated);
        });
    return claims;
  }

  private static String elementFor(Bound bound) {
    if (bound.slot() instanceof OnReturn exit) {
      return Objects.requireNonNull(CONDITIONS.get(exit.when()));
    }
    return bound.isAboutElements() ? ELEMENTS : VALUE;
  }

  /** A method names a static field with its class, since a parameter or the result may hide it. */
  private static String text(Bound bound) {
    if (!(bound.slot() instanceof BoundTarget.OfMethod slot)) {
      return bound.toString();
    }
    Relation qualified =
        bound
            .relation()
            .rename(
                written -> {
                  Operand operand =
                      written.isSubject() && slot instanceof OnReturn exit ? exit.value() : written;
                  boolean isStatic =
                      !operand.isSubject()
                          && operand.parameter() == 0
                          && !operand.path().contains(".");
                  return Relation.of(
                      isStatic
                          ? new Operand(
                              slot.owner().canonicalName() + "." + operand.path(), operand.length())
                          : operand);
                });
    return Objects.requireNonNull(qualified).describe(slot.subject());
  }

  /** Reads one of the three annotations on a {@link MethodInfo} or {@link FieldInfo}. */
  static ParsedIndexAnnotation read(Claim claim, Object declaration, OperandResolver names) {
    List<Bound> bounds = new ArrayList<>();
    boolean complete = true;
    for (String element : claim.annotation().values().keySet()) {
      for (String text : claim.annotation().literals(element)) {
        List<Relation> relations = RelationParser.parse(text, subjects(declaration, element));
        complete &= relations != null;
        for (Relation relation : relations == null ? List.<Relation>of() : relations) {
          Bound bound =
              declaration instanceof MethodInfo method
                  ? onMethod(
                      method,
                      KnownAnnotation.REQUIRES_BOUNDS.matches(claim.annotation()),
                      element,
                      relation,
                      names)
                  : onField((FieldInfo) declaration, element, relation, names);
          complete &= bound != null && bounds.add(bound);
        }
      }
    }
    return new ParsedIndexAnnotation(claim, Set.of(), bounds, complete);
  }

  private static Set<String> subjects(Object declaration, String element) {
    if (declaration instanceof FieldInfo field) {
      return element.equals(ELEMENTS)
          ? Set.of(RelationParser.ELEMENT)
          : Set.of(field.name(), "this." + field.name());
    }
    return Set.of(RelationParser.RESULT);
  }

  private static @Nullable Bound onField(
      FieldInfo field, String element, Relation written, OperandResolver names) {
    BoundTarget slot = new FieldValue(field);
    if (element.equals(ELEMENTS)) {
      Bound bound = new Bound(slot, written);
      return bound.isAboutElements() && written.terms().keySet().equals(Set.of(Operand.SUBJECT))
          ? bound
          : null;
    }
    Relation relation = ParsedIndexAnnotation.resolve(slot, written, names);
    return relation != null && hasSubject(relation) ? new Bound(slot, relation) : null;
  }

  /** A bound needs a subject: the result if it is mentioned, or else the last parameter. */
  private static @Nullable Bound onMethod(
      MethodInfo method, boolean onEntry, String element, Relation written, OperandResolver names) {
    Relation relation = ParsedIndexAnnotation.resolve(new ResultValue(method), written, names);
    if (relation == null || relation.terms().isEmpty()) {
      return null;
    }
    if (hasSubject(relation)) {
      return !onEntry && element.equals(VALUE)
          ? new Bound(new ResultValue(method), relation)
          : null;
    }
    Operand subject =
        Collections.max(relation.terms().keySet(), Comparator.comparingInt(Operand::parameter));
    Operand renamed = new Operand("", onEntry && subject.length());
    Relation about =
        relation
            .plus(subject, -relation.coefficientOf(subject))
            .plus(renamed, relation.coefficientOf(subject));
    if (onEntry) {
      return subject.parameter() > 0
          ? new Bound(new ParameterValue(method, subject.parameter()), about)
          : null;
    }
    return Stream.of(ReturnCondition.values())
        .filter(when -> element.equals(CONDITIONS.get(when)))
        .filter(when -> when == ReturnCondition.ALWAYS || method.descriptor().endsWith(")Z"))
        .map(when -> new Bound(new OnReturn(method, when, subject), about))
        .findFirst()
        .orElse(null);
  }

  private static boolean hasSubject(Relation relation) {
    return relation.terms().keySet().stream().anyMatch(Operand::isSubject);
  }
}
