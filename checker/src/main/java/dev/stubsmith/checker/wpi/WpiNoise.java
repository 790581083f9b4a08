package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.claim.Value.IntegerValue;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A recogniser of WPI's annotations that tell neither a reader nor a checker anything. */
final class WpiNoise {
  private static final Set<String> BOOKKEEPING =
      Set.of("AnnotatedFor", "Impure", "UpperBoundLiteral");

  /**
   * What a checker prints for an expression that it could not parse or made up, and its way of
   * naming a static field in a contract, which it does for every constant in every method.
   */
  private static final Pattern NOT_FROM_SOURCE =
      Pattern.compile("^\\[error for expression|\\?|temp-var|#num\\d|\\.class\\.");

  private static final Map<String, Value> ANY_LENGTH =
      Map.of("from", new IntegerValue(0), "to", new IntegerValue(Integer.MAX_VALUE));

  private final QualifierHierarchies hierarchies;
  private final AttributedSources outline;

  WpiNoise(QualifierHierarchies hierarchies, AttributedSources outline) {
    this.hierarchies = hierarchies;
    this.outline = outline;
  }

  boolean covers(Claim claim) {
    Annotation annotation = claim.annotation();
    boolean isPlain = annotation.values().values().stream().allMatch(v -> v.items().isEmpty());
    return BOOKKEEPING.contains(annotation.simpleName())
        || isInternal(annotation.type())
        || (isPlain && hierarchies.isDefault(annotation.type()))
        || (annotation.values().get("qualifier") instanceof Value.ClassLiteral promised
            && (isInternal(promised.name()) || hierarchies.isTop(promised.name())))
        || restatesObligation(claim)
        || (annotation.simpleName().equals("ArrayLenRange")
            && annotation.values().equals(ANY_LENGTH))
        || expressions(claim).anyMatch(text -> NOT_FROM_SOURCE.matcher(text).find())
        || outline.isConstant(claim.member());
  }

  /** A {@code Socket} must be closed by default; only for an {@code Object} is that news. */
  private boolean restatesObligation(Claim claim) {
    List<String> methods = claim.annotation().texts("value");
    return claim.annotation().simpleName().equals("MustCall")
        && outline.methodsOfType(claim.member(), claim.target()).containsAll(methods);
  }

  /**
   * A bottom type comes from {@code null}, or from code that never runs, and admits nothing else.
   */
  private boolean isInternal(String qualifier) {
    return qualifier.substring(qualifier.lastIndexOf('.') + 1).contains("Bottom")
        || hierarchies.isInvisible(qualifier);
  }

  /** The strings of an annotation that may be Java expressions. */
  static Stream<String> expressions(Claim claim) {
    Annotation annotation = claim.annotation();
    return annotation.type().contains(".common.value.")
        ? Stream.of()
        : annotation.values().keySet().stream().flatMap(name -> annotation.texts(name).stream());
  }
}
