package dev.stubsmith.audit;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Blame assignment for violations, from the current thread's stack. */
final class StackInspector {
  private static final int TRACE_DEPTH = 14;

  // A method reference leaves only a hidden frame, in a class of the code that made it.
  private static final StackWalker WALKER =
      StackWalker.getInstance(
          Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));

  private final Predicate<Class<?>> isLibrary;

  StackInspector(Predicate<Class<?>> isLibrary) {
    this.isLibrary = isLibrary;
  }

  /**
   * Whether the class is the tests', or a mock or tool of theirs: anything inference did not see.
   */
  boolean isTest(Class<?> type) {
    return Proxy.isProxyClass(type)
        || (!type.isArray() && !ClassReflection.isJdk(type) && !isLibrary.test(type));
  }

  boolean isTest(AuditedMethod audited) {
    return isTest(ClassReflection.load(audited.className(), audited.loader()));
  }

  /** Whether the method, or any code between it and the current instruction, is the tests'. */
  boolean runsTestCode(AuditedMethod audited) {
    return isTest(audited)
        || walk(
            frames ->
                frames
                    .takeWhile(frame -> !audited.is(frame))
                    .anyMatch(frame -> isTest(frame.getDeclaringClass())));
  }

  /** Whether the site was called by the tests, perhaps through a bridge or the JDK. */
  boolean isCalledByTests(AuditedMethod audited) {
    return walk(
        frames ->
            frames
                .dropWhile(audited::is)
                .map(StackFrame::getDeclaringClass)
                .filter(type -> isTest(type) || isLibrary.test(type))
                .findFirst()
                .filter(this::isTest)
                .isPresent());
  }

  /** The frames down to the site, and a few of its callers. */
  String trace(AuditedMethod audited) {
    List<StackFrame> frames = walk(Stream::toList);
    long depth = frames.stream().takeWhile(frame -> !audited.is(frame)).count();
    return frames.stream()
        .limit(Math.min(depth + 4, TRACE_DEPTH))
        .map(frame -> "\n      at " + frame)
        .collect(Collectors.joining());
  }

  private static <T> T walk(Function<Stream<StackFrame>, T> reader) {
    return WALKER.walk(frames -> reader.apply(frames.dropWhile(StackInspector::isOurs)));
  }

  private static boolean isOurs(StackFrame frame) {
    return frame.getDeclaringClass().getPackageName().equals(StackInspector.class.getPackageName())
        || ClassReflection.isJdk(frame.getDeclaringClass());
  }
}
