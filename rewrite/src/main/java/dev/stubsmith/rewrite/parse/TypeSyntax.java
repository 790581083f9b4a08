package dev.stubsmith.rewrite.parse;

import dev.stubsmith.rewrite.parse.TokenCursor.WrittenAnnotation;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A syntax tree for a type, with source offsets. It is parsed here because Spoon's positions do not
 * reach brackets or the parts of a qualified name.
 *
 * @param offset where an annotation on it goes: before its last name, its bracket or its {@code ?}
 * @param parts the component of an array, the bound of a wildcard, or else the type arguments
 */
public record TypeSyntax(
    Form form, int offset, List<WrittenAnnotation> written, List<TypeSyntax> parts) {
  public enum Form {
    NAMED,
    ARRAY,
    WILDCARD
  }

  private static final Pattern STEP = Pattern.compile("(\\d{1,3});|.");

  public static TypeSyntax read(TokenCursor cursor) {
    List<WrittenAnnotation> written = cursor.annotations();
    int offset = cursor.offset();
    if (cursor.take("?")) {
      List<TypeSyntax> bound = cursor.word().isEmpty() ? List.of() : List.of(read(cursor));
      return new TypeSyntax(Form.WILDCARD, offset, written, bound);
    }
    cursor.word();
    List<TypeSyntax> arguments = new ArrayList<>();
    if (cursor.take("<")) {
      do {
        arguments.add(read(cursor));
      } while (cursor.take(","));
      cursor.take(">");
    }
    return cursor.takeDot()
        ? read(cursor)
        : new TypeSyntax(Form.NAMED, offset, written, arguments).withBrackets(cursor);
  }

  /**
   * The array of this type that the next brackets declare. The first is the outermost (JLS 10.2).
   */
  public TypeSyntax withBrackets(TokenCursor cursor) {
    TokenCursor ahead = cursor.copy();
    ahead.annotations();
    if (!ahead.sees("[") && !ahead.sees("...")) {
      return this;
    }
    List<WrittenAnnotation> onBracket = cursor.annotations();
    int bracket = cursor.offset();
    if (!cursor.take("...")) {
      cursor.skipGroup('[', ']');
    }
    return new TypeSyntax(Form.ARRAY, bracket, onBracket, List.of(withBrackets(cursor)));
  }

  /** The part at a {@link Target#typePath}. */
  public TypeSyntax at(String path) throws UnplaceableException {
    TypeSyntax part = this;
    for (Matcher step = STEP.matcher(path); step.find(); ) {
      String argument = step.group(1);
      int index = argument == null ? 0 : Integer.parseInt(argument);
      boolean fits =
          switch (part.form) {
            case NAMED -> argument != null;
            case ARRAY -> step.group().equals("[");
            case WILDCARD -> step.group().equals("*");
          };
      if (!fits || index >= part.parts.size()) {
        throw new UnplaceableException("the type as written has no such part");
      }
      part = part.parts.get(index);
    }
    return part;
  }
}
