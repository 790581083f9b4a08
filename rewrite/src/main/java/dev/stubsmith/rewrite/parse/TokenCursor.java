package dev.stubsmith.rewrite.parse;

import dev.stubsmith.common.JavaText;
import java.util.ArrayList;
import java.util.List;

/** A lexer with lookahead over the {@link JavaText#skeleton} of source that javac has accepted. */
public final class TokenCursor {
  /** An annotation in the source, and its range. That of a container counts as what it repeats. */
  public record WrittenAnnotation(String simpleName, int start, int end) {}

  private final String code;
  private int at;

  public TokenCursor(String code, int at) {
    this.code = code;
    this.at = at;
  }

  public TokenCursor copy() {
    return new TokenCursor(code, at);
  }

  /** Where the next token starts. */
  public int offset() {
    while (at < code.length() && Character.isWhitespace(code.charAt(at))) {
      at++;
    }
    return at;
  }

  public boolean sees(String symbol) {
    return code.startsWith(symbol, offset());
  }

  public boolean take(String symbol) {
    boolean seen = sees(symbol);
    at += seen ? symbol.length() : 0;
    return seen;
  }

  /** Takes the dot of a qualified name, but not the first of an ellipsis. */
  public boolean takeDot() {
    return !sees("...") && take(".");
  }

  /** Takes an identifier or keyword; empty if none is next. */
  public String word() {
    int start = offset();
    while (at < code.length()
        && (Character.isJavaIdentifierPart(code.codePointAt(at)) || code.charAt(at) == '\\')) {
      at += Character.charCount(code.codePointAt(at));
    }
    return code.substring(start, at);
  }

  /** Passes over brackets and all within them, if they are next. */
  public void skipGroup(char open, char close) {
    int depth = take(String.valueOf(open)) ? 1 : 0;
    while (depth > 0 && offset() < code.length()) {
      if (open != '(' && sees("(")) {
        skipGroup('(', ')');
      } else {
        char c = code.charAt(at++);
        depth += c == open ? 1 : c == close ? -1 : 0;
      }
    }
  }

  public List<WrittenAnnotation> annotations() {
    List<WrittenAnnotation> annotations = new ArrayList<>();
    for (TokenCursor next = copy();
        next.take("@") && !next.word().equals("interface");
        next = copy()) {
      int start = offset();
      take("@");
      String name = word();
      while (takeDot()) {
        String part = word();
        name = part.equals("List") ? name : part;
      }
      skipGroup('(', ')');
      annotations.add(new WrittenAnnotation(name, start, at));
    }
    return annotations;
  }
}
