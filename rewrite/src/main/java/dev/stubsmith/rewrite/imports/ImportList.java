package dev.stubsmith.rewrite.imports;

import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import dev.stubsmith.common.TextEdit;
import dev.stubsmith.rewrite.parse.TokenCursor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The import declarations of a source file, and the edits that add more in the right order. */
public final class ImportList {
  private static final Pattern STATEMENT =
      Pattern.compile(
          "\\G[\\s;]*+(package|import\\s+static|import\\s+module(?=\\s+\\w)|import)\\s([^;]+);");
  private static final Pattern BLANK_LINE = Pattern.compile("(?>\\r\\n|[\\r\\n])[ \\t]*[\\r\\n]");

  /**
   * One statement and its range; an ordinary import is one that is neither static nor of a module.
   */
  record ImportLine(String name, boolean ordinary, int start, int end) {}

  private final String text;
  private final String code;
  private final List<ImportLine> imports = new ArrayList<>();
  private int headerEnd;

  public ImportList(String text) {
    this.text = text;
    code = JavaText.skeleton(text);
    for (Matcher statement = STATEMENT.matcher(code); statement.find(); ) {
      headerEnd = statement.end();
      if (!statement.group(1).equals("package")) {
        String name = statement.group(2).replaceAll("\\s", "");
        imports.add(
            new ImportLine(
                name, statement.group(1).equals("import"), statement.start(1), statement.end()));
      }
    }
  }

  /** What is imported by this simple name. */
  List<String> named(String simpleName) {
    return imports.stream()
        .map(ImportLine::name)
        .filter(name -> name.endsWith("." + simpleName))
        .distinct()
        .toList();
  }

  /** What is imported on demand, each with its last dot. */
  List<String> wildcards() {
    return named("*").stream().map(name -> name.substring(0, name.length() - 1)).toList();
  }

  /** The ordinary imports, as blank lines divide them. */
  List<List<ImportLine>> blocks() {
    List<List<ImportLine>> blocks = new ArrayList<>();
    int previousEnd = 0;
    for (ImportLine each : imports) {
      if (each.ordinary()) {
        if (blocks.isEmpty() || BLANK_LINE.matcher(text).region(previousEnd, each.start()).find()) {
          blocks.add(new ArrayList<>());
        }
        blocks.get(blocks.size() - 1).add(each);
        previousEnd = each.end();
      }
    }
    return blocks;
  }

  public List<TextEdit> insertionsFor(SortedSet<String> names, ImportStyle style) {
    List<List<ImportLine>> blocks = blocks();
    List<TextEdit> insertions = new ArrayList<>();
    List<String> withoutBlock = new ArrayList<>();
    for (String name : names) {
      blocks.stream()
          .filter(
              block ->
                  !style.jdkApart()
                      || block.stream()
                          .anyMatch(
                              each -> ImportStyle.isJdk(each.name()) == ImportStyle.isJdk(name)))
          .max(Comparator.comparingInt(block -> sharedPrefixLength(block, name)))
          .ifPresentOrElse(
              block -> insertions.add(into(block, name)), () -> withoutBlock.add(name));
    }
    if (!withoutBlock.isEmpty()) {
      insertions.add(newBlock(withoutBlock, blocks, style));
    }
    return insertions;
  }

  /**
   * The length, in name parts, of the longest prefix that the name shares with an import of the
   * block.
   */
  private static int sharedPrefixLength(List<ImportLine> block, String name) {
    List<String> parts = List.of(name.split("\\.", -1));
    return block.stream()
        .mapToInt(each -> Arrays.mismatch(parts.toArray(), each.name().split("\\.", -1)))
        .max()
        .orElse(0);
  }

  private TextEdit into(List<ImportLine> block, String name) {
    ImportLine previous = null;
    for (ImportLine each : block) {
      previous = each.name().compareTo(name) < 0 ? each : previous;
    }
    return previous == null
        ? before(block.get(0).start(), List.of(name), 1)
        : after(previous.end(), List.of(name), 1);
  }

  private TextEdit newBlock(List<String> names, List<List<ImportLine>> blocks, ImportStyle style) {
    if (!blocks.isEmpty()) {
      List<ImportLine> last = blocks.get(blocks.size() - 1);
      return ImportStyle.isJdk(names.get(0)) == style.jdkFirst()
          ? before(blocks.get(0).get(0).start(), names, 2)
          : after(last.get(last.size() - 1).end(), names, 2);
    }
    if (headerEnd > 0) {
      return after(headerEnd, names, 2);
    }
    // Below a licence, but above the class's Javadoc and any remark that touches the class.
    int first = new TokenCursor(code, 0).offset();
    int javadoc = text.lastIndexOf("/**", first);
    int start = SourceLines.startOf(text, javadoc >= 0 ? javadoc : first);
    return before(startsOutsideComment(start) ? start : 0, names, 2);
  }

  private TextEdit before(int offset, List<String> names, int lineEnds) {
    String separator = SourceLines.separatorAt(text, offset);
    return new TextEdit(offset, statements(names, separator) + separator.repeat(lineEnds));
  }

  /** After a statement and the remark on its line, unless more code or a longer comment follows. */
  private TextEdit after(int end, List<String> names, int lineEnds) {
    int lineEnd = SourceLines.endOf(text, end);
    if (!code.substring(end, lineEnd).isBlank() || !startsOutsideComment(lineEnd)) {
      return new TextEdit(end, " " + statements(names, " "));
    }
    String separator = SourceLines.separatorAt(text, end);
    return new TextEdit(lineEnd, separator.repeat(lineEnds) + statements(names, separator));
  }

  /** Whether a new line that starts at the offset would be code. */
  private boolean startsOutsideComment(int offset) {
    return JavaText.withoutComments(text.substring(0, offset) + "\n;").endsWith(";");
  }

  private static String statements(List<String> names, String separator) {
    return names.stream()
        .map(name -> "import " + name + ";")
        .collect(Collectors.joining(separator));
  }
}
