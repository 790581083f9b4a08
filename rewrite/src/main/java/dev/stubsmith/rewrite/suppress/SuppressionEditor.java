package dev.stubsmith.rewrite.suppress;

import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.sources.SourceFile;
import dev.stubsmith.stubs.claim.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.stream.Collectors;

/** Adds {@code @SuppressWarnings} strings to a source file, each marked as unreviewed. */
public final class SuppressionEditor {
  /** The word that users search for. */
  public static final String MARK = "Unreviewed";

  private final String text;
  private final String name;

  private SuppressionEditor(SourceFile file) {
    text = file.text();
    name =
        SuppressionSiteScanner.importsAnother(file)
            ? "java.lang.SuppressWarnings"
            : "SuppressWarnings";
  }

  /** The file with these strings at these sites of it. */
  public static SourceFile add(SourceFile file, Map<SuppressionSite, SortedSet<String>> strings) {
    SuppressionEditor editor = new SuppressionEditor(file);
    List<TextEdit> edits = new ArrayList<>();
    strings.forEach(
        (site, own) -> {
          List<String> literals =
              own.stream().map(one -> new Value.StringValue(one).toString()).toList();
          edits.addAll(
              site.written()
                  .map(written -> editor.extend(written, literals))
                  .orElseGet(() -> List.of(editor.annotate(site, literals))));
        });
    return file.withText(TextEdit.applyAll(file.text(), edits));
  }

  private TextEdit annotate(SuppressionSite site, List<String> literals) {
    String value = literals.size() == 1 ? literals.get(0) : "{" + String.join(", ", literals) + "}";
    String annotation = "@" + name + "(" + value + ")";
    int lineStart = SourceLines.startOf(text, site.start());
    String indent = text.substring(lineStart, site.start());
    if (site.isParameter() || !indent.isBlank()) {
      return new TextEdit(site.start(), annotation + " /* " + MARK + " */ ");
    }
    return new TextEdit(
        lineStart, indent + annotation + " // " + MARK + SourceLines.separatorAt(text, lineStart));
  }

  /** Each new string gets its own mark, since a person has reviewed the others. */
  private List<TextEdit> extend(SuppressionSite.WrittenSuppression written, List<String> literals) {
    String added =
        literals.stream()
            .map(literal -> literal + " /* " + MARK + " */")
            .collect(Collectors.joining(", "));
    if (written.items().isEmpty()) {
      return List.of(new TextEdit(written.valueEnd() - 1, added));
    }
    if (text.charAt(written.valueStart()) == '{') {
      return List.of(new TextEdit(written.items().get(0).start(), added + ", "));
    }
    return List.of(
        new TextEdit(written.valueStart(), "{" + added + ", "),
        new TextEdit(written.valueEnd(), "}"));
  }
}
