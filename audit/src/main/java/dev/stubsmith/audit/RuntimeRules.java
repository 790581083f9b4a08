package dev.stubsmith.audit;

import dev.stubsmith.audit.RuntimeCheck.RuntimeRule;
import dev.stubsmith.audit.ownership.OwnershipRule;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** Translates each kind of annotation to the rule that a {@link RuntimeCheck} tests. */
final class RuntimeRules {
  private RuntimeRules() {}

  static Optional<RuntimeRule> of(AuditedFact fact) {
    return switch (fact.annotation()) {
      case "SideEffectFree", "Pure" -> writes(fact, List.of());
      case "WritesFields" -> writes(fact, fact.values("value"));
      case "ThrowsException", "TerminatesExecution" -> onReturn(call -> false);
      case "AssertMethod" -> onReturn(call -> assertionHolds(fact, call));
      case "EnsuresLTLengthOf" -> onReturn(call -> ensuredLengthsHold(fact, call));
      case "LessThan" ->
          onValue(
              fact, (n, call) -> fact.values("value").stream().allMatch(e -> n < call.number(e)));
      case "GTENegativeOne" -> onValue(fact, (n, call) -> n >= -1);
      case "NonNegative" -> onValue(fact, (n, call) -> n >= 0);
      case "Positive" -> onValue(fact, (n, call) -> n >= 1);
      case "LTLengthOf" -> onValue(fact, (n, call) -> isBelow(n, fact, "value", call));
      case "LTEqLengthOf" -> onValue(fact, (n, call) -> isBelow(n - 1, fact, "value", call));
      case "IndexFor" -> onValue(fact, (n, call) -> n >= 0 && isBelow(n, fact, "value", call));
      case "IndexOrHigh" ->
          onValue(fact, (n, call) -> n >= 0 && isBelow(n - 1, fact, "value", call));
      default ->
          Optional.of(
                  new OwnershipRule(fact.annotation(), fact.target(), fact.member(), fact.values()))
              .filter(OwnershipRule::isTestable)
              .map(RuntimeCheck.DisposalRule::new);
    };
  }

  private static Optional<RuntimeRule> writes(AuditedFact fact, List<String> entries) {
    return Optional.of(new RuntimeCheck.WriteRule(new AllowedWrites(fact.className(), entries)));
  }

  private static Optional<RuntimeRule> onReturn(Predicate<ExpressionEvaluator> holds) {
    return Optional.of(new RuntimeCheck.PostconditionRule(holds));
  }

  /** A rule about the annotated parameter, result or field. */
  private static Optional<RuntimeRule> onValue(
      AuditedFact fact, BiPredicate<Long, ExpressionEvaluator> holds) {
    if (fact.isOnParameter()) {
      String parameter = fact.target().replace("parameter ", "#");
      return Optional.of(
          new RuntimeCheck.PreconditionRule(call -> holds.test(call.number(parameter), call)));
    }
    String subject = fact.target().equals("field") ? fact.member() : ExpressionEvaluator.RESULT;
    return onReturn(call -> holds.test(call.number(subject), call));
  }

  private static boolean assertionHolds(AuditedFact fact, ExpressionEvaluator call) {
    String parameter = fact.values("parameter").stream().findFirst().orElse("1");
    boolean expected = !fact.values("isAssertFalse").contains("true");
    return call.evaluate("#" + parameter).equals(expected);
  }

  private static boolean ensuredLengthsHold(AuditedFact fact, ExpressionEvaluator call) {
    return fact.values("value").stream()
        .allMatch(value -> isBelow(call.number(value), fact, "targetValue", call));
  }

  /** Whether the number, plus each sequence's offset, is below that sequence's length. */
  private static boolean isBelow(
      long number, AuditedFact fact, String element, ExpressionEvaluator call) {
    List<String> sequences = fact.values(element);
    List<String> offsets = fact.values("offset");
    for (int i = 0; i < sequences.size(); i++) {
      long offset = i < offsets.size() ? call.number(offsets.get(i)) : 0;
      if (number + offset >= call.number(sequences.get(i) + ".length")) {
        return false;
      }
    }
    return true;
  }
}
