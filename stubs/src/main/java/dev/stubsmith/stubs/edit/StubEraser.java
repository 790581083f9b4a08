package dev.stubsmith.stubs.edit;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.AnnotationTypes;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.Tokenizer;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Deletes or comments out annotations, declarations and imports in a stub file's text. Each must be
 * the very instance that was read from the file.
 */
public final class StubEraser {
  private final StubFile file;
  private final String text;
  private final Splices splices;
  private final AnnotationTypes types = AnnotationTypes.bundled();
  private final Set<Span> done = new HashSet<>();

  public StubEraser(StubFile file) {
    this.file = file;
    text = file.source().text();
    splices = new Splices(text);
  }

  public void delete(Annotation annotation) {
    Span span = file.span(annotation);
    if (done.add(span)) {
      splices.delete(span.start(), span.end());
    }
  }

  /** Deletes a declaration; one that holds a comment is commented out instead. */
  public void delete(Declaration declaration, String label) {
    Span span = file.span(declaration);
    if (holdsComment(text.substring(span.start(), span.end()))) {
      commentOut(span, label);
    } else if (done.add(span)) {
      splices.deleteParagraph(span.start(), span.end());
    }
  }

  public void commentOut(Annotation annotation, String label) {
    commentOut(file.span(annotation), label);
  }

  public void commentOut(Declaration declaration, String label) {
    commentOut(file.span(declaration), label);
  }

  private void commentOut(Span span, String label) {
    if (!done.add(span)) {
      return;
    }
    String old = text.substring(span.start(), span.end());
    String indent = splices.indentAt(span.start());
    if (splices.endsLine(span.end())) {
      Stream<String> lines =
          old.lines().map(l -> l.startsWith(indent) ? l.substring(indent.length()) : l);
      String comment =
          lines.collect(Collectors.joining("\n" + indent + "// ", "// " + label + ": ", ""));
      splices.replace(span.start(), span.end(), comment);
    } else {
      String inert = old.replace("*/", "* /").replaceAll("\r\n?", "\n");
      splices.replace(span.start(), span.end(), "/* " + label + ": " + inert + " */");
    }
  }

  /** Deletes those of the file's imports of these annotations that it no longer uses. */
  public void deleteUnusedImports(Set<String> annotations) {
    for (StubFile.Import declaration : file.imports()) {
      String name = declaration.name();
      Span span = declaration.span();
      String rest = text.substring(0, span.start()) + text.substring(span.end());
      String simpleName = Pattern.quote(name.substring(name.lastIndexOf('.') + 1));
      if (annotations.contains(name)
          && types.exists(name)
          && !Pattern.compile("@\\s*" + simpleName + "\\b").matcher(rest).find()) {
        splices.delete(span.start(), span.end());
      }
    }
  }

  /** Whether anything but white space stands between the tokens of some Java text. */
  public static boolean holdsComment(String java) {
    Tokenizer tokens = new Tokenizer(java);
    int end = 0;
    for (boolean more = true; more; end = tokens.end()) {
      more = !tokens.next().isEmpty();
      if (java.substring(end, tokens.start()).indexOf('/') >= 0) {
        return true;
      }
    }
    return false;
  }

  public String result() {
    return splices.result();
  }
}
