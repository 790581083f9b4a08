package dev.stubsmith.infer.signature;

import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/** Which names from class files can be written in Java source. */
public final class Identifiers {
  private static final Set<String> NOT_FOR_TYPES =
      Set.of("permits", "record", "sealed", "var", "yield");

  private Identifiers() {}

  /** For a member, parameter or type variable. */
  public static boolean isName(String name) {
    return SourceVersion.isIdentifier(name)
        && !SourceVersion.isKeyword(name)
        && (isPlain(name) || name.codePoints().noneMatch(Character::isIdentifierIgnorable));
  }

  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) < '$' || name.charAt(i) > 'z') {
        return false;
      }
    }
    return true;
  }

  /** For a class, qualified or not. */
  public static boolean isTypeName(String dotted) {
    return Stream.of(dotted.split("\\.", -1)).allMatch(Identifiers::isName)
        && !NOT_FOR_TYPES.contains(dotted.substring(dotted.lastIndexOf('.') + 1));
  }
}
