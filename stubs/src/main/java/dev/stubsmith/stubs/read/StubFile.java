package dev.stubsmith.stubs.read;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** A parsed stub file: its declarations, and their positions in the text. */
public final class StubFile {
  private final StubText source;
  private final List<Import> imports;
  private final List<ClassStub> classes;
  private final IdentityHashMap<Object, Span> spans;
  private final List<String> warnings;

  /**
   * An import declaration.
   *
   * @param name such as {@code java.util.List} or {@code java.util.*}
   */
  public record Import(String name, Span span) {}

  StubFile(
      StubText source,
      List<Import> imports,
      List<ClassStub> classes,
      IdentityHashMap<Object, Span> spans,
      List<String> warnings) {
    this.source = source;
    this.imports = List.copyOf(imports);
    this.classes = List.copyOf(classes);
    this.spans = spans;
    this.warnings = List.copyOf(warnings);
  }

  public StubText source() {
    return source;
  }

  public List<Import> imports() {
    return imports;
  }

  /** The top-level classes, of any number of packages. */
  public List<ClassStub> classes() {
    return classes;
  }

  /** What a checker would pass over in this file. Each warning starts with the file's name. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Where this very instance was read, from its first annotation or modifier to its end. Fields
   * declared together share a span, as do the members that a record component stands for.
   */
  public Span span(Declaration declaration) {
    return spanOf(declaration);
  }

  /** Where this very instance was read. */
  public Span span(Annotation annotation) {
    return spanOf(annotation);
  }

  private Span spanOf(Object read) {
    return Objects.requireNonNull(spans.get(read), "not read from this file");
  }
}
