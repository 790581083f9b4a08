package dev.stubsmith.rewrite;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The classes and members that are written in one file. */
final class Outline {
  private final NavigableMap<Integer, Declaration> byNameStart = new TreeMap<>();
  private final Map<Integer, Integer> declarators = new HashMap<>();

  Outline(List<Declaration> declarations) {
    for (Declaration declaration : declarations) {
      byNameStart.put(declaration.nameStart(), declaration);
      declarators.merge(declaration.start(), 1, Integer::sum);
    }
  }

  /** Empty for what is implicit. */
  Optional<Declaration> find(Symbol symbol) {
    if (symbol.to() <= symbol.from()) {
      return Optional.empty();
    }
    Declaration.Kind kind =
        switch (symbol.element().getKind()) {
          case FIELD, ENUM_CONSTANT -> Declaration.Kind.VARIABLE;
          case METHOD -> Declaration.Kind.METHOD;
          case CONSTRUCTOR -> Declaration.Kind.CONSTRUCTOR;
          default -> Declaration.Kind.CLASS;
        };
    return byNameStart.subMap(symbol.from(), symbol.to()).values().stream()
        .filter(
            each ->
                each.kind() == kind && symbol.element().getSimpleName().contentEquals(each.name()))
        .findFirst();
  }

  /** How many fields share this one's modifiers and type, itself included. */
  int declaratorsWith(Declaration field) {
    return declarators.getOrDefault(field.start(), 1);
  }
}
