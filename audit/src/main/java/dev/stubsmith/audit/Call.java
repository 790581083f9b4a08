package dev.stubsmith.audit;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One execution of a {@link Site}. Instrumented code calls the public methods. */
public final class Call {
  private final Audit audit;
  private final Site site;
  private final List<@Nullable Object> arguments;
  private final long start;
  private @Nullable Object receiver;
  private @Nullable Call caller;

  /** The tests broke a precondition of this call or of one around it, so nothing is promised. */
  private boolean misused;

  Call(Audit audit, Site site, List<@Nullable Object> arguments, long start) {
    this.audit = audit;
    this.site = site;
    this.arguments = arguments;
    this.start = start;
  }

  /** Runs before the body; in a constructor, once {@code this} can be used. */
  public void enter(@Nullable Object self) {
    receiver = self;
    caller = audit.innermost.get();
    misused = caller != null && caller.misused;
    audit.innermost.set(this);
    for (Check check : site.checks()) {
      if (!(check.rule instanceof Check.Precondition rule)) {
        check.markExercised();
      } else if (fails(check, rule.holds(), null)) {
        misused |= audit.stacks.isCalledByTests(site);
        check.violate(blame(misused), () -> "called with " + numbers() + audit.stacks.trace(site));
      }
    }
  }

  /** Runs at a normal return. */
  public void returned(@Nullable Object result) {
    for (Check check : site.checks()) {
      if (check.rule instanceof Check.Postcondition rule && fails(check, rule.holds(), result)) {
        String what = result instanceof Number ? "returned " + result : "returned";
        check.violate(
            blame(misused || hasTestObject() || audit.stacks.isTest(site)),
            () -> what + " when called with " + numbers() + audit.stacks.trace(site));
      }
    }
    leave();
  }

  /** Runs when the body throws. */
  public void leave() {
    audit.innermost.set(caller);
  }

  /** Checks a write against this call and those around it that began after the object was seen. */
  void onWrite(Write write, long seen) {
    for (Call call = this; call != null && seen < call.start; call = call.caller) {
      if (call.site.isClassInitialiser()) {
        return;
      }
      call.check(write);
    }
  }

  private void check(Write write) {
    for (Check check : site.checks()) {
      if (check.rule instanceof Check.Writes rule && !rule.allowed().allows(write, site.loader())) {
        check.violate(
            audit.stacks.blameForWrite(site, check.fact),
            () -> "wrote " + write + audit.stacks.trace(site));
      }
    }
  }

  private static Check.Blame blame(boolean byTests) {
    return byTests ? Check.Blame.TESTS : Check.Blame.INFERENCE;
  }

  private boolean fails(Check check, Predicate<Values> holds, @Nullable Object result) {
    Class<?> home = Classes.load(check.fact.className(), site.loader());
    try {
      boolean held = holds.test(new Values(home, receiver, arguments, result));
      check.markExercised();
      return !held;
    } catch (Values.Undefined e) {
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
