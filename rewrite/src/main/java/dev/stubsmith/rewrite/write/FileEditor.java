package dev.stubsmith.rewrite.write;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.rewrite.imports.ImportList;
import dev.stubsmith.rewrite.imports.ImportStyle;
import dev.stubsmith.rewrite.imports.TypeImporter;
import dev.stubsmith.rewrite.parse.TypeScope;
import dev.stubsmith.rewrite.place.InsertionPoint;
import dev.stubsmith.rewrite.place.Placement;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Produces the new text of one source file from its placements, adding the imports that they need.
 */
public final class FileEditor {
  private final SourceFile file;
  private final String text;
  private final String code;
  private final ImportList imports;
  private final ImportStyle style;
  private final TypeImporter names;
  private final AnnotationPrinter printer;

  public FileEditor(SourceFile file, TypeScope scope, ImportStyle style) {
    this.file = file;
    this.style = style;
    text = file.text();
    code = JavaText.withoutComments(text);
    imports = new ImportList(text);
    names = new TypeImporter(text, imports, scope);
    printer = new AnnotationPrinter(names, code);
  }

  public FileChange insert(List<Placement> placements) {
    Map<InsertionPoint, Set<Annotation>> byPoint =
        new TreeMap<>(
            Comparator.comparingInt(InsertionPoint::offset).thenComparing(InsertionPoint::style));
    for (Placement placement : placements) {
      byPoint
          .computeIfAbsent(placement.point(), point -> new LinkedHashSet<>())
          .add(placement.claim().annotation());
    }
    List<TextEdit> annotations = new ArrayList<>();
    byPoint.forEach(
        (point, all) -> annotations.add(new TextEdit(point.offset(), escape(textAt(point, all)))));
    List<TextEdit> insertions = new ArrayList<>();
    for (TextEdit line : imports.insertionsFor(names.newImports(), style)) {
      insertions.add(new TextEdit(line.start(), escape(line.text())));
    }
    insertions.addAll(annotations);

    return new FileChange(file, file.withText(TextEdit.applyAll(text, insertions)), placements);
  }

  private String textAt(InsertionPoint point, Set<Annotation> annotations) {
    StringBuilder inserted = new StringBuilder();
    int offset = point.offset();
    if (point.style() == InsertionPoint.Style.OWN_LINE) {
      for (Annotation annotation : annotations) {
        for (String line : printer.lines(annotation, SourceLines.indentAt(text, offset))) {
          inserted.append(line).append(SourceLines.separatorAt(text, offset));
        }
      }
      return inserted.toString();
    }
    if (offset > 0
        && !Character.isWhitespace(text.charAt(offset - 1))
        && "(<.".indexOf(text.charAt(offset - 1)) < 0) {
      inserted.append(' ');
    }
    annotations.forEach(annotation -> inserted.append(printer.inline(annotation)).append(' '));
    return inserted.append(point.receiver()).toString();
  }

  /**
   * A character that the code does not use yet may not survive the encoding that its build states.
   */
  private String escape(String inserted) {
    StringBuilder escaped = new StringBuilder();
    for (int at = 0; at < inserted.length(); at++) {
      char c = inserted.charAt(at);
      boolean safe = c < 128 || (!Character.isSurrogate(c) && code.indexOf(c) >= 0);
      escaped.append(safe ? String.valueOf(c) : String.format("\\u%04x", (int) c));
    }
    return escaped.toString();
  }
}
