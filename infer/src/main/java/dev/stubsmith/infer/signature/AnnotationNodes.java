package dev.stubsmith.infer.signature;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.claim.Value.Expression;
import dev.stubsmith.stubs.claim.Value.IntegerValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AnnotationNode;

/** Converts the annotations in one class file. */
final class AnnotationNodes {
  private static final Pattern DESCRIPTOR = Pattern.compile("\\[*+(?:[BCDFIJSZ]|L[^;\\[]+;)|V");

  private final Function<String, ClassName> classes;

  AnnotationNodes(Function<String, ClassName> classes) {
    this.classes = classes;
  }

  /** ASM keeps visible and invisible annotations apart, and null for none. */
  static <T> List<T> both(@Nullable List<T> visible, @Nullable List<T> invisible) {
    List<T> all = new ArrayList<>(visible == null ? List.of() : visible);
    all.addAll(invisible == null ? List.of() : invisible);
    return all;
  }

  List<Annotation> read(
      @Nullable List<AnnotationNode> visible, @Nullable List<AnnotationNode> invisible) {
    List<Annotation> all = new ArrayList<>();
    both(visible, invisible).forEach(node -> all.addAll(read(node)));
    return all;
  }

  /** The annotation, or the repeated annotations that it contains. */
  List<Annotation> read(AnnotationNode node) {
    // The JVM loads a class whose annotations are malformed, as an obfuscator may leave them.
    if (!isWellFormed(node)) {
      return List.of();
    }
    if (node.values != null
        && node.values.size() == 2
        && node.values.get(0).equals("value")
        && node.values.get(1) instanceof List<?> items
        && !items.isEmpty()
        && items.stream().allMatch(AnnotationNode.class::isInstance)) {
      return items.stream().map(item -> annotation((AnnotationNode) item)).toList();
    }
    return List.of(annotation(node));
  }

  private static boolean isWellFormed(@Nullable Object value) {
    if (value instanceof AnnotationNode node) {
      return isDescriptor(node.desc) && (node.values == null || isWellFormed(node.values));
    } else if (value instanceof List<?> items) {
      return items.stream().allMatch(AnnotationNodes::isWellFormed);
    } else if (value instanceof String[] constant) {
      return isDescriptor(constant[0]);
    }
    return value instanceof Type type ? isDescriptor(type.getDescriptor()) : value != null;
  }

  private static boolean isDescriptor(@Nullable String text) {
    return text != null && DESCRIPTOR.matcher(text).matches();
  }

  private Annotation annotation(AnnotationNode node) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (int i = 0; node.values != null && i + 1 < node.values.size(); i += 2) {
      values.put((String) node.values.get(i), value(node.values.get(i + 1)));
    }
    return new Annotation(name(Type.getType(node.desc)), values);
  }

  private Value value(Object value) {
    if (value instanceof String text) {
      return new Value.StringValue(text);
    } else if (value instanceof Boolean truth) {
      return new Value.BooleanValue(truth);
    } else if (value instanceof Character character) {
      return new IntegerValue(character);
    } else if (value instanceof Float || value instanceof Double) {
      return new Expression(value + (value instanceof Float ? "f" : ""));
    } else if (value instanceof Number number) {
      return new IntegerValue(number.longValue());
    } else if (value instanceof Type type) {
      return new Value.ClassLiteral(name(type));
    } else if (value instanceof String[] constant) {
      return new Expression(name(Type.getType(constant[0])) + "." + constant[1]);
    } else if (value instanceof AnnotationNode node) {
      Annotation nested = annotation(node);
      return new Expression("@" + nested.type() + nested.arguments());
    }
    return new Value.ArrayValue(((List<?>) value).stream().map(this::value).toList());
  }

  private String name(Type type) {
    return switch (type.getSort()) {
      case Type.OBJECT -> classes.apply(type.getInternalName()).canonical();
      case Type.ARRAY -> name(type.getElementType()) + "[]".repeat(type.getDimensions());
      default -> type.getClassName();
    };
  }
}
