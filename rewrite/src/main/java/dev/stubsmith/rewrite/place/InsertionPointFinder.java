package dev.stubsmith.rewrite.place;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import dev.stubsmith.rewrite.parse.DeclarationPrefix;
import dev.stubsmith.rewrite.parse.SourceDeclaration;
import dev.stubsmith.rewrite.parse.SourceDeclaration.DeclarationKind;
import dev.stubsmith.rewrite.parse.TokenCursor;
import dev.stubsmith.rewrite.parse.TokenCursor.WrittenAnnotation;
import dev.stubsmith.rewrite.parse.TypeSyntax;
import dev.stubsmith.rewrite.parse.UnplaceableException;
import dev.stubsmith.rewrite.place.InsertionPoint.Style;
import java.util.ArrayList;
import java.util.List;

/** Finds the conventional position for an annotation in a declaration's text. */
final class InsertionPointFinder {
  private final String text;
  private final String code;

  InsertionPointFinder(String text) {
    this.text = text;
    this.code = JavaText.skeleton(text);
  }

  /** On a line above a class or member, unless that shares its line. */
  InsertionPoint above(SourceDeclaration declaration) {
    DeclarationPrefix prefix = prefixOf(declaration);
    for (int i = prefix.openings().size() - 1; i >= 0; i--) {
      int opening = prefix.openings().get(i);
      int lineStart = SourceLines.startOf(text, opening);
      String before = text.substring(lineStart, opening);
      // A remark such as /* package */ stays with the modifiers; Javadoc must stay before us.
      if (before.isBlank()
          || (code.substring(lineStart, opening).isBlank()
              && before.strip().startsWith("/*")
              && !before.contains("/**"))) {
        return new InsertionPoint(lineStart, Style.OWN_LINE, prefix.written());
      }
    }
    return before(declaration);
  }

  /** Before the modifiers, on their line. */
  InsertionPoint before(SourceDeclaration declaration) {
    DeclarationPrefix prefix = prefixOf(declaration);
    return new InsertionPoint(
        prefix.openings().get(prefix.openings().size() - 1), Style.INLINE, prefix.written());
  }

  /**
   * For an annotation of both a declaration and its type, such as {@code @MustCallAlias}. The
   * checkers warn if it stands any earlier.
   */
  InsertionPoint afterModifiers(SourceDeclaration declaration) {
    DeclarationPrefix prefix = prefixOf(declaration);
    return new InsertionPoint(prefix.modifiersEnd(), Style.ON_TYPE, prefix.written());
  }

  /** At the type of a variable, the result of a method, or the name of a constructor. */
  InsertionPoint onType(SourceDeclaration declaration, String path) throws UnplaceableException {
    DeclarationPrefix prefix = prefixOf(declaration);
    if (declaration.kind() == DeclarationKind.CONSTRUCTOR) {
      if (!path.isEmpty()) {
        throw new UnplaceableException("a constructor's result has no parts to annotate");
      }
      return new InsertionPoint(prefix.modifiersEnd(), Style.ON_TYPE, prefix.written());
    }
    TokenCursor cursor = new TokenCursor(code, prefix.typeStart());
    if (cursor.copy().word().equals("void")) {
      throw new UnplaceableException("the method returns nothing");
    }
    TokenCursor afterName = afterName(declaration);
    afterName.skipGroup('(', ')');
    return pointAt(prefix, TypeSyntax.read(cursor).withBrackets(afterName), path);
  }

  /** At a method's {@code this} parameter, which is added with the given type if it is missing. */
  InsertionPoint onReceiver(SourceDeclaration method, String type, String path)
      throws UnplaceableException {
    TokenCursor cursor = afterName(method);
    cursor.take("(");
    int first = cursor.offset();
    DeclarationPrefix prefix = DeclarationPrefix.read(cursor);
    TypeSyntax firstType = TypeSyntax.read(cursor);
    if (cursor.word().equals("this")) {
      return pointAt(prefix, firstType, path);
    }
    if (!path.isEmpty()) {
      throw new UnplaceableException(
          "the method has no receiver parameter whose parts could be annotated");
    }
    String receiver = type + (method.parameters().isEmpty() ? " this" : " this, ");
    return new InsertionPoint(first, Style.NEW_RECEIVER, List.of(), 1, receiver);
  }

  /** A record's components, to which Spoon gives no position. */
  List<SourceDeclaration> componentsOf(SourceDeclaration record) {
    TokenCursor cursor = afterName(record);
    cursor.skipGroup('<', '>');
    List<SourceDeclaration> components = new ArrayList<>();
    while (cursor.take("(") || cursor.take(",")) {
      int start = cursor.offset();
      TypeSyntax.read(cursor);
      int nameStart = cursor.offset();
      components.add(
          new SourceDeclaration(
              DeclarationKind.VARIABLE, cursor.word(), start, nameStart, List.of()));
    }
    return components;
  }

  boolean isCompactConstructor(SourceDeclaration declaration) {
    return declaration.kind() == DeclarationKind.CONSTRUCTOR && afterName(declaration).sees("{");
  }

  private static InsertionPoint pointAt(DeclarationPrefix prefix, TypeSyntax type, String path)
      throws UnplaceableException {
    TypeSyntax part = type.at(path);
    List<WrittenAnnotation> written = new ArrayList<>(part.written());
    if (part.form() == TypeSyntax.Form.NAMED && path.replace("[", "").isEmpty()) {
      written.addAll(prefix.written());
    }
    return new InsertionPoint(part.offset(), Style.ON_TYPE, written);
  }

  private DeclarationPrefix prefixOf(SourceDeclaration declaration) {
    return DeclarationPrefix.read(new TokenCursor(code, declaration.start()));
  }

  private TokenCursor afterName(SourceDeclaration declaration) {
    TokenCursor cursor = new TokenCursor(code, declaration.nameStart());
    cursor.word();
    return cursor;
  }
}
