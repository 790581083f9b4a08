package dev.stubsmith.linear.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.Polyhedron;
import dev.stubsmith.linear.VariableSort;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Holds each model against what the JDK's own method does. */
class KnownCallTest {
  private static final List<String> TEXTS = List.of("", "a", "A", ",", " a", "a,b", "ab a ");

  private final Random random = new Random(1);

  @Test
  void everyModelHoldsOfRealCalls() throws ReflectiveOperationException {
    Set<String> returned = new HashSet<>();
    for (Class<?> owner :
        List.of(String.class, Math.class, Long.class, Arrays.class, Objects.class, System.class)) {
      for (Method method : owner.getMethods()) {
        List<String> types = Stream.of(method.getParameterTypes()).map(Class::getTypeName).toList();
        KnownMethod known = KnownMethod.find(owner.getName(), method.getName(), types);
        for (int trial = 0; known != null && trial < 200; trial++) {
          if (checkCall(method, known)) {
            returned.add(method.getName());
          }
        }
      }
    }
    assertThat(returned)
        .contains(
            "substring",
            "startsWith",
            "abs",
            "max",
            "copyOfRange",
            "fill",
            "checkIndex",
            "arraycopy");
  }

  @Test
  void knowsNoOverloadThatMeansSomethingElse() {
    assertThat(KnownMethod.find("java.lang.Math", "min", List.of("double", "double"))).isNull();
    assertThat(
            KnownMethod.find("java.lang.String", "startsWith", List.of("java.lang.String", "int")))
        .isNull();
    assertThat(KnownMethod.find("java.lang.StringBuilder", "length", List.of())).isNull();
  }

  /** Calls the method with random operands; false if it threw. */
  private boolean checkCall(Method method, KnownMethod known) throws ReflectiveOperationException {
    Object receiver = Modifier.isStatic(method.getModifiers()) ? 0 : any(String.class);
    Object[] arguments = Stream.of(method.getParameterTypes()).map(this::any).toArray();
    List<Object> operands = Stream.concat(Stream.of(receiver), Stream.of(arguments)).toList();
    KnownCall call = new KnownCall(known, operands.stream().map(KnownCallTest::amount).toList());
    Object result;
    try {
      result = method.invoke(receiver, arguments);
    } catch (InvocationTargetException threw) {
      return false;
    }
    List<LinearExpression> claims =
        new ArrayList<>(
            result instanceof Boolean truth
                ? call.postconditions(truth)
                : call.postconditions(amount(result), ghost -> null));
    known.needs().forEach(need -> claims.add(call.bind(need)));
    assertThat(claims).as("%s of %s", method, operands).allMatch(claim -> claim.constant() >= 0);
    if (known.operator() != null) {
      Polyhedron state = Polyhedron.universe();
      int variable = VariableSort.LONG.variable(0);
      known.operator().apply(state, variable, call.left(), call.right());
      state.assumeEqualToZero(LinearExpression.of(variable).minus(amount(result)));
      assertThat(state.isEmpty()).as("%s of %s", method, operands).isFalse();
    }
    return true;
  }

  private Object any(Class<?> type) {
    if (type == int.class || type == long.class) {
      return random.nextInt(-1, 5);
    } else if (type.isPrimitive()) {
      return Array.get(Array.newInstance(type, 1), 0);
    } else if (type == String.class) {
      return TEXTS.get(random.nextInt(TEXTS.size()));
    } else if (type == Class.class) {
      return Object[].class;
    }
    return Array.newInstance(
        type.isArray() ? type.getComponentType() : int.class, random.nextInt(5));
  }

  private static LinearExpression amount(@Nullable Object value) {
    if (value instanceof Number number) {
      return LinearExpression.constant(number.longValue());
    } else if (value instanceof Character character) {
      return LinearExpression.constant(character);
    } else if (value instanceof String text) {
      return LinearExpression.constant(text.length());
    }
    return LinearExpression.constant(
        value != null && value.getClass().isArray() ? Array.getLength(value) : 0);
  }
}
