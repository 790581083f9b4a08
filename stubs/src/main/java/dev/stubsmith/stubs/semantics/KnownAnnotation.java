package dev.stubsmith.stubs.semantics;

import static dev.stubsmith.stubs.semantics.AnnotationTopic.EFFECTS;
import static dev.stubsmith.stubs.semantics.AnnotationTopic.EXITS;
import static dev.stubsmith.stubs.semantics.AnnotationTopic.OWNERSHIP;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.model.AnnotationTypes;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.checkerframework.framework.qual.InheritedAnnotation;

/**
 * The registry of annotations: for each, whether checkers trust it or check it, whether overriders
 * inherit it, which checkers read it, and how the stock dialect spells it. Ordinary type
 * qualifiers, such as {@code @NonNegative}, need no entry: they are checked, not inherited, and
 * their package gives their {@link AnnotationTopic}.
 */
public enum KnownAnnotation {
  PURE("dataflow", "Pure", EFFECTS, Trait.TRUSTED, Trait.INHERITED),
  DETERMINISTIC("dataflow", "Deterministic", EFFECTS, Trait.TRUSTED, Trait.INHERITED),
  SIDE_EFFECT_FREE("dataflow", "SideEffectFree", EFFECTS, Trait.TRUSTED, Trait.INHERITED),
  SIDE_EFFECTS_ONLY("dataflow", "SideEffectsOnly", EFFECTS, Trait.TRUSTED, Trait.INHERITED),
  WRITES_FIELDS("WritesFields", SIDE_EFFECTS_ONLY),

  TERMINATES_EXECUTION("dataflow", "TerminatesExecution", EXITS, Trait.TRUSTED, Trait.INHERITED),
  THROWS_EXCEPTION("ThrowsException", TERMINATES_EXECUTION),
  ASSERT_METHOD("dataflow", "AssertMethod", EXITS, Trait.TRUSTED),

  NOT_OWNING("checker.mustcall", "NotOwning", OWNERSHIP, Trait.TRUSTED),
  OWNING("checker.mustcall", "Owning", OWNERSHIP),
  MUST_CALL("checker.mustcall", "MustCall", OWNERSHIP),
  MUST_CALL_ALIAS("checker.mustcall", "MustCallAlias", OWNERSHIP),
  INHERITABLE_MUST_CALL("checker.mustcall", "InheritableMustCall", OWNERSHIP),
  CREATES_MUST_CALL_FOR("checker.mustcall", "CreatesMustCallFor", OWNERSHIP),
  ENSURES_CALLED_METHODS("checker.calledmethods", "EnsuresCalledMethods", OWNERSHIP),
  ENSURES_CALLED_METHODS_IF("checker.calledmethods", "EnsuresCalledMethodsIf", OWNERSHIP),
  ENSURES_CALLED_METHODS_ON_EXCEPTION(
      "checker.calledmethods", "EnsuresCalledMethodsOnException", OWNERSHIP),
  ENSURES_CALLED_METHODS_VARARGS(
      "checker.calledmethods", "EnsuresCalledMethodsVarargs", OWNERSHIP, Trait.TRUSTED),
  MUST_CALL_ONE_OF("MustCallOneOf", OWNERSHIP),
  ALWAYS_CALLS("AlwaysCalls", OWNERSHIP, Trait.TRUSTED),
  OWNING_COLLECTION("OwningCollection", OWNERSHIP, Trait.TRUSTED),
  NOT_OWNING_COLLECTION("NotOwningCollection", OWNERSHIP, Trait.TRUSTED),
  ALLOWS_RESOURCES("AllowsResources", OWNERSHIP, Trait.TRUSTED),

  REQUIRES_BOUNDS("RequiresBounds", AnnotationTopic.BOUNDS, Trait.TRUSTED),
  ENSURES_BOUNDS("EnsuresBounds", AnnotationTopic.BOUNDS, Trait.TRUSTED),
  INVARIANT_BOUNDS("InvariantBounds", AnnotationTopic.BOUNDS, Trait.TRUSTED),
  ENSURES_NON_NULL("checker.nullness", "EnsuresNonNull", AnnotationTopic.NULLNESS),
  ENSURES_NON_NULL_IF("checker.nullness", "EnsuresNonNullIf", AnnotationTopic.NULLNESS),
  REQUIRES_NON_NULL("checker.nullness", "RequiresNonNull", AnnotationTopic.NULLNESS),

