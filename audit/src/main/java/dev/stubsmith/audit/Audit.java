package dev.stubsmith.audit;

import com.google.common.collect.MapMaker;
import dev.stubsmith.audit.ownership.DisposalLog;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The shared state of one audit, a dynamic check of inferred facts: the runtime checks, the calls
 * in progress, and the age of objects.
 */
final class Audit {
  final StackInspector stacks;
  final DisposalLog disposals = new DisposalLog();

  /** Each thread's innermost audited call. */
  @SuppressWarnings("ThreadLocalUsage") // A process has one audit.
  final ThreadLocal<@Nullable CallRecord> innermost = new ThreadLocal<>();

  private final List<RuntimeCheck> checks;
  private final Map<String, List<RuntimeCheck>> checksByMember;
  private final AtomicLong clock = new AtomicLong();

  /**
   * When each object was first seen, by identity. An object is at least that old, so an error here
   * can hide a violation but not invent one.
   */
  private final Map<Object, Long> firstSeen = new MapMaker().weakKeys().makeMap();

  /** Takes the facts, and a test for the classes that they were inferred from. */
  Audit(List<AuditedFact> facts, Predicate<Class<?>> isLibrary) {
    stacks = new StackInspector(isLibrary);
    facts.forEach(fact -> disposals.learn(fact.className(), fact.annotation(), fact.values()));
    checks = facts.stream().flatMap(fact -> RuntimeCheck.of(fact).stream()).toList();
    checksByMember =
        checks.stream()
            .collect(Collectors.groupingBy(c -> key(c.fact.className(), c.fact.member())));
  }

  private static String key(String className, String member) {
    return className.replace('/', '.') + '#' + member;
  }

  List<RuntimeCheck> checks() {
    return checks;
  }

  /** The checks of a field, by name, or of a method, by name and descriptor. */
  List<RuntimeCheck> checksOf(String className, String member) {
    return checksByMember.getOrDefault(key(className, member), List.of());
  }

  void see(@Nullable Object value) {
    if (value != null && !(value instanceof String) && !(value instanceof Integer)) {
      firstSeen.putIfAbsent(value, clock.get());
    }
  }

  CallRecord begin(
      AuditedMethod audited, @Nullable Object receiver, List<@Nullable Object> arguments) {
    see(receiver);
    arguments.forEach(this::see);
    List<@Nullable Object> visible =
        arguments.subList(audited.hiddenParameters(), arguments.size());
    return new CallRecord(this, audited, visible, clock.incrementAndGet());
  }

  /** Checks a write to an object, or to a static if the holder is null. */
  void onWrite(@Nullable Object holder, Supplier<ObservedWrite> write) {
    CallRecord call = innermost.get();
    if (call != null) {
      Long seen = holder == null ? Long.valueOf(0) : firstSeen.get(holder);
      if (seen != null) {
        call.onWrite(write.get(), seen);
      }
    }
  }
}
