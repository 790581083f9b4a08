package dev.stubsmith.rewrite;

import java.util.List;

/**
 * Where a declaration stands in its file.
 *
 * @param start its first token, which may be an annotation; shared by the fields of {@code int a,
 *     b;}
 * @param parameters of a method or constructor
 */
record Declaration(Kind kind, String name, int start, int nameStart, List<Declaration> parameters) {
  enum Kind {
    CLASS,
    VARIABLE,
    METHOD,
    CONSTRUCTOR
  }
}
