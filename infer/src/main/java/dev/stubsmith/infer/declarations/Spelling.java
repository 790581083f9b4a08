package dev.stubsmith.infer.declarations;

import dev.stubsmith.infer.signature.ClassName;
import dev.stubsmith.infer.signature.Identifiers;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Names the classes in one stub file: without their package, unless two share a simple name. */
final class Spelling {
  private final Set<String> qualified;
  private final Map<String, Set<String>> bySimpleName = new HashMap<>();
  private boolean unspellable;

  /** {@code qualified} holds the simple names of the classes to be named in full. */
  Spelling(Set<String> qualified) {
    this.qualified = qualified;
  }

  String spell(ClassName name) {
    String canonical = name.canonical();
    bySimpleName.computeIfAbsent(name.simple(), simple -> new HashSet<>()).add(canonical);
    String spelled = qualified.contains(name.simple()) ? canonical : name.nested();
    unspellable |= !Identifiers.isTypeName(spelled);
    return spelled;
  }

  /** Whether Java cannot spell some class that was named since the last call. */
  boolean metUnspellable() {
    boolean met = unspellable;
    unspellable = false;
    return met;
  }

  /** The simple names that have stood for several classes. */
  Set<String> clashes() {
    return bySimpleName.entrySet().stream()
        .filter(entry -> entry.getValue().size() > 1)
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }
}
