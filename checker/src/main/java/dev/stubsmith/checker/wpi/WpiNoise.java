package dev.stubsmith.checker.wpi;

import dev.stubsmith.checker.outline.AttributedSources;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.claim.Value.IntegerValue;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A recogniser of WPI's annotations that tell neither a reader nor a checker anything, or that an
 * unrelated edit would make false.
 */
final class WpiNoise {
  private static final Set<String> BOOKKEEPING =
      Set.of("AnnotatedFor", "Impure", "UpperBoundLiteral");

  /**
   * What a checker prints for an expression that it could not parse or made up, and its way of
   * naming a static field in a contract, which it does for every constant in every method.
   */
  private static final Pattern NOT_FROM_SOURCE =
      Pattern.compile("^\\[error for expression|\\?|temp-var|#num\\d|\\.class\\.");

  /** Such as {@code Outer$1}, which changes when another anonymous class is added before it. */
  private static final Pattern NUMBERED_CLASS = Pattern.compile("\\$\\d");

  private static final Set<String> ENUMERATIONS =
      Set.of("IntVal", "StringVal", "BoolVal", "DoubleVal", "EnumVal");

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
        || coversItsType(claim)
        || listsCallersValues(claim)
        || expressions(claim).anyMatch(text -> NUMBERED_CLASS.matcher(text).find())
        || expressions(claim).anyMatch(text -> NOT_FROM_SOURCE.matcher(text).find())
        || outline.isConstant(claim.member());
  }

  /** Whether it is a range that every value of the type is in. A bound that is left out is open. */
  private boolean coversItsType(Claim claim) {
    Annotation range = claim.annotation();
    if (range.simpleName().equals("ArrayLenRange")) {
      return spans(range, 0, Integer.MAX_VALUE);
    }
    if (!range.simpleName().equals("IntRange")) {
      return false;
    }
    String type =
        outline.typeOf(claim.member(), claim.target()).map(Object::toString).orElse("int");
    return switch (type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf(' ')) + 1)) {
      case "byte", "Byte" -> spans(range, Byte.MIN_VALUE, Byte.MAX_VALUE);
      case "short", "Short" -> spans(range, Short.MIN_VALUE, Short.MAX_VALUE);
      case "char", "Character" -> spans(range, Character.MIN_VALUE, Character.MAX_VALUE);
      default -> spans(range, Integer.MIN_VALUE, Integer.MAX_VALUE);
    };
  }

  private static boolean spans(Annotation range, long least, long greatest) {
    return !(range.values().get("from") instanceof IntegerValue from && from.number() > least)
        && !(range.values().get("to") instanceof IntegerValue to && to.number() < greatest);
  }

  /** The very values that today's callers pass, which the next caller would have to add to. */
  private static boolean listsCallersValues(Claim claim) {
    Target.TargetKind place = claim.target().kind();
    return (place == Target.TargetKind.PARAMETER || place == Target.TargetKind.RECEIVER)
        && ENUMERATIONS.contains(claim.annotation().simpleName());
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
