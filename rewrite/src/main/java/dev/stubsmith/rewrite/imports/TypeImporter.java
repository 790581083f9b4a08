package dev.stubsmith.rewrite.imports;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.rewrite.parse.TypeScope;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Chooses how one source file refers to a type: by its simple name, with an import if need be, or
 * by its qualified name on a clash.
 */
public final class TypeImporter {
  private final String code;
  private final String packagePrefix;
  private final ImportList imports;
  private final TypeScope scope;
  private final Map<String, String> chosen = new HashMap<>();
  private final SortedSet<String> newImports = new TreeSet<>();

  public TypeImporter(String text, ImportList imports, TypeScope scope) {
    this.code = JavaText.skeleton(text);
    String packageName = JavaText.packageOf(text);
    this.packagePrefix = packageName.isEmpty() ? "" : packageName + ".";
    this.imports = imports;
    this.scope = scope;
  }

  public String nameFor(String type) {
    String name = chosen.get(type);
    if (name == null) {
      name = choose(type);
      chosen.put(type, name);
    }
    return name;
  }

  /** What the names given so far need. */
  public SortedSet<String> newImports() {
    return newImports;
  }

  private String choose(String type) {
    String simple = type.substring(type.lastIndexOf('.') + 1);
    if (scope.shadows(simple) || chosen.containsValue(simple) || !scope.exists(type)) {
      return type;
    }
    List<String> meanings = meaningsOf(simple);
    if (meanings.equals(List.of(type))) {
      return simple;
    }
    // An import outranks the package and the wildcards, so it may only be added for an unused name.
    boolean used =
        Pattern.compile("(?<![\\w.$])" + Pattern.quote(simple) + "(?![\\w$])").matcher(code).find();
    if (used || !imports.named(simple).isEmpty() || type.equals(simple)) {
      return type;
    }
    newImports.add(type);
    return simple;
  }

  /** The types that a simple name stands for now, by the precedence of JLS 6.4.1. */
  private List<String> meaningsOf(String simple) {
    if (!imports.named(simple).isEmpty()) {
      return imports.named(simple);
    }
    if (scope.exists(packagePrefix + simple)) {
      return List.of(packagePrefix + simple);
    }
    return Stream.concat(Stream.of("java.lang."), imports.wildcards().stream())
        .map(prefix -> prefix + simple)
        .filter(scope::exists)
        .distinct()
        .toList();
  }
}
