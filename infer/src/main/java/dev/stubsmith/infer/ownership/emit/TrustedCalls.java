package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.MethodGoal.ClearsField;
import dev.stubsmith.infer.ownership.model.MethodGoal.HoldsInBody;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import java.util.Optional;

/** The translation between {@code @AlwaysCalls} and the goals that its entries stand for. */
public final class TrustedCalls {
  private static final String ON_RETURN = "onReturn";
  private static final String ON_THROW = "onThrow";
  private static final String ON_OVERWRITE = "onOverwrite";

  /** The annotation's elements. */
  public static final List<String> ELEMENTS = List.of(ON_RETURN, ON_THROW, ON_OVERWRITE);

  private TrustedCalls() {}

  /** The one annotation for all the goals of a method. */
  static Claim claim(List<HoldsInBody> goals) {
    Annotation annotation = Annotation.of(KnownAnnotation.ALWAYS_CALLS.type());
    for (String element : ELEMENTS) {
      List<String> entries =
          goals.stream()
              .filter(goal -> element(goal).equals(element))
              .map(TrustedCalls::entry)
              .sorted()
              .toList();
      annotation = entries.isEmpty() ? annotation : annotation.with(element, Value.texts(entries));
    }
    return new Claim(goals.get(0).member(), Target.METHOD, annotation);
  }

  static String element(HoldsInBody body) {
    return body.goal() instanceof CallsMethod calls
        ? (calls.onThrow() ? ON_THROW : ON_RETURN)
        : ON_OVERWRITE;
  }

  static String entry(HoldsInBody body) {
    if (body.goal() instanceof CallsMethod calls) {
      return new RequiredCall(calls.subject().expression(calls.method()), calls.name()).toString();
    }
    ClearsField clears = (ClearsField) body.goal();
    return new RequiredCall(clears.subject().expression(clears.method()), clears.name()).toString();
  }

  /** The goal of an entry; empty if it is malformed, or names nothing. */
  public static Optional<HoldsInBody> goal(
      MethodInfo method, String element, String entry, Hierarchy hierarchy) {
    return RequiredCall.parse(entry)
        .flatMap(
            call ->
                Optional.ofNullable(ResourceExpression.parse(call.expression(), method, hierarchy))
                    .filter(subject -> subject.field() != null || !element.equals(ON_OVERWRITE))
                    .map(
                        subject ->
                            element.equals(ON_OVERWRITE)
                                ? new ClearsField(method, subject, call.name())
                                : new CallsMethod(
                                    method, subject, call.name(), element.equals(ON_THROW)))
                    .map(HoldsInBody::new));
  }
}
