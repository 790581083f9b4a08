package dev.stubsmith.linear.index;

import org.jspecify.annotations.Nullable;

/**
 * A recursive-descent parser for the sums in index annotations, such as {@code #2 - 1} or {@code
 * a.length - (i)}.
 */
final class SumParser {
  private static final int MAX_DIGITS = 12;
  private static final int MAX_NESTING = 16;

  private final String text;
  private int at;
  private int nesting;

  private SumParser(String text) {
    this.text = text;
  }

  /** Null unless the text only adds and subtracts numbers, variables, fields and lengths. */
  static @Nullable Relation parse(String text) {
    if (text.isBlank()) {
      return Relation.of(0);
    }
    SumParser parser = new SumParser(text);
    Relation sum = parser.sum();
    return parser.peek() == 0 && parser.at == text.length() ? sum : null;
  }

  /** The length of the sequence that the text names; null unless it is a variable or field. */
  static @Nullable Relation lengthOf(String text) {
    Relation sum = parse(text);
    if (sum == null || sum.terms().size() != 1) {
      return null;
    }
    Operand sequence = sum.terms().firstKey();
    return sum.equals(Relation.of(sequence)) && !sequence.length()
        ? Relation.of(new Operand(sequence.path(), true))
        : null;
  }

  private @Nullable Relation sum() {
    Relation sum = Relation.of(0);
    do {
      boolean negative = false;
      for (char sign = peek(); sign == '+' || sign == '-'; sign = peek()) {
        negative ^= text.charAt(at++) == '-';
      }
      Relation term = term();
      if (term == null) {
        return null;
      }
      sum = sum.minus(negative ? term : Relation.of(0).minus(term));
    } while (peek() == '+' || peek() == '-');
    return sum;
  }

  private @Nullable Relation term() {
    if (peek() == '(') {
      at++;
      Relation inner = ++nesting > MAX_NESTING ? null : sum();
      nesting--;
      if (peek() != ')') {
        return null;
      }
      at++;
      return inner;
    }
    int start = at;
    while (at < text.length() && isPartOfPath(text.charAt(at))) {
      at++;
    }
    String word = text.substring(start, at);
    if (word.isEmpty()) {
      return null;
    }
    if (Character.isDigit(word.charAt(0))) {
      return number(word);
    }
    boolean call = word.endsWith(".length") && text.startsWith("()", at);
    at += call ? 2 : 0;
    // No class is an array, so this.length is a field.
    boolean length = call || (word.endsWith(".length") && !word.equals("this.length"));
    String path = length ? word.substring(0, word.lastIndexOf('.')) : word;
    return path.isEmpty() ? null : Relation.of(new Operand(path, length));
  }

  private static @Nullable Relation number(String word) {
    boolean decimal = word.length() <= MAX_DIGITS && (word.length() == 1 || word.charAt(0) != '0');
    for (int i = 0; decimal && i < word.length(); i++) {
      decimal = word.charAt(i) >= '0' && word.charAt(i) <= '9';
    }
    return decimal ? Relation.of(Long.parseLong(word)) : null;
  }

  private static boolean isPartOfPath(char c) {
    return c == '#' || c == '.' || Character.isJavaIdentifierPart(c);
  }

  /** The next character that is not a space, or 0 at the end. */
  private char peek() {
    while (at < text.length() && text.charAt(at) == ' ') {
      at++;
    }
    return at < text.length() ? text.charAt(at) : 0;
  }
}
