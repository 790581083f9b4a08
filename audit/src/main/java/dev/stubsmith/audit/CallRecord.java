package dev.stubsmith.audit;

import dev.stubsmith.audit.ownership.AuditedCall;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A shadow stack frame for one call of an {@link AuditedMethod}. Instrumented code calls the public
 * methods.
 */
public final class CallRecord {
  private final Audit audit;
  private final AuditedMethod audited;
  private final List<@Nullable Object> arguments;
  private final long start;
  private @Nullable Object receiver;
  private @Nullable CallRecord caller;

  /** The tests broke a precondition of this call or of one around it, so nothing is promised. */
  private boolean misused;

  CallRecord(Audit audit, AuditedMethod audited, List<@Nullable Object> arguments, long start) {
    this.audit = audit;
    this.audited = audited;
    this.arguments = arguments;
    this.start = start;
  }

  /** Runs before the body; in a constructor, once {@code this} can be used. */
  public void enter(@Nullable Object self) {
    receiver = self;
    caller = audit.innermost.get();
    misused = caller != null && caller.misused;
    audit.innermost.set(this);
    if (self != null) {
      audit.disposals.enter(self, audited.name());
    }
    for (RuntimeCheck check : audited.checks()) {
      if (check.rule instanceof RuntimeCheck.DisposalRule) {
        continue;
      }
      if (!(check.rule instanceof RuntimeCheck.PreconditionRule rule)) {
        check.markExercised();
      } else if (fails(check, rule.holds(), null)) {
        misused |= audit.stacks.isCalledByTests(audited);
        check.violate(
            blame(misused), () -> "called with " + numbers() + audit.stacks.trace(audited));
      }
    }
  }

  /** Runs at a normal return. */
  public void returned(@Nullable Object result) {
    for (RuntimeCheck check : audited.checks()) {
      if (check.rule instanceof RuntimeCheck.PostconditionRule rule
          && fails(check, rule.holds(), result)) {
        String what = result instanceof Number ? "returned " + result : "returned";
        check.violate(
            blame(misused || hasTestObject() || audit.stacks.isTest(audited)),
            () -> what + " when called with " + numbers() + audit.stacks.trace(audited));
      }
    }
    checkOwnership(result, false);
    if (receiver != null
        && audit.disposals.isDisposer(audited.name())
        && !isWithin(call -> call.audited.name().equals(audited.name()))) {
      audit.disposals.returned(receiver, audited.name());
    }
    audit.innermost.set(caller);
  }

  /** Runs when the body throws. */
  public void threw(Object thrown) {
    if (!(thrown instanceof RuntimeException || thrown instanceof Error)) {
      checkOwnership(null, true);
    }
    audit.innermost.set(caller);
  }

  /**
   * A disposer that is entered again may return at once, before its first call has finished the
   * work.
   */
  private void checkOwnership(@Nullable Object result, boolean threw) {
    for (RuntimeCheck check : audited.checks()) {
      if (check.rule instanceof RuntimeCheck.DisposalRule rule
          && !isWithin(call -> call.audited.equals(audited))) {
        AuditedCall call =
            new AuditedCall(
                ClassReflection.load(check.fact.className(), audited.loader()),
                receiver,
                arguments,
                result);
        Consumer<Boolean> verdict =
            verdictOn(
                check,
                blame(
                    misused
                        || audit.stacks.isTest(audited)
                        || (receiver != null && audit.stacks.isTest(receiver.getClass()))),
                audit.stacks,
                audited);
        if (threw) {
          rule.test().onThrow(audit.disposals, call, verdict);
        } else {
          rule.test().onReturn(audit.disposals, call, verdict);
        }
      }
    }
  }

  /** Static, since the verdict may outlive the call, and must not keep its objects alive. */
  private static Consumer<Boolean> verdictOn(
      RuntimeCheck check, RuntimeCheck.Blame blame, StackInspector stacks, AuditedMethod audited) {
    return held -> {
      check.markExercised();
      if (!held) {
        check.violate(
            blame, () -> "left a resource open, or without a holder" + stacks.trace(audited));
      }
    };
  }

  /** Whether such a call on the same object is in progress around this one. */
  @SuppressWarnings("ReferenceEquality") // The receiver's own equals is code under audit.
  private boolean isWithin(Predicate<CallRecord> test) {
    return Stream.iterate(caller, Objects::nonNull, call -> call.caller)
        .anyMatch(call -> call.receiver == receiver && test.test(call));
  }

  /** Checks a write against this call and those around it that began after the object was seen. */
  void onWrite(ObservedWrite write, long seen) {
    for (CallRecord call = this; call != null && seen < call.start; call = call.caller) {
      if (call.audited.isClassInitialiser()) {
        return;
      }
      call.check(write);
    }
  }

  private void check(ObservedWrite write) {
    for (RuntimeCheck check : audited.checks()) {
      if (check.rule instanceof RuntimeCheck.WriteRule rule
          && !rule.allowed().allows(write, audited.loader())) {
        check.violate(
            blame(audit.stacks.runsTestCode(audited)),
            () -> "wrote " + write + audit.stacks.trace(audited));
      }
    }
  }

  private static RuntimeCheck.Blame blame(boolean byTests) {
    return byTests ? RuntimeCheck.Blame.TESTS : RuntimeCheck.Blame.INFERENCE;
  }

  private boolean fails(
      RuntimeCheck check, Predicate<ExpressionEvaluator> holds, @Nullable Object result) {
    Class<?> home = ClassReflection.load(check.fact.className(), audited.loader());
    try {
      boolean held = holds.test(new ExpressionEvaluator(home, receiver, arguments, result));
      check.markExercised();
      return !held;
    } catch (ExpressionEvaluator.Undefined e) {
      return false;
    }
  }

  /** Whether the result may come from a method of the tests' own, which has returned by now. */
  private boolean hasTestObject() {
    return Stream.concat(Stream.of(receiver), arguments.stream())
        .anyMatch(value -> value != null && audit.stacks.isTest(value.getClass()));
  }

  /** The arguments, without running any {@code toString} that is under audit. */
  private List<String> numbers() {
    return arguments.stream()
        .map(a -> a instanceof Integer || a instanceof Long || a instanceof Boolean ? a + "" : "_")
        .toList();
  }
}
