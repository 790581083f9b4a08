package dev.stubsmith.rewrite.write;

import dev.stubsmith.rewrite.imports.TypeImporter;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.claim.Value.ArrayValue;
import dev.stubsmith.stubs.claim.Value.ClassLiteral;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Prints annotations for one file, with its names and its indentation. */
final class AnnotationPrinter {
  private static final int WIDTH = 100;
  private static final int TAB_WIDTH = 4;

  /** The indentation of the first line after an opening brace. */
  private static final Pattern FIRST_INDENT = Pattern.compile("\\{\\s*[\\r\\n]([ \\t]+)\\S");

  private final TypeImporter names;
  private final String step;

  AnnotationPrinter(TypeImporter names, String code) {
    this.names = names;
    Matcher indent = FIRST_INDENT.matcher(code);
    step = indent.find() ? indent.group(1) : "    ";
  }

  String inline(Annotation annotation) {
    return "@" + names.nameFor(annotation.type()) + shortened(annotation).arguments();
  }

  /** The indented annotation, on several lines if one would be too long. */
  List<String> lines(Annotation annotation, String indent) {
    String whole = indent + inline(annotation);
    Map<String, Value> values = shortened(annotation).values();
    if (fits(whole) || values.isEmpty()) {
      return List.of(whole);
    }
    String opening = indent + "@" + names.nameFor(annotation.type()) + "(";
    Value only = values.size() == 1 ? values.get("value") : null;
    if (only != null) {
      return only.items().size() > 1
          ? array(opening, only, indent, ")")
          : List.of(opening, indent + step + only + ")");
    }
    List<String> lines = new ArrayList<>(List.of(opening));
    int left = values.size();
    for (Map.Entry<String, Value> element : values.entrySet()) {
      String head = indent + step + element.getKey() + " = ";
      String tail = --left > 0 ? "," : ")";
      Value value = element.getValue();
      boolean oneLine = fits(head + value + tail) || value.items().size() < 2;
      lines.addAll(
          oneLine ? List.of(head + value + tail) : array(head, value, indent + step, tail));
    }
    return lines;
  }

  private List<String> array(String head, Value array, String indent, String tail) {
    List<String> lines = new ArrayList<>(List.of(head + "{"));
    int left = array.items().size();
    for (Value item : array.items()) {
      lines.add(indent + step + item + (--left > 0 ? "," : ""));
    }
    lines.add(indent + "}" + tail);
    return lines;
  }

  private static boolean fits(String line) {
    return line.replace("\t", " ".repeat(TAB_WIDTH)).length() <= WIDTH;
  }

  private Annotation shortened(Annotation annotation) {
    Map<String, Value> values = new LinkedHashMap<>(annotation.values());
    values.replaceAll((element, value) -> shortened(value));
    return new Annotation(annotation.type(), values);
  }

  private Value shortened(Value value) {
    if (value instanceof ArrayValue array) {
      return new ArrayValue(array.items().stream().map(this::shortened).toList());
    }
    return value instanceof ClassLiteral literal
        ? new ClassLiteral(names.nameFor(literal.name()))
        : value;
  }
}
