package dev.stubsmith.linear.index;

import dev.stubsmith.linear.IntegerOperator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A hand-written model of a JDK method's effect on integers and lengths, where annotations cannot
 * express it. None of these methods can be overridden, and none writes a field. In the relations,
 * the subject is the result. {@link KnownCall} applies a model to a call.
 *
 * @param operator computes the result from the arguments
 * @param needs the method throws unless these hold, so they hold once it has returned
 * @param ensures these hold once it has returned, in place of its result's annotations
 */
public record KnownMethod(
    @Nullable IntegerOperator operator,
    List<Relation> needs,
    List<Relation> ensures,
    List<Relation> ifTrue,
    List<Relation> ifFalse) {

  /**
   * Looks a method up; null if it is not one of these.
   *
   * @param owner the binary name of its class; {@code []} for an array
   * @param parameters the qualified names of its parameter types; an array's ends in {@code []}
   */
  public static @Nullable KnownMethod find(String owner, String name, List<String> parameters) {
    String method =
        name
            + parameters.stream()
                .map(KnownMethod::letter)
                .collect(Collectors.joining("", "(", ")"));
    return switch (owner) {
      case "java.lang.String" -> ofString(method);
      case "java.lang.Math", "java.lang.StrictMath" -> ofMath(method);
      case "java.lang.Integer", "java.lang.Long" ->
          name.equals("min") || name.equals("max") ? ofMath(method) : null;
      case "java.util.Arrays" -> ofArrays(method);
      case "java.util.Objects" -> ofObjects(method);
      case "java.lang.System" ->
          name.equals("arraycopy")
              ? of("0 <= #2; 0 <= #4; 0 <= #5; #2 + #5 <= #1.length; #4 + #5 <= #3.length", "")
              : null;
      case "java.net.DatagramPacket" -> ofDatagramPacket(method);
      case "[]" -> name.equals("clone") ? of("", "result.length == this.length()") : null;
      default -> null;
    };
  }

  /** Whether the model says something of each boolean result, so that callers branch on it. */
  public boolean isConditional() {
    return !ifTrue.isEmpty();
  }

  /** Abbreviates a parameter type, so that one entry below covers several overloads. */
  private static String letter(String type) {
    return switch (type) {
      case "int", "long" -> "I";
      case "java.lang.String" -> "S";
      default -> type.endsWith("[]") ? "A" : "O";
    };
  }

  private static @Nullable KnownMethod ofString(String method) {
    return switch (method) {
      case "length()" -> of("", "result == this.length()");
      case "isEmpty()" -> test("this.length() == 0", "1 <= this.length()");
      case "startsWith(S)", "endsWith(S)" -> test("#1.length <= this.length()", "");
      case "equalsIgnoreCase(S)" -> test("#1.length == this.length()", "");
      case "charAt(I)", "codePointAt(I)" -> of("0 <= #1 <= this.length() - 1", "0 <= result");
      case "substring(I)" -> of("0 <= #1 <= this.length()", "result.length == this.length() - #1");
      case "substring(II)", "subSequence(II)" ->
          of(
              "0 <= #1 <= #2 <= this.length(); 0 <= #2; #1 <= this.length()",
              "result.length == #2 - #1");
      case "indexOf(I)", "indexOf(II)", "lastIndexOf(I)", "lastIndexOf(II)" ->
          of("", "-1 <= result <= this.length() - 1");
      case "indexOf(S)", "indexOf(SI)", "lastIndexOf(S)", "lastIndexOf(SI)" ->
          of("", "-1 <= result <= this.length()");
      case "toCharArray()" -> of("", "result.length == this.length()");
      case "trim()", "strip()" -> of("", "result.length <= this.length()");
      case "concat(S)" -> of("", "result.length == this.length() + #1.length");

      default -> null;
    };
  }

  private static @Nullable KnownMethod ofMath(String method) {
    return switch (method) {
      case "min(II)" -> computes(IntegerOperator.MIN);
      case "max(II)" -> computes(IntegerOperator.MAX);
      case "abs(I)" -> computes(IntegerOperator.ABS);
      case "floorMod(II)" -> computes(IntegerOperator.FLOOR_MOD);
      case "addExact(II)" -> of("", "result == #1 + #2");
      case "subtractExact(II)" -> of("", "result == #1 - #2");
      case "toIntExact(I)" -> of("", "result == #1");
      default -> null;
    };
  }

  private static @Nullable KnownMethod ofArrays(String method) {
    return switch (method) {
      case "copyOf(AI)", "copyOf(AIO)" -> of("0 <= #2", "result.length == #2");
      case "copyOfRange(AII)", "copyOfRange(AIIO)" ->
          of("0 <= #2 <= #1.length; #2 <= #3", "result.length == #3 - #2");
      case "fill(AIII)", "fill(AIIO)", "sort(AII)" ->
          of("0 <= #2 <= #3 <= #1.length; 0 <= #3; #2 <= #1.length", "");
      default -> null;
    };
  }

  private static @Nullable KnownMethod ofObjects(String method) {
    // These exist to throw, so a caller need not prove what they test.
    return switch (method) {
      case "checkIndex(II)" -> of("", "0 <= #1 <= #2 - 1; result == #1");
      case "checkFromToIndex(III)" -> of("", "0 <= #1 <= #2 <= #3; result == #1");
      case "checkFromIndexSize(III)" -> of("", "0 <= #1; 0 <= #2; #1 + #2 <= #3; result == #1");
      case "requireNonNull(O)", "requireNonNull(OS)" -> of("", "result.length == #1.length");
      default -> null;
    };
  }

  private static @Nullable KnownMethod ofDatagramPacket(String method) {
    String invariant =
        "0 <= this.offset; 0 <= this.size; this.offset + this.size <= this.data.length; ";
    return switch (method) {
      case "getData()" -> of("", invariant + "result.length == this.data.length");
      case "getOffset()" -> of("", invariant + "0 <= result; result == this.offset");
      case "getLength()" -> of("", invariant + "0 <= result; result == this.size");
      default -> null;
    };
  }

  private static KnownMethod of(String needs, String ensures) {
    return new KnownMethod(null, parse(needs), parse(ensures), List.of(), List.of());
  }

  private static KnownMethod test(String ifTrue, String ifFalse) {
    return new KnownMethod(null, List.of(), List.of(), parse(ifTrue), parse(ifFalse));
  }

  private static KnownMethod computes(IntegerOperator operator) {
    return new KnownMethod(operator, List.of(), List.of(), List.of(), List.of());
  }

  /** Reads inequalities with semicolons between them. */
  private static List<Relation> parse(String chains) {
    return Stream.of(chains.split(";", -1))
        .filter(chain -> !chain.isEmpty())
        .flatMap(
            chain ->
                Objects.requireNonNull(RelationParser.parse(chain, Set.of(RelationParser.RESULT)))
                    .stream())
        .toList();
  }

  /** Whether the Index Checker has no way to demand this precondition: it orders two indexes. */
  public static boolean isUnchecked(Relation need) {
    return need.terms().size() > 1 && need.terms().keySet().stream().noneMatch(Operand::length);
  }
}
