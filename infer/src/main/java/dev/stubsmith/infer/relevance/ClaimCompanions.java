package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;

/**
 * The claims that must be written with a claim, beyond its fact's own needs, lest a checker reject
 * or misread it.
 */
final class ClaimCompanions {
  private final AnalysisContext context;
  private final VisibleAnnotations annotations;

  /** For each method of a functional interface, the calls that the method references to it make. */
  private final Map<MethodInfo, List<MethodInfo>> referenced = new LinkedHashMap<>();

  private final List<AnnotationUse> demanded = new ArrayList<>();

  ClaimCompanions(AnalysisContext context, VisibleAnnotations annotations) {
    this.context = context;
    this.annotations = annotations;
    for (MethodInfo method : context.program().inputMethods()) {
      InsnList instructions = method.body().instructions;
      for (int index = 0; index < instructions.size(); index++) {
        if (instructions.get(index) instanceof LambdaInsn site) {
          addReference(
              site,
              method.step(
                  method.line(index),
                  "is a method reference that must keep its interface's promise"));
        }
      }
    }
  }

  private void addReference(LambdaInsn site, EvidenceStep step) {
    for (MethodInfo implementation : site.lambda().methods(site.name)) {
      for (AbstractInsnNode insn : implementation.body().instructions) {
        MethodInfo target = MemberAccess.of(insn, context.hierarchy()).callee();
        if (target != null && !target.isSynthetic()) {
          for (MethodInfo parent : context.hierarchy().overridden(implementation)) {
            referenced.computeIfAbsent(parent, unused -> new ArrayList<>()).add(target);
            annotations
                .declaredOn(parent)
                .forEach(
                    promise ->
                        matching(promise, target)
                            .forEach(claim -> demanded.add(new AnnotationUse(claim, step))));
          }
        }
      }
    }
  }

  /** The claims that a method reference needs because of what its interface has already. */
  List<AnnotationUse> demandedByDeclarations() {
    return demanded;
  }

  Stream<Claim> of(Claim claim) {
    MethodInfo method = claim.member().isMethod() ? context.program().method(claim.member()) : null;
    if (method == null) {
      return Stream.of();
    }
    // A stub for one of these overloads lands on the first.
    Stream<Claim> overloads =
        context.contracts().overloads().confusable(method).stream()
            .map(other -> new Claim(other.member(), claim.target(), claim.annotation()));
    List<MethodInfo> overriders = context.overrides().inputOverriders(method);
    Stream<MethodInfo> references =
        Stream.concat(Stream.of(method), overriders.stream())
            .flatMap(each -> referenced.getOrDefault(each, List.of()).stream());
    // An overrider inherits nothing from an interface that only a subclass of its class implements.
    Stream<MethodInfo> repeaters =
        overriders.stream()
            .filter(
                each ->
                    !KnownAnnotation.isInherited(claim)
                        || VisibleAnnotations.isPostcondition(claim)
                        || !context.hierarchy().overridden(each).contains(method));
    return Stream.concat(
        overloads, Stream.concat(references, repeaters).flatMap(other -> matching(claim, other)));
  }

  /** The new claims by which another method keeps a promise. */
  private Stream<Claim> matching(Claim promise, MethodInfo other) {
    Predicate<Claim> matches =
        claim ->
            claim.annotation().type().equals(promise.annotation().type())
                || (VisibleAnnotations.boundsWrites(promise)
                    && VisibleAnnotations.boundsWrites(claim))
                || (VisibleAnnotations.isDeterminism(promise)
                    && VisibleAnnotations.isDeterminism(claim));
    return annotations.lineage(other).stream()
        .map(each -> annotations.newOn(each, matches))
        .filter(own -> !own.isEmpty())
        .limit(1)
        .flatMap(List::stream);
  }
}
