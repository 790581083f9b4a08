package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.nullness.flow.Postcondition;
import dev.stubsmith.infer.nullness.flow.Postcondition.ExitCondition;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes {@code @EnsuresNonNull}, {@code @EnsuresNonNullIf} and {@code @RequiresNonNull}.
 */
public record ContractAnnotations(AnalysisContext context) {
  /** The annotations on a method that a checker sees, its own and those that it may inherit. */
  public List<Annotation> seenOn(MethodInfo method) {
    List<Annotation> all = context.annotationsSeenOn(method);
    for (MethodInfo parent : context.hierarchy().overridden(method)) {
      all.addAll(context.annotationsSeenOn(parent));
    }
    return all;
  }

  /**
   * The postconditions that a method declares or inherits, as far as they name fields and
   * parameters.
   */
  public List<Postcondition> postconditions(MethodInfo method) {
    List<Postcondition> found = new ArrayList<>();
    for (Annotation annotation : seenOn(method)) {
      found.addAll(postconditions(annotation, method));
    }
    return found;
  }

  /** The postconditions that one annotation states. */
  public List<Postcondition> postconditions(Annotation annotation, MethodInfo method) {
    ExitCondition when = conditionOf(annotation);
    return when == null
        ? List.of()
        : expressions(annotation, method).stream()
            .map(expression -> new Postcondition(method, when, expression))
            .toList();
  }

  /** The expressions that a method declares it requires. */
  public List<FieldExpression> preconditions(MethodInfo method) {
    return context.annotationsSeenOn(method).stream()
        .filter(KnownAnnotation.REQUIRES_NON_NULL::matches)
        .flatMap(annotation -> expressions(annotation, method).stream())
        .toList();
  }

  /** The expressions of a contract that can be parsed. */
  public List<FieldExpression> expressions(Annotation contract, MethodInfo method) {
    return texts(contract).stream()
        .flatMap(
            text -> Stream.ofNullable(FieldExpression.parse(text, method, context.hierarchy())))
        .toList();
  }

  /** The expressions of a contract, as written. */
  public static List<String> texts(Annotation contract) {
    return contract.texts(
        KnownAnnotation.ENSURES_NON_NULL_IF.matches(contract) ? "expression" : "value");
  }

  /** When a postcondition annotation holds; null for any other annotation. */
  public static @Nullable ExitCondition conditionOf(Annotation annotation) {
    if (KnownAnnotation.ENSURES_NON_NULL_IF.matches(annotation)) {
      return ExitCondition.of(
          annotation.values().get("result") instanceof Value.BooleanValue result && result.truth());
    }
    return KnownAnnotation.ENSURES_NON_NULL.matches(annotation) ? ExitCondition.ALWAYS : null;
  }

  public static Claim ensures(
      MethodInfo method, ExitCondition when, Collection<FieldExpression> expressions) {
    List<String> texts = textsOf(method, expressions);
    Annotation annotation =
        when == ExitCondition.ALWAYS
            ? Annotation.of(KnownAnnotation.ENSURES_NON_NULL.type(), texts)
            : Annotation.of(KnownAnnotation.ENSURES_NON_NULL_IF.type())
                .with("expression", Value.texts(texts))
                .with("result", new Value.BooleanValue(when == ExitCondition.IF_TRUE));
    return new Claim(method.member(), Target.METHOD, annotation);
  }

  public static Claim requires(MethodInfo method, Collection<FieldExpression> expressions) {
    return new Claim(
        method.member(),
        Target.METHOD,
        Annotation.of(KnownAnnotation.REQUIRES_NON_NULL.type(), textsOf(method, expressions)));
  }

  private static List<String> textsOf(MethodInfo method, Collection<FieldExpression> expressions) {
    return expressions.stream().map(expression -> expression.text(method)).sorted().toList();
  }
}
