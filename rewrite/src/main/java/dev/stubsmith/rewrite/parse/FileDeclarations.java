package dev.stubsmith.rewrite.parse;

import dev.stubsmith.rewrite.parse.SourceDeclaration.DeclarationKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The explicit declarations of one source file, indexed by position so that javac's symbols can be
 * matched to them.
 */
public final class FileDeclarations {
  private final NavigableMap<Integer, SourceDeclaration> byNameStart = new TreeMap<>();
  private final Map<Integer, Integer> declarators = new HashMap<>();

  FileDeclarations(List<SourceDeclaration> declarations) {
    for (SourceDeclaration declaration : declarations) {
      byNameStart.put(declaration.nameStart(), declaration);
      declarators.merge(declaration.start(), 1, Integer::sum);
    }
  }

  /** Empty for what is implicit. */
  public Optional<SourceDeclaration> find(SourceSymbol symbol) {
    if (symbol.to() <= symbol.from()) {
      return Optional.empty();
    }
    DeclarationKind kind =
        switch (symbol.element().getKind()) {
          case FIELD, ENUM_CONSTANT -> DeclarationKind.VARIABLE;
          case METHOD -> DeclarationKind.METHOD;
          case CONSTRUCTOR -> DeclarationKind.CONSTRUCTOR;
          default -> DeclarationKind.CLASS;
        };
    String name = SpoonParser.withinBasicPlane(symbol.element().getSimpleName().toString());
    return byNameStart.subMap(symbol.from(), symbol.to()).values().stream()
        .filter(each -> each.kind() == kind && name.equals(each.name()))
        .findFirst();
  }

  /** How many fields share this one's modifiers and type, itself included. */
  public int declaratorsWith(SourceDeclaration field) {
    return declarators.getOrDefault(field.start(), 1);
  }
}
