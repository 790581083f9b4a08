package dev.stubsmith.infer.relevance;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The facts that correct a library method's declared bound on writes, since the method calls back
 * into the project. Other annotations only remove warnings, but these keep some: where a
 * {@code @WritesFields} carries a refinement, they say how far. So they go with any
 * {@code @WritesFields} that is called in the same method, whatever seems to be refined there.
 */
final class BoundCorrections {
  private final AnalysisContext context;
  private final VisibleAnnotations annotations;

  /** By name, since a checker may resolve an implicit call to another declaration than javac. */
  private final Map<String, List<Claim>> byName;

  BoundCorrections(AnalysisContext context, VisibleAnnotations annotations, List<Fact> facts) {
    this.context = context;
    this.annotations = annotations;
    byName =
        facts.stream()
            .filter(Fact::isNew)
            .map(Fact::claim)
            .filter(this::isCorrection)
            .collect(Collectors.groupingBy(claim -> claim.member().name()));
  }

  private boolean isCorrection(Claim claim) {
    MethodInfo method =
        VisibleAnnotations.boundsWrites(claim) ? context.program().method(claim.member()) : null;
    return method != null && !method.owner().isInput() && annotations.hasDeclaredBound(method);
  }

  /** The corrections that are needed, given the claims that are selected. */
  List<AnnotationUse> neededWith(Set<Claim> selected) {
    Map<MethodInfo, Boolean> carriers = new ConcurrentHashMap<>();
    Predicate<MethodInfo> carries =
        callee -> carriers.computeIfAbsent(callee, unused -> hasWritesFields(callee, selected));
    return byName.isEmpty()
        ? List.of()
        : context.collect(context.program().inputMethods(), method -> neededIn(method, carries));
  }

  private List<AnnotationUse> neededIn(MethodInfo method, Predicate<MethodInfo> isCarrier) {
    List<AnnotationUse> uses = new ArrayList<>();
    boolean carries = false;
    InsnList instructions = method.body().instructions;
    for (int index = 0; index < instructions.size(); index++) {
      MethodInfo callee = MemberAccess.of(instructions.get(index), context.hierarchy()).callee();
      carries |= callee != null && isCarrier.test(callee);
      for (Claim correction : byName.getOrDefault(callee == null ? "" : callee.name(), List.of())) {
        uses.add(
            new AnnotationUse(
                correction,
                method.step(
                    method.line(index), "calls it, and it may call back into the project")));
      }
      if (concatenates(instructions.get(index))) {
        EvidenceStep site = method.step(method.line(index), "converts an object to a string");
        byName
            .getOrDefault("toString", List.of())
            .forEach(correction -> uses.add(new AnnotationUse(correction, site)));
      }
    }
    return carries ? uses : List.of();
  }

  private boolean hasWritesFields(MethodInfo callee, Set<Claim> selected) {
    List<Claim> written =
        annotations.newInLineage(callee, claim -> selected.contains(claim) && !isCorrection(claim));
    return Stream.concat(
            annotations.lineage(callee).stream().flatMap(annotations::declaredOn), written.stream())
        .anyMatch(claim -> KnownAnnotation.WRITES_FIELDS.matches(claim.annotation()));
  }

  private static boolean concatenates(AbstractInsnNode insn) {
    return (insn instanceof InvokeDynamicInsnNode dynamic && dynamic.name.startsWith("makeConcat"))
        || (insn instanceof MethodInsnNode call && call.owner.equals("java/lang/StringBuilder"));
  }
}
