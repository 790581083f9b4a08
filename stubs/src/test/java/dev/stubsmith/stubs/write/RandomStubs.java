package dev.stubsmith.stubs.write;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.Parameter;
import dev.stubsmith.stubs.model.StubType;
import dev.stubsmith.stubs.model.TypeParameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Makes up stubs that use every part of the model. */
final class RandomStubs {
  private static final String QUALIFIERS = "org.checkerframework.checker.";
  private static final List<String> ON_TYPES =
      List.of(QUALIFIERS + "nullness.qual.Nullable", QUALIFIERS + "index.qual.LessThan");
  private static final List<String> ON_DECLARATIONS =
      List.of(
          "dev.stubsmith.qual.WritesFields",
          QUALIFIERS + "mustcall.qual.MustCallAlias",
          "other.Nullable",
          "other.Outer.WritesFields");
  private static final List<String> NAMES =
      List.of("a", "b$c", "größe", "名前", "record", "open", "𝑥");
  private static final List<String> TYPES =
      List.of("T", "String", "Map.Entry", "java.sql.Date", "A$B", "LessThan");
  private static final List<String> TEXT_PARTS =
      List.of("\"", "\\", "u0041", "\n", "\r", "*/", "//", "}", ";", "é", "😀", "\0", "1", " ");

  private final Random random;

  RandomStubs(long seed) {
    random = new Random(seed);
  }

  ClassStub topLevel() {
    return classStub(pick(List.of("", "p", "p.größe")), pick(List.of("Top", "Top$Level", "Üb")), 2);
  }

  private ClassStub classStub(String packageName, String name, int depth) {
    ClassStub.ClassKind kind =
        pick(
            List.of(
                ClassStub.ClassKind.CLASS,
                ClassStub.ClassKind.INTERFACE,
                ClassStub.ClassKind.ENUM));
    String simple = name.substring(name.lastIndexOf('.') + 1);
    return new ClassStub(
        packageName,
        name,
        kind,
        modifiers(),
        annotations(ON_DECLARATIONS),
        annotations(ON_TYPES),
        kind == ClassStub.ClassKind.ENUM ? List.of() : upTo(2, this::typeParameter),
        upTo(
            2,
            () ->
                new FieldStub(pick(NAMES), modifiers(), annotations(ON_DECLARATIONS), valueType())),
        upTo(3, () -> method(simple)),
        upTo(depth, () -> classStub(packageName, name + ".N" + random.nextInt(9), depth - 1)));
  }

  private MethodStub method(String className) {
    boolean constructor = random.nextInt(4) == 0;
    List<Parameter> parameters = new ArrayList<>(upTo(2, () -> parameter(valueType(), false)));
    if (random.nextInt(4) == 0) {
      parameters.add(parameter(new StubType.ArrayOf(valueType(), annotations(ON_TYPES)), true));
    }
    return new MethodStub(
        constructor ? MethodStub.CONSTRUCTOR : pick(NAMES),
        modifiers(),
        annotations(ON_DECLARATIONS),
        upTo(1, this::typeParameter),
        constructor ? StubType.named(className).annotated(annotations(ON_TYPES)) : valueType(),
        random.nextInt(4) == 0 ? named(1) : null,
        parameters);
  }

  private Parameter parameter(StubType type, boolean varargs) {
    return new Parameter(pick(NAMES), annotations(ON_DECLARATIONS), type, varargs);
  }

  private TypeParameter typeParameter() {
    return new TypeParameter("T", annotations(ON_TYPES), upTo(2, () -> named(1)));
  }

  private StubType valueType() {
    return random.nextInt(3) > 0
        ? reference(2)
        : arrayOf(StubType.named("int").annotated(annotations(ON_TYPES)));
  }

  private StubType reference(int depth) {
    return arrayOf(named(depth));
  }

  private StubType arrayOf(StubType element) {
    return random.nextInt(3) == 0
        ? new StubType.ArrayOf(arrayOf(element), annotations(ON_TYPES))
        : element;
  }

  private StubType named(int depth) {
    return new StubType.Named(
        pick(TYPES), upTo(depth, () -> argument(depth - 1)), annotations(ON_TYPES));
  }

  private StubType argument(int depth) {
    return switch (random.nextInt(4)) {
      case 0 -> new StubType.Wildcard(null, false, annotations(ON_TYPES));
      case 1 ->
          new StubType.Wildcard(reference(depth), random.nextBoolean(), annotations(ON_TYPES));
      default -> reference(depth);
    };
  }

  private List<Annotation> annotations(List<String> types) {
    return random.nextBoolean() ? List.of() : upTo(2, () -> annotation(pick(types)));
  }

  private Annotation annotation(String type) {
    Annotation annotation = Annotation.of(type);
    for (String element : upTo(2, () -> pick(List.of("value", "offset")))) {
      annotation =
          annotation.with(
              element, random.nextBoolean() ? value() : new Value.ArrayValue(upTo(3, this::value)));
    }
    return annotation;
  }

  private Value value() {
    return switch (random.nextInt(6)) {
      case 0 -> new Value.BooleanValue(random.nextBoolean());
      case 1 ->
          new Value.IntegerValue(
              pick(List.of(0L, -1L, (long) Integer.MIN_VALUE, Long.MIN_VALUE, 1L << 31)));
      case 2 -> new Value.ClassLiteral("java.io.IOException");
      case 3 -> new Value.Expression("p.Color.RED");
      default -> new Value.StringValue(String.join("", upTo(5, () -> pick(TEXT_PARTS))));
    };
  }

  private Set<Modifier> modifiers() {
    return Set.copyOf(
        upTo(2, () -> pick(List.of(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL))));
  }

  private <T> List<T> upTo(int most, Supplier<T> item) {
    return Stream.generate(item).limit(random.nextInt(most + 1)).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
