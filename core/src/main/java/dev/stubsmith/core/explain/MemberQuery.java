package dev.stubsmith.core.explain;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.claim.Member;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Resolves a member name typed by the user, such as {@code shop.Cart#add}. The package may be left
 * out, a constructor is {@code <init>} or the class's name, and {@code add(String, int)} picks an
 * overload.
 */
final class MemberQuery {
  private static final Pattern SYNTAX = Pattern.compile("([^#()]+)(?:#([^#()]+)(\\(.*)?)?");

  private MemberQuery() {}

  static List<Member> find(String query, List<Member> members) {
    Matcher parts = SYNTAX.matcher(query.replace("::", "#").replaceAll("\\s", ""));
    if (!parts.matches()) {
      throw new InputException("'" + query + "' is not a member; write it like 'shop.Cart#add'");
    }
    List<Member> inClass = inClass(parts.group(1), members);
    String name = parts.group(2);
    if (name == null) {
      return inClass;
    }
    List<Member> named = inClass.stream().filter(member -> hasName(member, name)).toList();
    if (named.isEmpty()) {
      List<String> names =
          inClass.stream()
              .filter(member -> !member.isClass())
              .map(Member::name)
              .distinct()
              .toList();
      throw new InputException(
          parts.group(1) + " declares no member " + name + "; it has " + String.join(", ", names));
    }
    String signature = parts.group(3);
    List<Member> chosen =
        named.stream()
            .filter(member -> signature == null || hasSignature(member, signature))
            .toList();
    if (chosen.isEmpty()) {
      throw new InputException("no overload matches '" + query + "'; there are " + named);
    }
    return chosen;
  }

  private static List<Member> inClass(String name, List<Member> members) {
    String wanted = dotted(name);
    List<Member> found =
        members.stream().filter(member -> dotted(member.className()).equals(wanted)).toList();
    if (found.isEmpty()) {
      found =
          members.stream().filter(member -> dotted(member.className()).endsWith(wanted)).toList();
    }
    if (found.isEmpty()) {
      throw new InputException(
          "the inputs have no class " + name + "; write a member like 'shop.Cart#add'");
    }
    return found;
  }

  private static String dotted(String className) {
    return "." + className.replace('$', '.');
  }

  private static boolean hasName(Member member, String name) {
    return member.name().equals(name)
        || (member.isConstructor() && dotted(member.className()).endsWith(dotted(name)));
  }

  private static boolean hasSignature(Member member, String signature) {
    String simple = signature.replace("...", "[]").replaceAll("[^(,]*[.$]", "");
    return member.descriptor().equals(signature)
        || simple.equals("(" + String.join(",", member.simpleParameterTypes()) + ")");
  }
}
