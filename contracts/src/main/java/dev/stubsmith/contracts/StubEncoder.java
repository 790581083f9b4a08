package dev.stubsmith.contracts;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.io.ByteArrayOutputStream;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Serialises stubs as variable-length integers (LEB128) that refer to a string table. {@link
 * StubDecoder} mirrors it line by line.
 */
final class StubEncoder {
  /** Tells the variants of a type, or of a value, apart. */
  enum Tag {
    NAMED,
    ARRAY,
    EXTENDS,
    SUPER,
    TEXT,
    BOOL,
    WHOLE,
    CLASS,
    EXPRESSION
  }

  private final ByteArrayOutputStream out;
  private final Function<String, Integer> strings;

  StubEncoder(ByteArrayOutputStream out, Function<String, Integer> strings) {
    this.out = out;
    this.strings = strings;
  }

  void bundledStubs(List<BundledStub> stubs) {
    list(
        stubs,
        stub -> {
          constant(stub.origin());
          classStub(stub.stub());
        });
  }

  private void classStub(ClassStub type) {
    string(type.packageName());
    string(type.name());
    constant(type.kind());
    modifiersAndAnnotations(type);
    list(type.typeAnnotations(), this::annotation);
    list(type.typeParameters(), this::typeParameter);
    list(type.fields(), this::field);
    list(type.methods(), this::method);
  }

  private void field(FieldStub field) {
    string(field.name());
    modifiersAndAnnotations(field);
    type(field.type());
  }

  private void method(MethodStub method) {
    string(method.name());
    modifiersAndAnnotations(method);
    list(method.typeParameters(), this::typeParameter);
    type(method.result());
    optionalType(method.receiver());
    list(method.parameters(), this::parameter);
  }

  private void modifiersAndAnnotations(Declaration declaration) {
    // By name, since the constants' order differs between JDKs.
    list(declaration.modifiers().stream().map(Modifier::name).sorted().toList(), this::string);
    list(declaration.annotations(), this::annotation);
  }

  private void parameter(Parameter parameter) {
    string(parameter.name());
    list(parameter.annotations(), this::annotation);
    type(parameter.type());
    number(parameter.varargs() ? 1 : 0);
  }

  private void typeParameter(TypeParameter parameter) {
    string(parameter.name());
    list(parameter.annotations(), this::annotation);
    list(parameter.bounds(), this::type);
  }

  private void optionalType(@Nullable StubType type) {
    list(Stream.ofNullable(type).toList(), this::type);
  }

  private void type(StubType type) {
    list(type.annotations(), this::annotation);
    if (type instanceof StubType.Named named) {
      constant(Tag.NAMED);
      string(named.name());
      list(named.arguments(), this::type);
    } else if (type instanceof StubType.ArrayOf array) {
      constant(Tag.ARRAY);
      type(array.component());
    } else if (type instanceof StubType.Wildcard wildcard) {
      constant(wildcard.isSuper() ? Tag.SUPER : Tag.EXTENDS);
      optionalType(wildcard.bound());
    }
  }

  private void annotation(Annotation annotation) {
    string(annotation.type());
    list(
        annotation.values().entrySet(),
        element -> {
          string(element.getKey());
          value(element.getValue());
        });
  }

  private void value(Value value) {
    if (value instanceof Value.ArrayValue array) {
      constant(Tag.ARRAY);
      list(array.items(), this::value);
    } else if (value instanceof Value.StringValue text) {
      scalar(Tag.TEXT, text.text());
    } else if (value instanceof Value.BooleanValue bool) {
      scalar(Tag.BOOL, bool.toString());
    } else if (value instanceof Value.IntegerValue integer) {
      scalar(Tag.WHOLE, Long.toString(integer.number()));
    } else if (value instanceof Value.ClassLiteral literal) {
      scalar(Tag.CLASS, literal.name());
    } else {
      scalar(Tag.EXPRESSION, value.toString());
    }
  }

  private void scalar(Tag tag, String text) {
    constant(tag);
    string(text);
  }

  private <T> void list(Collection<T> items, Consumer<T> item) {
    number(items.size());
    items.forEach(item);
  }

  private void constant(Enum<?> constant) {
    string(constant.name());
  }

  void string(String text) {
    number(strings.apply(text));
  }

  void number(int number) {
    int rest = number;
    for (; rest >= 0x80; rest >>>= 7) {
      out.write(rest | 0x80);
    }
    out.write(rest);
  }
}
