package dev.stubsmith.audit.contracts;

import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * Compares one contract with its method's code and documentation, and words each discrepancy.
 *
 * @param docs gives a method's documentation comments
 */
record ContractCheck(BodySummaries summaries, Function<MethodInfo, List<String>> docs) {
  private static final Pattern SAYS_WRITES =
      Pattern.compile(
          "^(Sets|Adds|Removes|Inserts|Appends|Clears|Resets|Closes|Advances|Reads|Writes|Updates|Stores|Fills|Sorts|Registers|Skips|Consumes|Flushes|Puts|Atomically|Marks|Loads|Moves|Changes)\\b|\\b(may|will) block\\b|\\band removes\\b");
  private static final Pattern SAYS_VARIES =
      Pattern.compile(
          "(?i)\\b(pseudo-?random|randomly|current time|snapshot|estimate|garbage collector|file system)\\b");
  private static final Pattern SAYS_VIEW =
      Pattern.compile("\\b(is backed by|writes? through|are reflected in)\\b");

  /** The types through which a stream takes code or data that inference follows. */
  private static final Pattern PIPELINE_PARAMETER =
      Pattern.compile(
          ".|L(java/util/function/.*|java/util/Comparator|java/lang/(Object|Runnable)|java/util/stream/(\\w*Stream|Collector));");

  SortedSet<String> discrepancies(JdkContract contract) {
    SortedSet<String> found = new TreeSet<>();
    MethodInfo method = contract.method();
    if (contract.isPipeline()) {
      Stream.of(Type.getArgumentTypes(method.descriptor()))
          .map(type -> type.getSort() == Type.ARRAY ? type.getElementType() : type)
          .filter(type -> !PIPELINE_PARAMETER.matcher(type.getDescriptor()).matches())
          .forEach(type -> found.add("takes " + type.getClassName()));
      return found;
    }
    if (!method.isAbstract()) {
      BodyEffects effects = summaries.ofBody(method);
      checkWrites(contract, effects, found);
      checkResult(contract, effects, found);
      for (GlobalEffect effect : effects.global.keySet()) {
        switch (effect.kind()) {
          case WRITE -> found.add("writes " + effect.name());
          case REFLECTION -> found.add("calls " + effect.name());
          case NATIVE -> {
            if (contract.isDeterministic()) {
              found.add("depends-on " + effect.name());
            }
          }
        }
      }
    }
    if (contract.contract().source().equals(method)) {
      checkDocs(contract, found);
    }
    return found;
  }

  private static void checkWrites(JdkContract contract, BodyEffects effects, Set<String> found) {
    for (HeapRoot root : effects.writes) {
      if (!contract.written().contains(root.argument())) {
        found.add("writes " + describe(root, contract.method()));
      }
    }
  }

  private static void checkResult(JdkContract contract, BodyEffects effects, Set<String> found) {
    if (!contract.has("Fresh") && !contract.has("View") && contract.returned().isEmpty()) {
      return;
    }
    for (HeapRoot root : effects.result.roots()) {
      // A view may be old, as long as it belongs to what it is a view of.
      boolean isPromised =
          contract.has("View")
              ? root.argument() != HeapRoot.STATIC
              : root.field().isEmpty() && contract.returned().contains(root.argument());
      if (!isPromised) {
        found.add("returns " + describe(root, contract.method()));
      }
    }
    if (contract.has("Fresh")) {
      effects.captured.keySet().forEach(field -> found.add("shares " + field));
    }
  }

  private void checkDocs(JdkContract contract, Set<String> found) {
    for (String comment : docs.apply(contract.method())) {
      String description = comment.split(" @(param|return|throws|see|since) ", -1)[0];
      Stream.of(
              contract.writesNothing() ? SAYS_WRITES : null,
              contract.isDeterministic() ? SAYS_VARIES : null,
              contract.has("Fresh") ? SAYS_VIEW : null)
          .filter(Objects::nonNull)
          .flatMap(phrase -> phrase.matcher(description).results())
          .forEach(match -> found.add("says " + match.group().replace(' ', '-')));
    }
  }

  /** The first field on the way, or else the argument. */
  private static String describe(HeapRoot root, MethodInfo method) {
    if (root.field().contains(".")) {
      return root.field();
    }
    return root.argument() == HeapRoot.STATIC
        ? "static"
        : FieldExpression.nameOf(root.argument(), method);
  }
}
