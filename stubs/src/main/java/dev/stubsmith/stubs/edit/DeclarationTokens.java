package dev.stubsmith.stubs.edit;

import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.Tokenizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * The tokens of a stub declaration's header, without annotations. They give the offsets at which
 * new annotations are inserted.
 */
final class DeclarationTokens {
  private static final Set<String> MODIFIERS =
      Stream.of(Modifier.values()).map(Modifier::toString).collect(Collectors.toUnmodifiableSet());

  /** {@code lead} is where the annotations in front of the token start. */
  private record Token(String text, int lead, int start) {}

  private final List<Token> tokens = new ArrayList<>();
  private final int end;

  DeclarationTokens(String text, Span span) {
    String declaration = text.substring(span.start(), span.end());
    Tokenizer source = new Tokenizer(declaration);
    String token = source.next();
    while (!token.isEmpty() && !Set.of("{", ";", "=").contains(token)) {
      int lead = source.start();
      while (token.equals("@")) {
        token = skipAnnotation(source, declaration);
      }
      tokens.add(new Token(token, span.start() + lead, span.start() + source.start()));
      token = source.next();
    }
    end = span.start() + source.start();
  }

  /** Returns the token after the annotation whose {@code @} was just read. */
  private static String skipAnnotation(Tokenizer source, String text) {
    String token;
    do {
      source.next();
      token = source.next();
    } while (token.equals(".") && !text.startsWith("...", source.start()));
    if (!token.equals("(")) {
      return token;
    }
    source.skipGroup("(", ")");
    return source.next();
  }

  /** The offset of the brace or semicolon that ends the header. */
  int end() {
    return end;
  }

  /** Where a method's own annotations end, and its modifiers or type begin. */
  int afterAnnotations() {
    return tokens.get(0).start();
  }

  /** Just inside the parenthesis that opens the parameters. */
  int startOfParameters() {
    return tokens.get(openingParenthesis()).start() + 1;
  }

  /** Where the text of a parameter starts; they are counted from 0, a written receiver included. */
  int startOfParameter(int index) {
    return tokens.get(firstTokenOf(index)).lead();
  }

  /** Where an annotation on a parameter's type goes; see {@link #inType}. */
  int inParameterType(int index, int dimension) {
    return inType(firstTokenOf(index), dimension);
  }

  /** Where an annotation on the result's or the field's type goes; see {@link #inType}. */
  int inOwnType(int dimension) {
    return inType(0, dimension);
  }

  /**
   * In front of the annotations that are there, so that those win.
   *
   * @param dimension which bracket of an array type, from 0; negative for the element type
   * @return negative if the type's brackets do not follow it
   */
  private int inType(int first, int dimension) {
    int at = first;
    while (MODIFIERS.contains(text(at))) {
      at++;
    }
    at = skipAngles(at);
    int simpleName = at;
    for (at = skipAngles(at + 1);
        text(at).equals(".") && !text(at + 1).equals(".");
        at = skipAngles(at + 2)) {
      simpleName = at + 1;
    }
    if (dimension < 0) {
      return simpleName == 0 ? afterAnnotations() : tokens.get(simpleName).lead();
    }
    int bracket = at + 2 * dimension;
    return Set.of("[", ".").contains(text(bracket)) ? tokens.get(bracket).lead() : -1;
  }

  private int firstTokenOf(int parameter) {
    int at = openingParenthesis() + 1;
    for (int passed = 0; passed < parameter; at++) {
      at = skipAngles(at);
      passed += tokens.get(at).text().equals(",") ? 1 : 0;
    }
    return at;
  }

  private int openingParenthesis() {
    return tokens.stream().map(Token::text).toList().indexOf("(");
  }

  /** False for the members that a record's component stands for. */
  boolean hasParameterList() {
    return openingParenthesis() >= 0;
  }

  private int skipAngles(int from) {
    int at = from;
    for (int depth = 0; at < tokens.size() && (depth > 0 || text(at).equals("<")); at++) {
      depth += text(at).equals("<") ? 1 : text(at).equals(">") ? -1 : 0;
    }
    return at;
  }

  private String text(int index) {
    return index < tokens.size() ? tokens.get(index).text() : "";
  }
}
