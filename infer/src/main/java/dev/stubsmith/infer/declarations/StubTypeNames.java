package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.signature.ClassName;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The spelling of class names in one stub: simple names, unless two classes share one. */
final class StubTypeNames {
  private final Set<String> qualified;
  private final Set<ClassName> named = new LinkedHashSet<>();

  /** {@code qualified} holds the simple names of the classes to be named in full. */
  StubTypeNames(Set<String> qualified) {
    this.qualified = qualified;
  }

  String spell(ClassName name) {
    named.add(name);
    return qualified.contains(name.simple()) ? name.canonical() : name.nested();
  }

  /** The classes that have been named so far. */
  Set<ClassName> named() {
    return named;
  }

  /** The simple names that have stood for several classes. */
  Set<String> clashes() {
    Map<String, String> first = new HashMap<>();
    Set<String> clashes = new HashSet<>();
    for (ClassName name : named) {
      if (!first
          .computeIfAbsent(name.simple(), simple -> name.canonical())
          .equals(name.canonical())) {
        clashes.add(name.simple());
      }
    }
    return clashes;
  }
}
