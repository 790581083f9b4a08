package dev.stubsmith.rewrite;

import dev.stubsmith.sources.JavaText;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Turns the placements in one file into insertions. */
final class FileEditor {
  private final SourceFile file;
  private final String text;
  private final String code;
  private final ImportList imports;
  private final ImportStyle style;
  private final TypeNames names;
  private final AnnotationPrinter printer;

  FileEditor(SourceFile file, TypeScope scope, ImportStyle style) {
    this.file = file;
    this.style = style;
    text = file.text();
    code = JavaText.withoutComments(text);
    imports = new ImportList(text);
    names = new TypeNames(text, imports, scope);
    printer = new AnnotationPrinter(names, code);
  }

  Change insert(List<Placement> placements) {
    Map<Spot, Set<Annotation>> bySpot =
        new TreeMap<>(Comparator.comparingInt(Spot::offset).thenComparing(Spot::style));
    for (Placement placement : placements) {
      bySpot
          .computeIfAbsent(placement.spot(), spot -> new LinkedHashSet<>())
          .add(placement.claim().annotation());
    }
    List<Insertion> annotations = new ArrayList<>();
    bySpot.forEach(
        (spot, all) -> annotations.add(new Insertion(spot.offset(), escape(textAt(spot, all)))));
    List<Insertion> insertions = new ArrayList<>();
    for (Insertion line : imports.insertionsFor(names.newImports(), style)) {
      insertions.add(new Insertion(line.offset(), escape(line.text())));
    }
    insertions.addAll(annotations);
    List<Claim> placed = placements.stream().map(Placement::claim).sorted().toList();
    return new Change(file, file.withText(Insertion.applyAll(text, insertions)), placed);
  }

  private String textAt(Spot spot, Set<Annotation> annotations) {
    StringBuilder inserted = new StringBuilder();
    int offset = spot.offset();
    if (spot.style() == Spot.Style.OWN_LINE) {
      for (Annotation annotation : annotations) {
        for (String line : printer.lines(annotation, Lines.indentAt(text, offset))) {
          inserted.append(line).append(Lines.separatorAt(text, offset));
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
    return inserted.append(spot.receiver()).toString();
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
