package dev.stubsmith.audit;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates an annotation's expressions on one call: sums of integers, parameters, fields and
 * lengths.
 *
 * @param home the class whose fields a bare name means
 * @param arguments as in the source, with their values on entry
 */
record ExpressionEvaluator(
    Class<?> home,
    @Nullable Object receiver,
    List<@Nullable Object> arguments,
    @Nullable Object result) {
  /** The expression for the call's result. */
  static final String RESULT = "#result";

  private static final Pattern TERM = Pattern.compile("([+-]?)\\s*([^\\s+-]+)");

  /** An expression has no value here, as the length of a null array has none. */
  static final class Undefined extends RuntimeException {
    private static final long serialVersionUID = 1;

    Undefined(String expression) {
      super(expression, null, false, false);
    }
  }

  long number(String sum) {
    long total = 0;
    for (Matcher term = TERM.matcher(sum); term.find(); ) {
      Object value = evaluate(term.group(2));
      long number = value instanceof Character c ? c : ((Number) value).longValue();
      total += term.group(1).equals("-") ? -number : number;
    }
    return total;
  }

  /** The value of a literal, or of a path such as {@code #1.cells.length}. */
  Object evaluate(String path) {
    if (Character.isDigit(path.charAt(0))) {
      return Long.valueOf(path.replace("L", ""));
    }
    int dot = path.lastIndexOf('.');
    Object value =
        dot < 0 ? root(path) : select(evaluate(path.substring(0, dot)), path.substring(dot + 1));
    if (value == null) {
      throw new Undefined(path);
    }
    return value;
  }

  private @Nullable Object root(String name) {
    if (name.equals(RESULT)) {
      return result;
    } else if (name.startsWith("#")) {
      return arguments.get(Integer.parseInt(name.substring(1)) - 1);
    }
    return name.equals("this") ? receiver : read(home, receiver, name);
  }

  @SuppressWarnings("ReferenceEquality") // The receiver's own equals is code under audit.
  private @Nullable Object select(Object owner, String name) {
    if (owner.getClass().isArray()) {
      return Array.getLength(owner);
    } else if (owner instanceof CharSequence text && name.matches("length(\\(\\))?")) {
      return text.length();
    }
    return read(owner == receiver ? home : owner.getClass(), owner, name);
  }

  private static @Nullable Object read(Class<?> type, @Nullable Object owner, String name) {
    Field field = ClassReflection.field(type, name).orElseThrow(() -> new Undefined(name));
    if ((owner == null && !Modifier.isStatic(field.getModifiers())) || !field.trySetAccessible()) {
      throw new Undefined(name);
    }
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError("cannot read " + field, e);
    }
  }
}
