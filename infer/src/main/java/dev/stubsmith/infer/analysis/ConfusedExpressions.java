package dev.stubsmith.infer.analysis;

import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A search for the methods in which CF takes two expressions for one, and so applies a test of the
 * one to the other. No annotation may help such a test along. They are one member of both {@code
 * this} and {@code Outer.this}, where an inner class shares a supertype with its outer class; and
 * two calls of a deterministic method whose {@linkplain CallSpelling spellings} it confuses.
 */
public final class ConfusedExpressions {
  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final Map<Member, List<Claim>> inferred = new HashMap<>();

  private ConfusedExpressions(AnalysisContext context, List<Fact> facts) {
    this.context = context;
    hierarchy = context.hierarchy();
    for (Fact fact : facts) {
      if (fact.isNew()) {
        inferred.computeIfAbsent(fact.claim().member(), key -> new ArrayList<>()).add(fact.claim());
      }
    }
  }

  /** The claims among the facts that must be withheld, each with the first cause. */
  public static Map<Claim, Reason> vetoes(AnalysisContext context, List<Fact> facts) {
    List<MethodInfo> methods = context.program().inputMethods();
    Map<Claim, Reason> vetoes = new TreeMap<>();
    context
        .collect(methods, new ConfusedExpressions(context, facts)::vetoesIn)
        .forEach(veto -> vetoes.putIfAbsent(veto.getKey(), veto.getValue()));
    return vetoes;
  }

  /** Whether it is an inner class, or is or declares a local one. */
  private static boolean mayHaveTwoReceivers(ClassInfo type) {
    return type.isInnerMember()
        || type.node().innerClasses.stream().anyMatch(inner -> inner.outerName == null);
  }

  private List<Map.Entry<Claim, Reason>> vetoesIn(MethodInfo method) {
    MethodFlow flow = context.flows().of(method);
    if (flow == null) {
      return List.of();
    }
    Set<Member> confused = new TreeSet<>();
    if (mayHaveTwoReceivers(method.owner())) {
      confused.addAll(onSeveralReceivers(ReceiverUse.allIn(flow, context)));
    }
    for (MethodInsnNode call : CallSpelling.confusedIn(flow)) {
      MethodInfo callee = hierarchy.resolve(call);
      if (callee != null && refinedBy(callee.member()).contains(callee.member())) {
        confused.add(callee.member());
      }
    }
    if (confused.isEmpty()) {
      return List.of();
    }
    Reason cause =
        Reason.of(
            method
                + " uses "
                + confused.iterator().next()
                + " in two ways that the checker takes for one");
    return ReceiverUse.allIn(flow, context).stream()
        .flatMap(use -> inferredFor(use.member()))
        .filter(claim -> carriesRefinement(claim, confused))
        .map(claim -> Map.entry(claim, cause))
        .toList();
  }

  private Set<Member> onSeveralReceivers(Set<ReceiverUse> uses) {
    List<ReceiverUse> onThis = uses.stream().filter(use -> use.receiver() != null).toList();
    Set<Member> confused = new TreeSet<>();
    if (onThis.stream().map(ReceiverUse::receiver).distinct().count() > 1) {
      Map<Member, ReceiverUse> first = new HashMap<>();
      for (ReceiverUse use : onThis) {
        for (Member refined : refinedBy(use.member())) {
          if (!Objects.equals(
              first.computeIfAbsent(refined, key -> use).receiver(), use.receiver())) {
            confused.add(refined);
          }
        }
      }
    }
    return confused;
  }

  /** The members of its receiver whose refinements a use of this one may set or rely on. */
  private Set<Member> refinedBy(Member member) {
    Set<Member> refined = new HashSet<>();
    FieldInfo field = member.isField() ? context.program().field(member) : null;
    if (field != null && !field.isStatic() && !field.has(Opcodes.ACC_SYNTHETIC)) {
      refined.add(member);
    }
    for (Annotation annotation : annotationsFor(member)) {
      KnownAnnotation known = KnownAnnotation.of(annotation);
      if (known == KnownAnnotation.PURE || known == KnownAnnotation.DETERMINISTIC) {
        refined.addAll(lineage(member));
        // Every class shares these, but none of their results is refined.
        refined.removeIf(shared -> shared.className().equals("java.lang.Object"));
      } else if (!known.boundsWrites()) {
        refined.addAll(fieldsNamedBy(annotation, member));
      }
    }
    return refined;
  }

  private boolean carriesRefinement(Claim claim, Set<Member> confused) {
    KnownAnnotation known = KnownAnnotation.of(claim.annotation());
    if (known.stockSpelling() == KnownAnnotation.SIDE_EFFECTS_ONLY) {
      // On a method that has a bound already, it corrects that bound, and must stay.
      return !context.hasStockBound(
          Objects.requireNonNull(context.program().method(claim.member())));
    }
    return known.meansNoWrites()
        || known.meansNoReturn()
        || known == KnownAnnotation.DETERMINISTIC
        || known == KnownAnnotation.ASSERT_METHOD
        || claim.annotation().simpleName().startsWith("Ensures")
        || !Collections.disjoint(fieldsNamedBy(claim.annotation(), claim.member()), confused);
  }

  private List<Member> fieldsNamedBy(Annotation annotation, Member carrier) {
    ClassInfo owner = Objects.requireNonNull(context.program().classOf(carrier));
    return annotation.identifiers().stream()
        .flatMap(name -> Stream.ofNullable(hierarchy.field(owner, name)))
        .filter(field -> !field.isStatic())
        .map(FieldInfo::member)
        .toList();
  }

  /** The written and the inferred annotations that apply to a use of the member. */
  private List<Annotation> annotationsFor(Member member) {
    List<Annotation> annotations =
        new ArrayList<>(inferredFor(member).map(Claim::annotation).toList());
    for (Member carrier : lineage(member)) {
      MethodInfo method = carrier.isMethod() ? context.program().method(carrier) : null;
      FieldInfo field = carrier.isField() ? context.program().field(carrier) : null;
      (method != null
              ? context.contracts().on(method)
              : field != null ? context.contracts().on(field) : List.<DeclaredAnnotation>of())
          .forEach(declared -> annotations.add(declared.annotation()));
    }
    return annotations;
  }

  private Stream<Claim> inferredFor(Member member) {
    return lineage(member).stream()
        .flatMap(carrier -> inferred.getOrDefault(carrier, List.of()).stream());
  }

  /** The member, and the methods that it overrides. */
  private List<Member> lineage(Member member) {
    MethodInfo method = member.isMethod() ? context.program().method(member) : null;
    Stream<MethodInfo> parents =
        method == null ? Stream.empty() : hierarchy.overridden(method).stream();
    return Stream.concat(Stream.of(member), parents.map(MethodInfo::member)).toList();
  }
}