  /** Any annotation without an entry. */
  OTHER("", "", AnnotationTopic.OTHER);

  private enum Trait {
    /** Checkers believe it without looking at the code, so it needs a proof. */
    TRUSTED,
    /** Overriders inherit it, though it lacks the meta-annotation {@code @InheritedAnnotation}. */
    INHERITED
  }

  private static final Map<String, KnownAnnotation> BY_TYPE =
      Stream.of(values()).collect(Collectors.toMap(KnownAnnotation::type, known -> known));

  private final String type;
  private final AnnotationTopic topic;
  private final boolean trusted;
  private final boolean inherited;
  private final KnownAnnotation stock;

  /** One of the Checker Framework's annotations. */
  KnownAnnotation(String subpackage, String name, AnnotationTopic topic, Trait... traits) {
    this.type = "org.checkerframework." + subpackage + ".qual." + name;
    this.topic = topic;
    this.trusted = List.of(traits).contains(Trait.TRUSTED);
    this.inherited = List.of(traits).contains(Trait.INHERITED);
    this.stock = this;
  }

  /** One of Stubsmith's annotations, which has the traits of its weaker stock spelling. */
  KnownAnnotation(String name, KnownAnnotation stock) {
    this.type = "dev.stubsmith.qual." + name;
    this.topic = stock.topic;
    this.trusted = stock.trusted;
    this.inherited = stock.inherited;
    this.stock = stock;
  }

  /**
   * One of Stubsmith's annotations that has no stock spelling, and that only the native dialect
   * writes.
   */
  KnownAnnotation(String name, AnnotationTopic topic, Trait... traits) {
    this.type = "dev.stubsmith.qual." + name;
    this.topic = topic;
    this.trusted = List.of(traits).contains(Trait.TRUSTED);
    this.inherited = false;
    this.stock = this;
  }

  public static KnownAnnotation of(Annotation annotation) {
    return BY_TYPE.getOrDefault(annotation.type(), OTHER);
  }

  /** The canonical name. */
  public String type() {
    return type;
  }

  public boolean matches(Annotation annotation) {
    return type.equals(annotation.type());
  }

  AnnotationTopic topic() {
    return topic;
  }

  /** Whether a wrong one hides a bug. A wrong checked one only moves a warning. */
  public boolean isTrusted() {
    return trusted;
  }

  /** The annotation that the unmodified Checker Framework gets in place of this one. */
  public KnownAnnotation stockSpelling() {
    return stock;
  }

  /** Whether it says that the method writes nothing. */
  public boolean meansNoWrites() {
    return this == PURE || this == SIDE_EFFECT_FREE;
  }

  /** Whether {@code strong} says all that {@code weak} does, and more, as {@code @Pure} does. */
  public static boolean subsumes(Annotation strong, Annotation weak) {
    return PURE.matches(strong) && (SIDE_EFFECT_FREE.matches(weak) || DETERMINISTIC.matches(weak));
  }

  /** Whether another of the claims about the same member makes this one needless. */
  public static boolean isSubsumed(Claim claim, List<Claim> sameMember) {
    return sameMember.stream().anyMatch(other -> subsumes(other.annotation(), claim.annotation()));
  }

  /** Whether it puts an upper bound on what the method writes. */
  public boolean boundsWrites() {
    return meansNoWrites() || stock == SIDE_EFFECTS_ONLY;
  }

  /** Whether it says that the method never returns normally. */
  public boolean meansNoReturn() {
    return stock == TERMINATES_EXECUTION;
  }

  /** Whether a checker passes the claim down to the methods that override its method. */
  public static boolean isInherited(Claim claim) {
    Annotation annotation = claim.annotation();
    return claim.target().equals(Target.METHOD)
        && (of(annotation).inherited || hasInheritedMetaAnnotation(annotation.type()));
  }

  private static boolean hasInheritedMetaAnnotation(String type) {
    try {
      return AnnotationTypes.isInBundledPackage(type)
          && Class.forName(type, false, KnownAnnotation.class.getClassLoader())
              .isAnnotationPresent(InheritedAnnotation.class);
    } catch (ClassNotFoundException unknown) {
      return false;
    }
  }
}
