package dev.stubsmith.core.relations;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes a small random class that does arithmetic on indexes, one statement to a line. Comments
 * mark where a probe may go: {@code /*enter m0*}{@code /}, {@code leave} and {@code fields}.
 */
final class ProgramGenerator {
  static final int HELPERS = 3;

  private static final List<String> COMPARISONS =
      List.of("<", "<", "<=", "<=", ">", ">=", "==", "!=");

  private final Random random;
  private final StringBuilder text = new StringBuilder();
  private final List<String> readable = new ArrayList<>();
  private int method;
  private int loops;

  private ProgramGenerator(Random random) {
    this.random = random;
  }

  /** The class has a constructor {@code (int)} and a method {@code run(int[], int, int)}. */
  static String generate(String name, Random random) {
    ProgramGenerator generator = new ProgramGenerator(random);
    generator.line("public class " + name + " {");
    generator.line(
        "private final int[] own; private final int low; private final int high; private int at;");
    generator.line("public " + name + "(int n) {");
    generator.line(
        "own = new int[" + generator.pick("4", "Math.max(n, 1)", "Math.max(n, 0)") + "];");
    generator.line(
        "low = "
            + generator.pick("Math.min(n, 2)", "0", "n")
            + "; high = "
            + generator.pick("n + 1", "Math.max(n, 2)", "own.length")
            + "; /*fields*/ }");
    for (int method = 0; method <= HELPERS; method++) {
      generator.method(method);
    }
    generator.line("}");
    return generator.text.toString();
  }

  private void method(int number) {
    method = number;
    String name = number == HELPERS ? "run" : "m" + number;
    readable.clear();
    readable.addAll(List.of("p", "q"));
    line(
        (number == HELPERS ? "public" : "private")
            + " int "
            + name
            + "(int[] a, int p, int q) { /*enter "
            + name
            + "*/");
    line("int x = " + value() + ", y = " + value() + ", z = Integer.compare(p, q);");
    readable.addAll(List.of("x", "y"));
    block(2 + random.nextInt(2), 2);
    line("int r = " + value() + "; /*leave " + name + "*/ return r; }");
  }

  private void block(int statements, int depth) {
    for (int i = 0; i < statements; i++) {
      statement(depth);
    }
  }

  private void statement(int depth) {
    String array = pick("a", "a", "own");
    switch (random.nextInt(depth > 0 ? 12 : 6)) {
      case 0 -> line(pick("x", "y") + pick(" = " + value(), "++", "--", " += " + atom()) + ";");
      // The stock checker cannot see that z cancels, so it warns, and the verdict is always ours.
      case 1, 2 ->
          line(
              array + "[" + pick(variable(), variable(), value(), "x++", "--y") + " + z - z] = 1;");
      case 3 -> line("at = " + pick(value(), "at + 1", "Math.max(at - 1, 0)") + "; /*fields*/");
      case 4, 5 -> call(value(), value());
      case 6, 7 -> {
        line("if (" + condition() + ") {");
        block(1 + random.nextInt(2), depth - 1);
        line("} else {");
        block(random.nextInt(2), depth - 1);
        line("}");
      }
      case 8 -> {
        String index = variable();
        line(
            "if ("
                + index
                + pick(" >= 0", " >= 0", " > 0", " >= -1")
                + " && "
                + index
                + pick(" < ", " < ", " <= ")
                + array
                + ".length) {");
        call(index, pick(index + " + 1", array + ".length", value()));
        block(1, depth - 1);
        line("}");
      }
      case 9 -> {
        line("try {");
        block(2, depth - 1);
        line(
            "} catch (ArrayIndexOutOfBoundsException e"
                + loops++
                + ") { /*caught e"
                + (loops - 1)
                + "*/ }");
      }
      default -> loop(array, depth);
    }
  }

  private void loop(String array, int depth) {
    String i = "i" + loops++;
    // The body never assigns the counter, and each limit is fixed, so the loop ends.
    String limit = pick(array + ".length", array + ".length - 1", "q", "3");
    line(
        random.nextInt(3) > 0
            ? "for (int "
                + i
                + " = "
                + pick("0", "0", "1", "p")
                + "; "
                + i
                + pick(" < ", " < ", " <= ")
                + limit
                + "; "
                + i
                + pick("++", "++", " += 2")
                + ") {"
            : "for (int "
                + i
                + " = "
                + limit
                + pick("", " - 1")
                + "; "
                + i
                + pick(" >= 0", " > 0")
                + "; "
                + i
                + "--) {");
    readable.addAll(List.of(i, i, i));
    block(1 + random.nextInt(2), depth - 1);
    readable.removeIf(i::equals);
    line("}");
  }

  /** Only earlier methods are called, and their results are kept small. */
  private void call(String first, String second) {
    if (method > 0) {
      line(
          pick("x", "y")
              + " = m"
              + random.nextInt(method)
              + "("
              + pick("a", "a", "own")
              + ", "
              + first
              + ", "
              + second
              + "); if (x > 40 || y > 40 || x < -40 || y < -40) throw new IllegalStateException();");
    }
  }

  private String condition() {
    String test =
        variable() + " " + COMPARISONS.get(random.nextInt(COMPARISONS.size())) + " " + value();
    return random.nextInt(4) > 0 ? test : "(" + test + pick(" && ", " || ") + condition() + ")";
  }

  private String value() {
    return switch (random.nextInt(14)) {
      case 0 -> atom() + " + " + atom();
      case 1 -> atom() + " - " + atom();
      case 2 -> "Math." + pick("min", "max") + "(" + atom() + ", " + atom() + ")";
      case 3 -> atom() + pick(" / 2", " % 3", " * 2");
      case 4 -> "(" + atom() + pick(" & 3", " >> 1") + ")";
      case 5 -> "(" + variable() + " < " + atom() + " ? " + atom() + " : " + atom() + ")";
      case 6, 7 -> atom() + pick(" + 1", " - 1");
      default -> atom();
    };
  }

  private String atom() {
    return random.nextBoolean()
        ? variable()
        : pick("0", "0", "1", "2", "a.length", "own.length", "low", "high");
  }

  private String variable() {
    return random.nextInt(8) == 0 ? "at" : readable.get(random.nextInt(readable.size()));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private void line(String line) {
    text.append(line).append('\n');
  }
}
