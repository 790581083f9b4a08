package dev.stubsmith.infer.contracts;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A Java expression in an annotation, such as {@code #1}, {@code this.f.g} or {@code p.C.f},
 * resolved to a root and a chain of fields. This is the one parser and printer of such expressions.
 *
 * @param argument the root, counted as {@link MethodInfo} counts arguments; {@link #STATIC} if the
 *     first field is a static one
 */
public record FieldExpression(int argument, List<FieldInfo> fields) {
  public static final int STATIC = -1;
  private static final Pattern PARAMETER = Pattern.compile("#[1-9]\\d{0,2}");

  /** Parses an expression on a method; null if it has another shape, or names nothing. */
  public static @Nullable FieldExpression parse(
      String text, MethodInfo method, Hierarchy hierarchy) {
    return parse(text, method.owner(), method, !method.isStatic(), hierarchy);
  }

  /** Parses an expression on a field. */
  public static @Nullable FieldExpression parse(String text, FieldInfo field, Hierarchy hierarchy) {
    return parse(text, field.owner(), null, !field.isStatic(), hierarchy);
  }

  private static @Nullable FieldExpression parse(
      String text,
      ClassInfo scope,
      @Nullable MethodInfo method,
      boolean hasThis,
      Hierarchy hierarchy) {
    List<String> words = Stream.of(text.split("\\.", -1)).map(String::strip).toList();
    int root = hasThis ? 0 : STATIC;
    int next = words.get(0).equals("this") ? 1 : 0;
    ClassInfo type = scope;
    if (method != null && PARAMETER.matcher(words.get(0)).matches()) {
      root = method.argumentOf(Integer.parseInt(words.get(0).substring(1)));
      if (root >= method.argumentTypes().size()) {
        return null;
      }
      type = hierarchy.classOf(method.argumentTypes().get(root));
      next = 1;
    } else if (next == 0) {
      while (type == null || hierarchy.field(type, words.get(next)) == null) {
        if (++next == words.size()) {
          return null;
        }
        type = hierarchy.classNamed(String.join(".", words.subList(0, next)), scope);
        root = STATIC;
      }
    }
    List<FieldInfo> fields = new ArrayList<>();
    for (String word : words.subList(next, words.size())) {
      FieldInfo field = type == null ? null : hierarchy.field(type, word);
      if (field == null) {
        return null;
      }
      if (field.isStatic()) {
        root = STATIC;
        fields.clear();
      }
      fields.add(field);
      type = hierarchy.classOf(field.type());
    }
    boolean rooted = root != STATIC || (!fields.isEmpty() && fields.get(0).isStatic());
    return rooted ? new FieldExpression(root, fields) : null;
  }

  /** How an annotation on the method names an argument: {@code this} or {@code #N}. */
  public static String nameOf(int argument, MethodInfo method) {
    return argument == 0 && !method.isStatic() ? "this" : "#" + method.parameterOf(argument);
  }

  /** The expression as an annotation on the method writes it. */
  public String text(MethodInfo method) {
    StringJoiner text = new StringJoiner(".");
    text.add(argument == STATIC ? fields.get(0).owner().canonicalName() : nameOf(argument, method));
    fields.forEach(field -> text.add(field.name()));
    return text.toString();
  }

  /** The static type of the expression, on a method. */
  public Type type(MethodInfo method) {
    return fields.isEmpty()
        ? method.argumentTypes().get(argument)
        : fields.get(fields.size() - 1).type();
  }
}
