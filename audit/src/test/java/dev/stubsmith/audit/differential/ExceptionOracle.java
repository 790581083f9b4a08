package dev.stubsmith.audit.differential;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run fails if it ends in one of some exceptions. A warning reports that if it is on a line of
 * the stack trace, since a precondition rightly moves a warning to the caller.
 */
public record ExceptionOracle(String checker, List<Class<? extends Throwable>> exceptions)
    implements Oracle {
  public static final Oracle NULLNESS =
      new ExceptionOracle("Nullness", List.of(NullPointerException.class));
  public static final Oracle INDEX =
      new ExceptionOracle(
          "Index", List.of(IndexOutOfBoundsException.class, NegativeArraySizeException.class));

  @Override
  public Optional<RuntimeFailure> failure(Class<?> program, @Nullable Throwable thrown) {
    if (thrown == null || exceptions.stream().noneMatch(type -> type.isInstance(thrown))) {
      return Optional.empty();
    }
    List<Integer> lines =
        Stream.of(thrown.getStackTrace())
            .filter(frame -> frame.getClassName().startsWith(program.getPackageName() + "."))
            .map(StackTraceElement::getLineNumber)
            .filter(line -> line > 0)
            .toList();
    return Optional.of(new RuntimeFailure(thrown.toString(), lines));
  }

  @Override
  public boolean reports(LineWarning warning, RuntimeFailure failure) {
    return failure.lines().contains(warning.line());
  }
}
