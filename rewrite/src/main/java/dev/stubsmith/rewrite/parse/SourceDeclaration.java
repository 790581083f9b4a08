package dev.stubsmith.rewrite.parse;

import java.util.List;

/**
 * The source positions of one declaration.
 *
 * @param start its first token, which may be an annotation; shared by the fields of {@code int a,
 *     b;}
 * @param parameters of a method or constructor
 */
public record SourceDeclaration(
    DeclarationKind kind,
    String name,
    int start,
    int nameStart,
    List<SourceDeclaration> parameters) {
  public enum DeclarationKind {
    CLASS,
    VARIABLE,
    METHOD,
    CONSTRUCTOR
  }
}
