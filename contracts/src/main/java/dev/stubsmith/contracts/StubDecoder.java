package dev.stubsmith.contracts;

import dev.stubsmith.contracts.StubEncoder.Tag;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * Deserialises the stubs that {@link StubEncoder} wrote. It relies on arguments being evaluated
 * left to right.
 */
final class StubDecoder {
  private final ByteBuffer in;
  private final IntFunction<String> strings;
  private final Map<Integer, String> decoded = new HashMap<>();

  StubDecoder(ByteBuffer in, IntFunction<String> strings) {
    this.in = in;
    this.strings = strings;
  }

  List<BundledStub> bundledStubs() {
    return list(() -> new BundledStub(BundledStub.Bundle.valueOf(string()), classStub()));
  }

  private ClassStub classStub() {
    return new ClassStub(
        string(),
        string(),
        ClassStub.ClassKind.valueOf(string()),
        modifiers(),
        annotations(),
        annotations(),
        list(this::typeParameter),
        list(() -> new FieldStub(string(), modifiers(), annotations(), type())),
        list(this::method),
        List.of());
  }

  private MethodStub method() {
    return new MethodStub(
        string(),
        modifiers(),
        annotations(),
        list(this::typeParameter),
        type(),
        optionalType(),
        list(() -> new Parameter(string(), annotations(), type(), number() == 1)));
  }

  private Set<Modifier> modifiers() {
    return Set.copyOf(list(() -> Modifier.valueOf(string())));
  }

  private TypeParameter typeParameter() {
    return new TypeParameter(string(), annotations(), list(this::type));
  }

  private @Nullable StubType optionalType() {
    return number() == 0 ? null : type();
  }

  private StubType type() {
    List<Annotation> annotations = annotations();
    Tag tag = Tag.valueOf(string());
    return switch (tag) {
      case NAMED -> new StubType.Named(string(), list(this::type), annotations);
      case ARRAY -> new StubType.ArrayOf(type(), annotations);
      case EXTENDS, SUPER -> new StubType.Wildcard(optionalType(), tag == Tag.SUPER, annotations);
      default -> throw new IllegalStateException("not a type: " + tag);
    };
  }

  private List<Annotation> annotations() {
    return list(this::annotation);
  }

  private Annotation annotation() {
    String type = string();
    Map<String, Value> values = new LinkedHashMap<>();
    for (int count = number(); count > 0; count--) {
      values.put(string(), value());
    }
    return new Annotation(type, values);
  }

  private Value value() {
    Tag tag = Tag.valueOf(string());
    return switch (tag) {
      case ARRAY -> new Value.ArrayValue(list(this::value));
      case TEXT -> new Value.StringValue(string());
      case BOOL -> new Value.BooleanValue(Boolean.parseBoolean(string()));
      case WHOLE -> new Value.IntegerValue(Long.parseLong(string()));
      case CLASS -> new Value.ClassLiteral(string());
      case EXPRESSION -> new Value.Expression(string());
      default -> throw new IllegalStateException("not a value: " + tag);
    };
  }

  private <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int count = number(); count > 0; count--) {
      items.add(item.get());
    }
    return items;
  }

  String string() {
    return decoded.computeIfAbsent(number(), strings::apply);
  }

  int number() {
    int number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      number |= (next & 0x7f) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }
}
