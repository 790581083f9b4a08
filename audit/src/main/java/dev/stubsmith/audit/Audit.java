package dev.stubsmith.audit;

import com.google.common.collect.MapMaker;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The state of one audit: the facts, the calls in progress, and the age of objects. */
final class Audit {
  final Stacks stacks;

  /** Each thread's innermost audited call. */
  @SuppressWarnings("ThreadLocalUsage") // A process has one audit.
  final ThreadLocal<@Nullable Call> innermost = new ThreadLocal<>();

  private final List<Check> checks;
  private final Map<String, List<Check>> checksByMember;
  private final AtomicLong clock = new AtomicLong();

  /**
   * When each object was first seen, by identity. An object is at least that old, so an error here
   * can hide a violation but not invent one.
   */
  private final Map<Object, Long> firstSeen = new MapMaker().weakKeys().makeMap();

  /** Takes the facts, and a test for the classes that they were inferred from. */
  Audit(List<Fact> facts, Predicate<Class<?>> isLibrary) {
    stacks = new Stacks(isLibrary);
    checks = facts.stream().flatMap(fact -> Check.of(fact).stream()).toList();
    checksByMember =
        checks.stream()
            .collect(Collectors.groupingBy(c -> key(c.fact.className(), c.fact.member())));
  }

  private static String key(String className, String member) {
    return className.replace('/', '.') + '#' + member;
  }

  List<Check> checks() {
    return checks;
  }

  /** The checks of a field, by name, or of a method, by name and descriptor. */
  List<Check> checksOf(String className, String member) {
    return checksByMember.getOrDefault(key(className, member), List.of());
  }

  void see(@Nullable Object value) {
    if (value != null && !(value instanceof String) && !(value instanceof Integer)) {
      firstSeen.putIfAbsent(value, clock.get());
    }
  }

  Call begin(Site site, @Nullable Object receiver, List<@Nullable Object> arguments) {
    see(receiver);
    arguments.forEach(this::see);
    List<@Nullable Object> visible = arguments.subList(site.hiddenParameters(), arguments.size());
    return new Call(this, site, visible, clock.incrementAndGet());
  }

  /** Checks a write to an object, or to a static if the holder is null. */
  void onWrite(@Nullable Object holder, Supplier<Write> write) {
    Call call = innermost.get();
    if (call != null) {
      Long seen = holder == null ? Long.valueOf(0) : firstSeen.get(holder);
      if (seen != null) {
        call.onWrite(write.get(), seen);
      }
    }
  }
}
