package dev.stubsmith.audit;

import dev.stubsmith.audit.ownership.OwnershipRule;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * An inferred fact as a runtime assertion, with whether it was exercised and its first violations.
 */
final class RuntimeCheck {
  /** What is tested, and when. */
  sealed interface RuntimeRule {}

  /** Tested at each write during the call. */
  record WriteRule(AllowedWrites allowed) implements RuntimeRule {}

  /** Tested when the call starts. */
  record PreconditionRule(Predicate<ExpressionEvaluator> holds) implements RuntimeRule {}

  /** Tested when the call returns normally. */
  record PostconditionRule(Predicate<ExpressionEvaluator> holds) implements RuntimeRule {}

  /** Tested when the call ends either way, or when the object that it made is disposed of. */
  record DisposalRule(OwnershipRule test) implements RuntimeRule {}

  /** Who is to blame for a violation. */
  enum Blame {
    /** The proof, or a contract that it trusted. Any such violation fails the audit. */
    INFERENCE,
    /** Code that inference did not see: the tests' subclasses, callbacks and arguments. */
    TESTS
  }

  final AuditedFact fact;
  final RuntimeRule rule;
  private final Map<Blame, String> firstViolations = new ConcurrentHashMap<>();
  private volatile boolean exercised;

  private RuntimeCheck(AuditedFact fact, RuntimeRule rule) {
    this.fact = fact;
    this.rule = rule;
  }

  /** The check of a fact, unless running code cannot show such a fact false. */
  static Optional<RuntimeCheck> of(AuditedFact fact) {
    return RuntimeRules.of(fact).map(rule -> new RuntimeCheck(fact, rule));
  }

  void markExercised() {
    exercised = true;
  }

  boolean isExercised() {
    return exercised;
  }

  void violate(Blame blame, Supplier<String> evidence) {
    firstViolations.computeIfAbsent(blame, first -> evidence.get());
  }

  Optional<String> violation(Blame blame) {
    return Optional.ofNullable(firstViolations.get(blame));
  }

  /** Whether the code that inference saw broke the fact. */
  boolean isRefuted() {
    return violation(Blame.INFERENCE).isPresent();
  }
}
