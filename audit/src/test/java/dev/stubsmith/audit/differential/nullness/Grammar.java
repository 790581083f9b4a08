package dev.stubsmith.audit.differential.nullness;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A weighted grammar of Java fragments, read from resources. A line {@code [Name]} or {@code [Name
 * variant]} starts a nonterminal, and each line below it is a production. A variant is a role, or a
 * kind of place.
 *
 * <pre>
 * 3* text         a production of weight 3
 * text &#64;&#64; member   also declares a member of the program's class
 * #Name           a nonterminal: that of the current role, or else of the place, or else the plain one
 * #Name:Role      the same in another role; * is any role
 * #Name(text)     the same, with the text for $x
 * $n              a number unique to this use of the production
 * $T              the current role's Java type
 * $static         "static" or nothing, throughout a program
 * \n              a line break
 * </pre>
 */
final class Grammar {
  private static final Pattern HEADER = Pattern.compile("\\[([\\w ]+)]");
  private static final Pattern WEIGHT = Pattern.compile("(\\d+)\\* (.*)");

  /** A production appears as often as its weight says. */
  private final Map<String, List<String>> productions = new LinkedHashMap<>();

  Grammar(List<String> resources) {
    for (String resource : resources) {
      List<String> current = new ArrayList<>();
      for (String line : read(resource + ".grammar").lines().toList()) {
        Matcher header = HEADER.matcher(line);
        Matcher weight = WEIGHT.matcher(line);
        if (header.matches()) {
          current = productions.computeIfAbsent(header.group(1), unused -> new ArrayList<>());
        } else if (weight.matches()) {
          current.addAll(Collections.nCopies(Integer.parseInt(weight.group(1)), weight.group(2)));
        } else if (!line.isBlank() && !line.startsWith("//")) {
          current.add(line);
        }
      }
    }
  }

  /** The productions of the first variant that has the nonterminal, or else its plain ones. */
  List<String> productions(String name, String... variants) {
    for (String variant : variants) {
      if (productions.containsKey(name + " " + variant)) {
        return productions.get(name + " " + variant);
      }
    }
    if (!productions.containsKey(name)) {
      throw new IllegalArgumentException("no #" + name + " for " + List.of(variants));
    }
    return productions.get(name);
  }

  List<String> variantsOf(String name) {
    return productions.keySet().stream()
        .filter(key -> key.startsWith(name + " "))
        .map(key -> key.substring(name.length() + 1))
        .toList();
  }

  private static String read(String resource) {
    try (InputStream in = Grammar.class.getResourceAsStream(resource)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + resource, e);
    }
  }
}
