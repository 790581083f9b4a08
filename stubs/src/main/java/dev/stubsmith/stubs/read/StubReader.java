package dev.stubsmith.stubs.read;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParseException;
import com.github.javaparser.ParseResult;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.Problem;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.ClassStub;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads stubs as people write them, and any Java source as a stub. A file that cannot be read or
 * parsed raises an {@link InputException} with its name and line. Safe for use by many threads.
 */
public final class StubReader {
  private static final Pattern LEXICAL_ERROR = Pattern.compile("Lexical error at line (\\d+)");

  private final AnnotationTypes annotationTypes;

  /** A reader that knows the bundled annotations. */
  public StubReader() {
    this(AnnotationTypes.bundled());
  }

  /** A reader that resolves wildcard imports, and tells type annotations, by these types. */
  public StubReader(AnnotationTypes annotationTypes) {
    this.annotationTypes = annotationTypes;
  }

  /** Reads a file, or all stubs in a folder or jar. */
  public List<StubFile> read(Path location) {
    return StubFiles.at(location).stream().map(this::read).toList();
  }

  public StubFile read(StubText source) {
    try {
      return convert(source, new StubPreprocessor(source));
    } catch (StackOverflowError e) {
      throw new InputException(source.name() + ": nested too deeply to be parsed", e);
    }
  }

  private StubFile convert(StubText source, StubPreprocessor preprocessor) {
    IdentityHashMap<Object, Span> spans = new IdentityHashMap<>();
    ImportResolver imports = new ImportResolver(preprocessor.imports(), annotationTypes);
    AnnotationReader annotations =
        new AnnotationReader(source.name(), preprocessor, imports, annotationTypes, spans);
    TypeReader types = new TypeReader(annotations, imports, annotationTypes);
    DeclarationReader reader =
        new DeclarationReader(preprocessor, annotations, types, annotationTypes, spans);
    List<ClassStub> classes = new ArrayList<>();
    for (TypeDeclaration<?> type : parse(source, preprocessor).getTypes()) {
      if (type instanceof ClassOrInterfaceDeclaration implicit && implicit.isCompact()) {
        int line =
            implicit.getMembers().stream()
                .filter(member -> !member.isTypeDeclaration())
                .mapToInt(member -> preprocessor.span(member).line())
                .findFirst()
                .orElse(1);
        throw syntaxError(source, line, "a member outside any class");
      }
      classes.add(reader.read(type));
    }
    List<String> warnings = new ArrayList<>(annotations.warnings());
    preprocessor.imports().stream()
        .map(StubFile.Import::span)
        .filter(
            span ->
                classes.stream()
                    .anyMatch(
                        type ->
                            preprocessor.follows(span, Objects.requireNonNull(spans.get(type)))))
        .findFirst()
        .ifPresent(
            span ->
                warnings.add(
                    source.name()
                        + ":"
                        + span.line()
                        + ": an import follows a class of its package, so checkers reject the file"));
    if (!source.charset().equals(StandardCharsets.UTF_8)) {
      warnings.add(
          source.name() + ": read as " + source.charset() + ", but checkers read stubs as UTF-8");
    }
    if (source.hasMiscasedName()) {
      warnings.add(source.name() + ": checkers pass over this file; rename it to end in .astub");
    }
    if (classes.isEmpty() && !JavaText.skeleton(source.text()).contains("@")) {
      warnings.add(source.name() + ": the file declares nothing");
    }
    return new StubFile(source, preprocessor.imports(), classes, spans, warnings);
  }

  private static CompilationUnit parse(StubText source, StubPreprocessor preprocessor) {
    ParserConfiguration configuration =
        new ParserConfiguration().setLanguageLevel(ParserConfiguration.LanguageLevel.JAVA_25);
    // Among these are the validators, which would ask for bodies and modifiers.
    configuration.getProcessors().clear();
    ParseResult<CompilationUnit> result = new JavaParser(configuration).parse(preprocessor.java());
    if (result.isSuccessful()) {
      return result.getResult().orElseThrow();
    }
    throw describe(source, result.getProblem(0));
  }

  private static InputException describe(StubText source, Problem problem) {
    if (problem.getCause().orElse(null) instanceof ParseException e
        && e.currentToken != null
        && e.currentToken.next != null) {
      String found = e.currentToken.next.image;
      int line = Math.max(e.currentToken.next.beginLine, 1);
      return syntaxError(
          source,
          line,
          "unexpected " + (found.isEmpty() ? "end of file" : new Value.StringValue(found)));
    }
    Matcher lexical = LEXICAL_ERROR.matcher(problem.getMessage());
    if (lexical.find()) {
      return syntaxError(
          source,
          Integer.parseInt(lexical.group(1)),
          "an illegal character, or an unclosed string or comment");
    }
    int line =
        problem
            .getLocation()
            .flatMap(tokens -> tokens.getBegin().getRange())
            .map(range -> range.begin.line)
            .orElse(1);
    return syntaxError(source, line, problem.getMessage().lines().findFirst().orElse(""));
  }

  private static InputException syntaxError(StubText source, int line, String cause) {
    return new InputException(source.name() + ":" + line + ": syntax error: " + cause);
  }
}
