package dev.stubsmith.audit.differential.nullness;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One random derivation from a {@link Grammar}, with the members that it has declared. */
final class Derivation {
  private static final Pattern NONTERMINAL = Pattern.compile("#(\\w+)(?::(\\w+|\\*))?(\\()?");

  private final Grammar grammar;
  private final RandomGenerator random;
  private final String place;
  private final List<String> members = new ArrayList<>();
  private final List<String> roles = new ArrayList<>();
  private int uses;

  Derivation(Grammar grammar, RandomGenerator random, String place) {
    this.grammar = grammar;
    this.random = random;
    this.place = place;
  }

  String expand(String nonterminal) {
    return expand(nonterminal, "", "");
  }

  /** Each comes after those that its initialiser reads. */
  List<String> members() {
    return members;
  }

  /** The roles entered, outermost first. */
  List<String> roles() {
    return roles;
  }

  private String expand(String nonterminal, String role, String argument) {
    String production =
        pick(grammar.productions(nonterminal, role, place)).replace("$n", Integer.toString(uses++));
    if (production.contains("$T")) {
      production = production.replace("$T", grammar.productions("Type", role).get(0));
    }
    String[] parts = production.replace("$x", argument).split(" @@ ", -1);
    for (int i = 1; i < parts.length; i++) {
      members.add(fill(parts[i], role));
    }
    return fill(parts[0], role);
  }

  private String fill(String text, String role) {
    StringBuilder filled = new StringBuilder();
    Matcher hole = NONTERMINAL.matcher(text);
    int done = 0;
    while (hole.find(done)) {
      filled.append(text, done, hole.start());
      done = hole.group(3) == null ? hole.end() : afterClosingParenthesis(text, hole.end());
      String argument = hole.group(3) == null ? "" : text.substring(hole.end(), done - 1);
      String next = Objects.requireNonNullElse(hole.group(2), role);
      if (next.equals("*")) {
        // A role is as likely as it has uses.
        next =
            pick(
                grammar.variantsOf("Type").stream()
                    .flatMap(each -> grammar.productions("Use", each).stream().map(use -> each))
                    .toList());
      }
      if (!next.equals(role)) {
        roles.add(next);
      }
      filled.append(expand(hole.group(1), next, argument));
    }
    return filled.append(text, done, text.length()).toString();
  }

  private static int afterClosingParenthesis(String text, int start) {
    int end = start;
    for (int depth = 1; depth > 0; end++) {
      depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
    }
    return end;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
