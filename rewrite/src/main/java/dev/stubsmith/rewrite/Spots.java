package dev.stubsmith.rewrite;

import dev.stubsmith.rewrite.Cursor.Written;
import dev.stubsmith.rewrite.Spot.Style;
import dev.stubsmith.sources.JavaText;
import java.util.ArrayList;
import java.util.List;

/** Finds where in a declaration's text a careful person would put an annotation. */
final class Spots {
  private final String text;
  private final String code;

  Spots(String text) {
    this.text = text;
    this.code = JavaText.skeleton(text);
  }

  /** On a line above a class or member, unless that shares its line. */
  Spot above(Declaration declaration) {
    Header header = headerOf(declaration);
    for (int i = header.openings().size() - 1; i >= 0; i--) {
      int opening = header.openings().get(i);
      int lineStart = Lines.startOf(text, opening);
      String before = text.substring(lineStart, opening);
      // A remark such as /* package */ stays with the modifiers; Javadoc must stay before us.
      if (before.isBlank()
          || (code.substring(lineStart, opening).isBlank()
              && before.strip().startsWith("/*")
              && !before.contains("/**"))) {
        return new Spot(lineStart, Style.OWN_LINE, header.written());
      }
    }
    return before(declaration);
  }

  /** Before the modifiers, on their line. */
  Spot before(Declaration declaration) {
    Header header = headerOf(declaration);
    return new Spot(
        header.openings().get(header.openings().size() - 1), Style.INLINE, header.written());
  }

  /**
   * For an annotation of both a declaration and its type, such as {@code @MustCallAlias}. The
   * checkers warn if it stands any earlier.
   */
  Spot afterModifiers(Declaration declaration) {
    Header header = headerOf(declaration);
    return new Spot(header.modifiersEnd(), Style.ON_TYPE, header.written());
  }

  /** At the type of a variable, the result of a method, or the name of a constructor. */
  Spot onType(Declaration declaration, String path) throws Unplaceable {
    Header header = headerOf(declaration);
    if (declaration.kind() == Declaration.Kind.CONSTRUCTOR) {
      if (!path.isEmpty()) {
        throw new Unplaceable("a constructor's result has no parts to annotate");
      }
      return new Spot(header.modifiersEnd(), Style.ON_TYPE, header.written());
    }
    Cursor cursor = new Cursor(code, header.typeStart());
    if (cursor.copy().word().equals("void")) {
      throw new Unplaceable("the method returns nothing");
    }
    Cursor afterName = afterName(declaration);
    afterName.skipGroup('(', ')');
    return spotAt(header, TypeSyntax.read(cursor).withBrackets(afterName), path);
  }

  /** At a method's {@code this} parameter, which is added with the given type if it is missing. */
  Spot onReceiver(Declaration method, String type, String path) throws Unplaceable {
    Cursor cursor = afterName(method);
    cursor.take("(");
    int first = cursor.offset();
    Header header = Header.read(cursor);
    TypeSyntax firstType = TypeSyntax.read(cursor);
    if (cursor.word().equals("this")) {
      return spotAt(header, firstType, path);
    }
    if (!path.isEmpty()) {
      throw new Unplaceable("the method has no receiver parameter whose parts could be annotated");
    }
    String receiver = type + (method.parameters().isEmpty() ? " this" : " this, ");
    return new Spot(first, Style.NEW_RECEIVER, List.of(), 1, receiver);
  }

  /** A record's components, to which Spoon gives no position. */
  List<Declaration> componentsOf(Declaration record) {
    Cursor cursor = afterName(record);
    cursor.skipGroup('<', '>');
    List<Declaration> components = new ArrayList<>();
    while (cursor.take("(") || cursor.take(",")) {
      int start = cursor.offset();
      TypeSyntax.read(cursor);
      int nameStart = cursor.offset();
      components.add(
          new Declaration(Declaration.Kind.VARIABLE, cursor.word(), start, nameStart, List.of()));
    }
    return components;
  }

  boolean isCompactConstructor(Declaration declaration) {
    return declaration.kind() == Declaration.Kind.CONSTRUCTOR && afterName(declaration).sees("{");
  }

  private static Spot spotAt(Header header, TypeSyntax type, String path) throws Unplaceable {
    TypeSyntax part = type.at(path);
    List<Written> written = new ArrayList<>(part.written());
    if (part.form() == TypeSyntax.Form.NAMED && path.replace("[", "").isEmpty()) {
      written.addAll(header.written());
    }
    return new Spot(part.offset(), Style.ON_TYPE, written);
  }

  private Header headerOf(Declaration declaration) {
    return Header.read(new Cursor(code, declaration.start()));
  }

  private Cursor afterName(Declaration declaration) {
    Cursor cursor = new Cursor(code, declaration.nameStart());
    cursor.word();
    return cursor;
  }
}
