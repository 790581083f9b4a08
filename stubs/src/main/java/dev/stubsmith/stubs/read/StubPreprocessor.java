package dev.stubsmith.stubs.read;

import com.github.javaparser.Position;
import com.github.javaparser.Range;
import com.github.javaparser.ast.Node;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.common.SourceLines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Turns a stub file into plain Java, keeping every line where it is.
 *
 * <p>A stub may hold several packages, imports between them, and constructors without a body;
 * JavaParser accepts none of these. So package and import declarations are read here and blanked
 * out, and each missing body becomes {@code {}}.
 */
final class StubPreprocessor {
  private static final Pattern NAME = Pattern.compile("[^.*]+(\\.[^.*]+)*(\\.\\*)?");

  private final StubText source;
  private final LineIndex lines;
  private final Tokenizer tokens;
  private final char[] blanked;
  private final List<Integer> missingBodies = new ArrayList<>();
  private final List<StubFile.Import> imports = new ArrayList<>();
  private final NavigableMap<Integer, String> packages = new TreeMap<>(Map.of(-1, ""));
  private final List<Integer> addedCharacters = new ArrayList<>();
  private final String java;
  private final LineIndex javaLines;

  /** The kind of body whose members are being scanned. */
  private enum BodyKind {
    FILE,
    CLASS,
    ENUM,
    ANNOTATION
  }

  StubPreprocessor(StubText source) {
    this.source = source;
    lines = new LineIndex(source.text());
    tokens = new Tokenizer(source.text());
    blanked = source.text().toCharArray();
    scanMembers(BodyKind.FILE);
    java = addBodies();
    javaLines = new LineIndex(java);
  }

  String java() {
    return java;
  }

  List<StubFile.Import> imports() {
    return imports;
  }

  /** The package in force at an offset. */
  String packageAt(int offset) {
    return Objects.requireNonNull(packages.floorEntry(offset)).getValue();
  }

  /** Whether one span comes after another, with no package declaration between them. */
  boolean follows(Span later, Span earlier) {
    return later.start() > earlier.start()
        && packages.subMap(earlier.start(), later.start()).isEmpty();
  }

  /** Where a node parsed from {@link #java()} stands in the original text. */
  Span span(Node node) {
    Range range = node.getRange().orElseThrow();
    return new Span(range.begin.line, offset(range.begin), offset(range.end) + 1);
  }

  private int offset(Position position) {
    int offset = javaLines.offsetOf(position.line, position.column);
    int found = Collections.binarySearch(addedCharacters, offset);
    return offset - (found >= 0 ? found + 1 : -found - 1);
  }

  private void scanMembers(BodyKind scope) {
    boolean more = scope != BodyKind.ENUM || skipEnumConstants();
    while (more) {
      more = scanMember(scope);
    }
  }

  /** Returns false if the enum ends with its constants. */
  private boolean skipEnumConstants() {
    while (true) {
      switch (tokens.next()) {
        case "(" -> tokens.skipGroup("(", ")");
        case "{" -> tokens.skipGroup("{", "}");
        case ";" -> {
          return true;
        }
        case "}", "" -> {
          return false;
        }
        default -> {}
      }
    }
  }

  /** Returns false at the end of the scope. */
  private boolean scanMember(BodyKind scope) {
    String token = tokens.next();
    int start = tokens.start();
    List<String> header = new ArrayList<>();
    for (; !token.isEmpty() && !token.equals("}"); token = tokens.next()) {
      if (scope == BodyKind.FILE && (token.equals("package") || token.equals("import"))) {
        // Annotations may precede a package declaration; anything else is JavaParser's to reject.
        boolean annotated = token.equals("package") && header.indexOf("@") == 0;
        readDirective(token, annotated ? start : tokens.start());
        return true;
      } else if (token.equals(";")) {
        boolean callable = header.contains("throws") || last(header).equals("(");
        if (callable && scope != BodyKind.ANNOTATION && !header.contains("=")) {
          missingBodies.add(tokens.start());
        }
        return true;
      } else if (token.equals("(")) {
        tokens.skipGroup("(", ")");
      } else if (token.equals("{") && header.contains("=")) {
        tokens.skipGroup("{", "}");
      } else if (token.equals("{")) {
        scopeOpenedBy(header).ifPresentOrElse(this::scanMembers, () -> tokens.skipGroup("{", "}"));
        return true;
      }
      header.add(token);
    }
    return false;
  }

  private static Optional<BodyKind> scopeOpenedBy(List<String> header) {
    int keyword = header.indexOf("interface");
    if (keyword > 0 && header.get(keyword - 1).equals("@")) {
      return Optional.of(BodyKind.ANNOTATION);
    }
    if (header.contains("enum")) {
      return Optional.of(BodyKind.ENUM);
    }
    int record = header.indexOf("record");
    boolean isRecord =
        record >= 0
            && record + 1 < header.size()
            && Tokenizer.isWordPart(header.get(record + 1).charAt(0));
    return keyword >= 0 || isRecord || header.contains("class")
        ? Optional.of(BodyKind.CLASS)
        : Optional.empty();
  }

  private static String last(List<String> words) {
    return words.isEmpty() ? "" : words.get(words.size() - 1);
  }

  private void readDirective(String keyword, int start) {
    int line = lines.lineOf(tokens.start());
    List<String> words = new ArrayList<>(List.of(""));
    boolean afterWord = false;
    for (String token = tokens.next(); !token.equals(";"); token = tokens.next()) {
      boolean isWord = !token.isEmpty() && Tokenizer.isWordPart(token.charAt(0));
      if (!isWord && !token.equals(".") && !token.equals("*")) {
        throw malformed(keyword, line);
      }
      if (isWord && afterWord) {
        words.add("");
      }
      words.set(words.size() - 1, last(words) + token);
      afterWord = isWord;
    }
    String name = last(words);
    String modifier = String.join(" ", words.subList(0, words.size() - 1));
    boolean isImport = keyword.equals("import");
    boolean wellFormed =
        isImport
            ? Set.of("", "static", "module").contains(modifier)
            : modifier.isEmpty() && !name.endsWith("*");
    if (!wellFormed || !NAME.matcher(name).matches()) {
      throw malformed(keyword, line);
    }
    if (!isImport) {
      packages.put(start, JavaText.unescaped(name));
    } else if (!modifier.equals("module")) {
      Span span = new Span(line, start, tokens.end());
      imports.add(new StubFile.Import(JavaText.unescaped(name), span));
    }
    for (int i = start; i < tokens.end(); i++) {
      blanked[i] = SourceLines.isLineEnd(blanked[i]) ? blanked[i] : ' ';
    }
  }

  private InputException malformed(String keyword, int line) {
    return new InputException(
        source.name() + ":" + line + ": syntax error: expected a name and ';' after " + keyword);
  }

  private String addBodies() {
    StringBuilder result = new StringBuilder();
    int copied = 0;
    for (int semicolon : missingBodies) {
      result.append(blanked, copied, semicolon - copied).append("{}");
      addedCharacters.add(result.length() - 1);
      copied = semicolon + 1;
    }
    return result.append(blanked, copied, blanked.length - copied).toString();
  }
}
