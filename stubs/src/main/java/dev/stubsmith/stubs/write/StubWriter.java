package dev.stubsmith.stubs.write;

import dev.stubsmith.stubs.model.ClassStub;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Prints a top-level class as a whole stub file. */
public final class StubWriter {
  private StubWriter() {}

  /**
   * The file's text. Annotations are imported, but for the second of two with one simple name.
   * Other types need no import in a stub, and one that is off the class path would draw a warning.
   */
  public static String write(ClassStub type) {
    Map<String, String> imports = new HashMap<>();
    List<String> body = new StubPrinter(name -> spell(name, imports)).lines(type);
    StringBuilder text = new StringBuilder();
    if (!type.packageName().isEmpty()) {
      text.append("package ").append(type.packageName()).append(";\n\n");
    }
    for (String name : new TreeSet<>(imports.values())) {
      text.append("import ").append(name).append(";\n");
    }
    text.append(imports.isEmpty() ? "" : "\n");
    body.forEach(line -> text.append(line).append('\n'));
    return text.toString();
  }

  private static String spell(String name, Map<String, String> imports) {
    String simple = name.substring(name.lastIndexOf('.') + 1);
    return imports.computeIfAbsent(simple, unused -> name).equals(name) ? simple : name;
  }
}
