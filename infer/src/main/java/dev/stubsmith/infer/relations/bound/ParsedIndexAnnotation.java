package dev.stubsmith.infer.relations.bound;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ResultValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ReturnCondition;
import dev.stubsmith.linear.index.IndexHierarchy;
import dev.stubsmith.linear.index.IndexQualifier;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Target.TargetKind;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * An Index Checker annotation on a member, as a conjunction of {@link Bound}s.
 *
 * @param complete whether the bounds say all that the annotation does
 */
public record ParsedIndexAnnotation(
    Claim claim, Set<IndexHierarchy> hierarchies, List<Bound> bounds, boolean complete) {
  static final String ENSURES = IndexQualifier.INDEX + "EnsuresLTLengthOf";
  static final String ENSURES_IF = IndexQualifier.INDEX + "EnsuresLTLengthOfIf";

  /**
   * Null if the claim is no Index Checker annotation.
   *
   * @param declaration the claim's {@link MethodInfo} or {@link FieldInfo}
   */
  public static @Nullable ParsedIndexAnnotation of(
      Claim claim, Object declaration, OperandResolver names) {
    Annotation annotation = claim.annotation();
    if (TrustedBoundAnnotations.isOne(annotation)) {
      return TrustedBoundAnnotations.read(claim, declaration, names);
    }
    if (annotation.type().equals(ENSURES) || annotation.type().equals(ENSURES_IF)) {
      return declaration instanceof MethodInfo method ? ofExit(claim, method, names) : null;
    }
    IndexQualifier qualifier = IndexQualifier.of(annotation.type(), annotation::literals);
    if (qualifier == null) {
      return null;
    }
    BoundTarget slot = slot(claim.target(), declaration);
    if (slot == null || !claim.target().typePath().isEmpty()) {
      return new ParsedIndexAnnotation(claim, Set.of(), List.of(), false);
    }
    List<Bound> bounds = new ArrayList<>();
    boolean complete = add(slot, qualifier, names, bounds);
    return new ParsedIndexAnnotation(claim, qualifier.hierarchies(), bounds, complete);
  }

  /**
   * False for top, bottom and polymorphic qualifiers, constant strings, and the parts of a type.
   */
  public boolean promisesARelation() {
    Annotation annotation = claim.annotation();
    boolean unread =
        annotation.type().startsWith(IndexQualifier.INDEX)
            && !annotation.values().isEmpty()
            && !hierarchies.isEmpty();
    return !bounds.isEmpty() || unread || TrustedBoundAnnotations.isOne(annotation);
  }

  private static ParsedIndexAnnotation ofExit(
      Claim claim, MethodInfo method, OperandResolver names) {
    Annotation annotation = claim.annotation();
    boolean conditional = annotation.type().equals(ENSURES_IF);
    boolean result =
        annotation.values().get("result") instanceof Value.BooleanValue bool && bool.truth();
    ReturnCondition when = conditional ? ReturnCondition.of(result) : ReturnCondition.ALWAYS;
    IndexQualifier qualifier =
        IndexQualifier.lessThanLengths(annotation.texts("targetValue"), annotation.texts("offset"));
    List<Bound> bounds = new ArrayList<>();
    boolean complete = !conditional || method.returnType().equals(Type.BOOLEAN_TYPE);
    for (String text :
        complete ? annotation.texts(conditional ? "expression" : "value") : List.<String>of()) {
      Relation value = names.canonical(new ResultValue(method), new Operand(text.strip(), false));
      complete &=
          value != null
              && !value.terms().isEmpty()
              && add(
                  new BoundTarget.OnReturn(method, when, value.terms().firstKey()),
                  qualifier,
                  names,
                  bounds);
    }
    return new ParsedIndexAnnotation(claim, qualifier.hierarchies(), bounds, complete);
  }

  private static boolean add(
      BoundTarget slot, IndexQualifier qualifier, OperandResolver names, List<Bound> bounds) {
    boolean complete = qualifier.complete();
    for (Relation written : qualifier.relations()) {
      Relation relation = resolve(slot, written, names);
      if (relation == null) {
        complete = false;
      } else {
        bounds.add(new Bound(slot, relation));
      }
    }
    return complete;
  }

  /**
   * The relation with its operands in canonical form; null if one is unknown or of another type.
   */
  static @Nullable Relation resolve(BoundTarget slot, Relation written, OperandResolver names) {
    return written.rename(
        operand ->
            !operand.isSubject()
                ? names.canonical(slot, operand)
                : fits(operand, slot) ? Relation.of(operand) : null);
  }

  private static boolean fits(Operand subject, BoundTarget slot) {
    Type type = Type.INT_TYPE;
    if (slot instanceof FieldValue field) {
      type = field.field().type();
    } else if (slot instanceof ResultValue result) {
      type = result.method().returnType();
    } else if (slot instanceof ParameterValue parameter) {
      MethodInfo method = parameter.method();
      type = method.argumentTypes().get(method.argumentOf(parameter.number()));
    }
    return subject.length() ? TrackedTypes.isSequence(type) : TrackedTypes.isIntegral(type);
  }

  private static @Nullable BoundTarget slot(Target target, Object declaration) {
    if (!(declaration instanceof MethodInfo method)) {
      return new FieldValue((FieldInfo) declaration);
    }
    if (target.kind() == TargetKind.PARAMETER) {
      boolean exists = method.argumentOf(target.parameter()) < method.argumentTypes().size();
      return exists ? new ParameterValue(method, target.parameter()) : null;
    }
    return target.kind() == TargetKind.RETURN ? new ResultValue(method) : null;
  }
}
