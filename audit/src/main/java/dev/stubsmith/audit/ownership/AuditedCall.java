package dev.stubsmith.audit.ownership;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call that has just ended.
 *
 * @param home the class that declares the annotated member
 * @param arguments as in the source, with their values on entry
 */
public record AuditedCall(
    Class<?> home,
    @Nullable Object receiver,
    List<@Nullable Object> arguments,
    @Nullable Object result) {
  /**
   * The objects that an expression such as {@code #1}, {@code #1[]} or {@code this.out} stands for,
   * less nulls.
   */
  List<Object> evaluate(String expression) {
    if (expression.endsWith("[]")) {
      return evaluate(expression.substring(0, expression.length() - 2)).stream()
          .flatMap(HeapWalk::elements)
          .toList();
    }
    if (expression.startsWith("#")) {
      return Stream.ofNullable(arguments.get(Integer.parseInt(expression.substring(1)) - 1))
          .toList();
    }
    Stream<Object> self = Stream.ofNullable(receiver);
    return expression.equals("this")
        ? self.toList()
        : self.flatMap(
                object -> HeapWalk.field(home, object, expression.replaceFirst("^this\\.", "")))
            .toList();
  }
}
