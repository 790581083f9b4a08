package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The types of a container's elements, as the generic signature of its declaration gives them. */
final class ElementTypes {
  private static final Pattern FLAT = Pattern.compile("Ljava/[\\w/$]+<((?:\\+?L[\\w/$]+;)+)>;");

  /** A map whose values may be anything. */
  private static final Pattern PLAIN_KEY =
      Pattern.compile("Ljava/[\\w/$]+<\\+?L[\\w/$]+;(\\*|[+-]?T[^;]+;)>;");

  private static final Pattern INNERMOST = Pattern.compile("(<.*)<[^<>]*>");
  private static final Pattern CLASS = Pattern.compile("L([\\w/$]+);");
  private static final Pattern VIEW =
      Pattern.compile("keySet|values|iterator|stream|subList|descending\\w+");
  private static final Pattern TYPE_ARGUMENT = Pattern.compile("(?:[<:+]|<[^<>]*;)L([\\w/$]+)[;<]");

  private ElementTypes() {}

  /**
   * The types that a method's signature gives to the elements of its parameters, as in {@code
   * Collection<Callable>}. The library may use such elements under that type.
   */
  static List<Type> ofParameters(MethodInfo callee, LibraryTypes types) {
    String signature = callee.node().signature;
    if (callee.returnType().getInternalName().equals("java/util/Comparator")
        && (callee.name().equals("reverseOrder")
            || (signature != null && signature.contains("Comparable")))) {
      return List.of(Type.getType(Comparable.class));
    }
    if (signature == null) {
      return List.of();
    }
    return TYPE_ARGUMENT
        .matcher(signature.substring(0, signature.indexOf(')') + 1))
        .results()
        .map(found -> Type.getObjectType(found.group(1)))
        .filter(
            type ->
                !types.isInert(type)
                    && !type.getInternalName()
                        .matches(
                            "java/lang/(Object|Comparable|Enum|Throwable|annotation/.*)|java/util/stream/.*"))
        .distinct()
        .toList();
  }

  /**
   * Null unless the value comes from one declaration whose type arguments are all plain classes.
   */
  static @Nullable List<Type> of(MethodFlow flow, ValueOrigins value, Hierarchy hierarchy) {
    String signature = value.count() == 1 ? signatureOf(flow, value.get(0), hierarchy) : null;
    // The elements' own type arguments are erased.
    while (signature != null
        && signature.indexOf('<') != signature.lastIndexOf('<')
        && INNERMOST.matcher(signature).find()) {
      signature = INNERMOST.matcher(signature).replaceFirst("$1");
    }
    if (signature != null && PLAIN_KEY.matcher(signature).matches()) {
      signature = signature.substring(0, signature.indexOf(';') + 1) + "Ljava/lang/Object;>;";
    }
    Matcher flat = signature == null ? null : FLAT.matcher(signature);
    return flat == null || !flat.matches()
        ? null
        : CLASS
            .matcher(flat.group(1))
            .results()
            .map(found -> Type.getObjectType(found.group(1)))
            .toList();
  }

  private static @Nullable String signatureOf(MethodFlow flow, int origin, Hierarchy hierarchy) {
    MethodInfo method = flow.method();
    if (ValueOrigins.isArgument(origin)) {
      List<String> parts = partsOf(method.node().signature);
      int hidden = method.argumentTypes().size() - (parts.size() - 1);
      int position = ValueOrigins.argument(origin) - hidden;
      return parts.isEmpty()
              || position < 0
              || (method.isConstructor() && method.owner().canonicalName() == null)
          ? null
          : parts.get(position);
    }
    if (flow.insn(origin) instanceof FieldInsnNode access) {
      FieldInfo field = hierarchy.resolve(access);
      return field == null ? null : field.node().signature;
    }
    MethodInfo callee =
        flow.insn(origin) instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    if (callee != null
        && callee.isVirtual()
        && callee.owner().origin().isJdk()
        && VIEW.matcher(callee.name()).matches()) {
      ValueOrigins receiver = flow.operand(origin, 0);
      return receiver.count() == 1 && receiver.get(0) < origin
          ? signatureOf(flow, receiver.get(0), hierarchy)
          : null;
    }
    List<String> parts = callee == null ? List.of() : partsOf(callee.node().signature);
    return parts.isEmpty() ? null : parts.get(parts.size() - 1);
  }

  /** The types of the parameters and the result in a method's signature (JVMS 4.7.9.1). */
  private static List<String> partsOf(@Nullable String signature) {
    List<String> parts = new ArrayList<>();
    if (signature == null) {
      return parts;
    }
    int depth = 0;
    boolean named = false;
    for (int start = signature.indexOf('(') + 1, at = start;
        at < signature.length() && signature.charAt(at) != '^';
        at++) {
      char c = signature.charAt(at);
      depth += c == '<' ? 1 : c == '>' ? -1 : 0;
      named |= c == 'L' || c == 'T';
      if (c == ')') {
        start = at + 1;
      } else if (named ? c == ';' && depth == 0 : c != '[') {
        parts.add(signature.substring(start, at + 1));
        start = at + 1;
        named = false;
      }
    }
    return parts;
  }
}
