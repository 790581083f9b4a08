package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.AnnotationTopic;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The annotations that a checker would see on each member if all the facts were written. */
final class VisibleAnnotations {
  private static final Pattern IDENTIFIER =
      Pattern.compile("\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*");

  private final AnalysisContext context;
  private final Map<Member, List<Fact>> facts;
  private final Map<MethodInfo, List<Claim>> onMethods = new ConcurrentHashMap<>();

  private final Map<MethodInfo, List<Claim>> newInLineages = new ConcurrentHashMap<>();
  private final Map<MethodInfo, Boolean> declaredBounds = new ConcurrentHashMap<>();
  private final Map<Member, List<Claim>> inStubs;

  /** {@code inStubs} are the annotations that people's stubs give the checker. */
  VisibleAnnotations(AnalysisContext context, List<Fact> facts, List<Claim> inStubs) {
    this.inStubs = inStubs.stream().collect(Collectors.groupingBy(Claim::member));
    this.context = context;
    this.facts = facts.stream().collect(Collectors.groupingBy(fact -> fact.claim().member()));
  }

  List<Fact> factsOn(Member member) {
    return facts.getOrDefault(member, List.of());
  }

  /** The new facts on just this method that the test accepts. */
  List<Claim> newOn(MethodInfo method, Predicate<Claim> test) {
    return factsOn(method.member()).stream()
        .filter(Fact::isNew)
        .map(Fact::claim)
        .filter(test)
        .toList();
  }

  /** The new facts on the method and on those that it overrides, that the test accepts. */
  List<Claim> newInLineage(MethodInfo method, Predicate<Claim> test) {
    List<Claim> accepted = new ArrayList<>(0);
    for (Claim claim : newInLineages.computeIfAbsent(method, this::findNewInLineage)) {
      if (test.test(claim)) {
        accepted.add(claim);
      }
    }
    return accepted;
  }

  private List<Claim> findNewInLineage(MethodInfo method) {
    return lineage(method).stream().flatMap(each -> newOn(each, claim -> true).stream()).toList();
  }

  /** The method, and then those that it overrides. */
  List<MethodInfo> lineage(MethodInfo method) {
    return Stream.concat(Stream.of(method), context.hierarchy().overridden(method).stream())
        .toList();
  }

  /** The annotations that are written on a method already, where a checker may see them. */
  Stream<Claim> declaredOn(MethodInfo method) {
    return claims(method.member(), context.contracts().on(method));
  }

  /** Whether the method has or inherits a bound on its writes without any fact. */
  boolean hasDeclaredBound(MethodInfo method) {
    return declaredBounds.computeIfAbsent(
        method,
        unused ->
            lineage(method).stream()
                .flatMap(this::declaredOn)
                .anyMatch(VisibleAnnotations::boundsWrites));
  }

  /** On the method and its parts; and on the declarations of the methods that it overrides. */
  List<Claim> on(MethodInfo method) {
    List<Claim> known = onMethods.get(method);
    if (known == null) {
      known =
          lineage(method).stream()
              .flatMap(
                  each ->
                      withFacts(each.member(), declaredOn(each))
                          .filter(
                              claim -> each.equals(method) || claim.target().equals(Target.METHOD)))
              .toList();
      onMethods.put(method, known);
    }
    return known;
  }

  Stream<Claim> on(FieldInfo field) {
    return withFacts(field.member(), claims(field.member(), context.contracts().on(field)));
  }

  Stream<Claim> on(ClassInfo type) {
    return withFacts(type.member(), claims(type.member(), context.contracts().on(type)));
  }

  /** The names that a method's postconditions of one topic speak of. */
  Set<String> ensuredBy(MethodInfo method, AnnotationTopic topic) {
    return namesIn(method, topic, VisibleAnnotations::isPostcondition);
  }

  /** The names that its preconditions speak of. */
  Set<String> requiredBy(MethodInfo method, AnnotationTopic topic) {
    return namesIn(method, topic, claim -> claim.annotation().simpleName().startsWith("Requires"));
  }

  static boolean boundsWrites(Claim claim) {
    return KnownAnnotation.of(claim.annotation()).boundsWrites();
  }

  static boolean isDeterminism(Claim claim) {
    return KnownAnnotation.PURE.matches(claim.annotation())
        || KnownAnnotation.DETERMINISTIC.matches(claim.annotation());
  }

  /** CF names all its postcondition annotations alike. */
  static boolean isPostcondition(Claim claim) {
    return claim.annotation().simpleName().startsWith("Ensures");
  }

  /** The expressions of an annotation, whichever elements hold them. */
  static Stream<String> expressionsOf(Annotation annotation) {
    return annotation.values().keySet().stream()
        .flatMap(element -> annotation.texts(element).stream());
  }

  /** The fields and methods that an expression may name. */
  static Stream<String> namesIn(String expression) {
    return IDENTIFIER
        .matcher(expression)
        .results()
        .map(MatchResult::group)
        .filter(name -> !name.equals("this"));
  }

  private Set<String> namesIn(MethodInfo method, AnnotationTopic topic, Predicate<Claim> test) {
    Set<String> names = new HashSet<>();
    for (Claim claim : on(method)) {
      if (test.test(claim) && AnnotationTopic.of(claim.annotation()) == topic) {
        expressionsOf(claim.annotation()).flatMap(VisibleAnnotations::namesIn).forEach(names::add);
      }
    }
    return names;
  }

  private Stream<Claim> withFacts(Member member, Stream<Claim> declared) {
    return Stream.concat(declared, factsOn(member).stream().map(Fact::claim));
  }

  private Stream<Claim> claims(Member member, List<DeclaredAnnotation> declared) {
    Stream<Claim> written =
        declared.stream()
            .filter(one -> one.source() != AnnotationSource.BUILT_IN)
            .map(one -> new Claim(member, one.target(), one.annotation()));
    return Stream.concat(written, inStubs.getOrDefault(member, List.of()).stream());
  }
}
