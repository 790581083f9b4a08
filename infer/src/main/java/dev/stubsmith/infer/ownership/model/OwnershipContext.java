package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.exits.ExitFindings;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The look-ups and caches that the parts of the ownership analysis share.
 *
 * @param owningFields the inputs' fields that own their value; complete before any goal reads it
 */
public record OwnershipContext(
    AnalysisContext context,
    ExitFindings exits,
    DeclaredOwnership written,
    ResourceTypes resources,
    ContainerModels containers,
    ReleaseQuery releases,
    ConfinedContainers confined,
    UntrackedResources untracked,
    LeaseDetector leases,
    TypeArgumentUses typeArguments,
    Set<FieldInfo> owningFields) {

  public static OwnershipContext of(AnalysisContext context) {
    Hierarchy hierarchy = context.hierarchy();
    DeclaredOwnership written = new DeclaredOwnership(context.contracts(), hierarchy);
    ContainerModels containers = new ContainerModels(hierarchy);

    ResourceTypes resources = new ResourceTypes(context.program(), hierarchy, written);
    return new OwnershipContext(
        context,
        context.findings(new ExitsAnalysis()),
        written,
        resources,
        containers,
        new ReleaseQuery(context, written, containers),
        new ConfinedContainers(context, containers),
        new UntrackedResources(context, resources),
        new LeaseDetector(context, resources, containers),
        new TypeArgumentUses(context.program()),
        new HashSet<>());
  }

  /** Whether the checker reads the class's code, and not just its annotations. */
  public static boolean isChecked(ClassInfo type) {
    return type.origin() == ClassOrigin.PROJECT;
  }

  public Hierarchy hierarchy() {
    return context.hierarchy();
  }

  public @Nullable MethodInfo callee(AbstractInsnNode insn) {
    return insn instanceof MethodInsnNode call
        ? InstructionQueries.callee(hierarchy(), call)
        : null;
  }

  public @Nullable FieldInfo field(AbstractInsnNode insn) {
    return insn instanceof FieldInsnNode access ? hierarchy().resolve(access) : null;
  }

  /** Whether the instruction may put something other than null into the instance field. */
  public boolean storesValue(MethodFlow flow, int index, FieldInfo field) {
    return flow.insn(index).getOpcode() == Opcodes.PUTFIELD
        && flow.isReachable(index)
        && field.equals(field(flow.insn(index)))
        && !InstructionQueries.isNull(flow, flow.operand(index, 1));
  }

  /** Whether the checker will take the field as owning, by our annotation or a person's. */
  public boolean isOwning(FieldInfo field) {
    return owningFields.contains(field) || written.on(field, KnownAnnotation.OWNING.type()) != null;
  }

  /** The annotation that already makes this promise, if any. */
  public @Nullable DeclaredAnnotation stating(MethodGoal.AnnotationGoal goal) {
    DeclaredAnnotation declared = written.stating(goal);
    // The checker holds a disposer to its postcondition when it throws, too.
    return declared == null && goal instanceof CallsMethod calls && isDisposer(goal.method())
        ? written.stating(calls.when(false))
        : declared;
  }

  /** The goals by which a method meets all the obligations of a field. */
  public List<CallsMethod> closing(MethodInfo method, FieldInfo field, boolean onThrow) {
    return resources.of(field).stream()
        .map(name -> new CallsMethod(method, ResourceExpression.of(field), name, onThrow))
        .toList();
  }

  /** Whether the method is one of those that must be called on its class. */
  public boolean isDisposer(MethodInfo method) {
    return resources.of(method.owner()).contains(method.name());
  }

  /**
   * Whether the element that this instruction reads may be a resource whose obligation the checker
   * has not met before.
   */
  public boolean readsUntracked(MethodFlow flow, int index) {
    return untracked.mayInclude(StaticTypes.of(flow, index)) && !confined.covers(flow, index);
  }

  public boolean yieldsResource(MethodFlow flow, int index) {
    return !resources.of(StaticTypes.of(flow, index)).isEmpty();
  }

  /** Whether some call of the method in checked code passes the test. */
  public boolean isCalledWith(MethodInfo method, BiPredicate<MethodFlow, Integer> test) {
    for (InstructionSite site : context.uses().callsNaming(method)) {
      MethodFlow flow = isChecked(site.method().owner()) ? context.flows().of(site.method()) : null;
      if (flow != null && flow.isReachable(site.index()) && test.test(flow, site.index())) {
        return true;
      }
    }
    return false;
  }
}
