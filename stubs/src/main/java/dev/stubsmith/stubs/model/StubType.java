package dev.stubsmith.stubs.model;

import dev.stubsmith.stubs.claim.Annotation;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A type as a stub writes it, with the type annotations on each of its parts. */
public sealed interface StubType {
  /** The annotations on this type itself, not on its parts. */
  List<Annotation> annotations();

  StubType withAnnotations(List<Annotation> annotations);

  /** The name without qualifier or type arguments, such as {@code Entry[]}. */
  String simpleName();

  /** The innermost component of an array; otherwise this type. */
  default StubType element() {
    return this instanceof ArrayOf array ? array.component().element() : this;
  }

  /** This type with its {@link #element()} changed. */
  default StubType mapElement(UnaryOperator<StubType> change) {
    return this instanceof ArrayOf array
        ? new ArrayOf(array.component().mapElement(change), array.annotations())
        : change.apply(this);
  }

  /** This type with more annotations, in front of those that it has. */
  default StubType annotated(List<Annotation> more) {
    return more.isEmpty()
        ? this
        : withAnnotations(Stream.concat(more.stream(), annotations().stream()).toList());
  }

  static Named named(String name) {
    return new Named(name, List.of(), List.of());
  }

  /**
   * A class, type variable, primitive type or {@code void}.
   *
   * @param name dotted, and as far qualified as the stub says
   */
  record Named(String name, List<StubType> arguments, List<Annotation> annotations)
      implements StubType {
    public Named {
      arguments = List.copyOf(arguments);
      annotations = List.copyOf(annotations);
    }

    @Override
    public Named withAnnotations(List<Annotation> annotations) {
      return new Named(name, arguments, annotations);
    }

    @Override
    public String simpleName() {
      return name.substring(name.lastIndexOf('.') + 1);
    }
  }

  /** An array type. */
  record ArrayOf(StubType component, List<Annotation> annotations) implements StubType {
    public ArrayOf {
      annotations = List.copyOf(annotations);
    }

    @Override
    public ArrayOf withAnnotations(List<Annotation> annotations) {
      return new ArrayOf(component, annotations);
    }

    @Override
    public String simpleName() {
      return component.simpleName() + "[]";
    }
  }

  /**
   * A wildcard type argument.
   *
   * @param isSuper whether the bound is a lower one; false where there is no bound
   */
  record Wildcard(@Nullable StubType bound, boolean isSuper, List<Annotation> annotations)
      implements StubType {
    public Wildcard {
      annotations = List.copyOf(annotations);
    }

    @Override
    public Wildcard withAnnotations(List<Annotation> annotations) {
      return new Wildcard(bound, isSuper, annotations);
    }

    @Override
    public String simpleName() {
      return "?";
    }
  }
}
