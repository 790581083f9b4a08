package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.exits.ExitFindings;
import dev.stubsmith.infer.exits.ExitsAnalysis;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The look-ups and caches that the parts of the ownership analysis share.
 *
 * @param owningFields the inputs' fields that own their value or its elements; complete before any
 *     goal reads it
 */
public record OwnershipContext(
    AnalysisContext context,
    ExitFindings exits,
    DeclaredOwnership written,
    ResourceTypes resources,
    ContainerModels containers,
    ReleaseQuery releases,
    ConfinedContainers confined,
    RefillQuery refills,
    UntrackedResources untracked,
    LeaseDetector leases,
    TypeArgumentUses typeArguments,
    Set<FieldInfo> owningFields) {

  public static OwnershipContext of(AnalysisContext context) {
    Hierarchy hierarchy = context.hierarchy();
    DeclaredOwnership written = new DeclaredOwnership(context.contracts(), hierarchy);
    ContainerModels containers = new ContainerModels(hierarchy);

    ResourceTypes resources = new ResourceTypes(context.program(), hierarchy, written);
    ConfinedContainers confined = new ConfinedContainers(context, containers);
    return new OwnershipContext(
        context,
        context.findings(new ExitsAnalysis()),
        written,
        resources,
        containers,
        new ReleaseQuery(context, written, containers),
        confined,
        new RefillQuery(context, confined),
        new UntrackedResources(context, resources),
        new LeaseDetector(context, resources, containers),
        new TypeArgumentUses(context, confined),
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
    return owed(field).stream()
        .map(name -> new CallsMethod(method, contents(field), name, onThrow))
        .toList();
  }

  /** Whether the method is one of those that must be called on its class. */
  public boolean isDisposer(MethodInfo method) {
    return resources.disposerNames(method.owner()).contains(method.name());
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

  /** Whether the annotations are for Stubsmith's checker. */
  public boolean isNative() {
    return context.options().dialect() == Dialect.NATIVE;
  }

  /** Whether checked annotations may be written without a proof. */
  public boolean proposes() {
    return context.options().isFor("resourceleak");
  }

  /** What the field would own: its value, or each element of its collection. */
  public ResourceExpression contents(FieldInfo field) {
    return elementType(field) == null
        ? ResourceExpression.of(field)
        : ResourceExpression.of(field).eachElement();
  }

  /** The obligations of the field's {@link #contents}. */
  public List<String> owed(FieldInfo field) {
    ClassInfo element = elementType(field);
    return element == null ? resources.of(field) : resources.of(element);
  }

  /**
   * The class of the elements of a confined container, or of a map's values, if Stubsmith's checker
   * is to know of them.
   */
  public @Nullable ClassInfo elementType(FieldInfo field) {
    if (!isNative()
        || field.node().signature == null
        || !isChecked(field.owner())
        || confined.calls(field).isEmpty()) {
      return null;
    }
    List<String> arguments = TypeArgumentUses.plainArguments(field.node().signature);
    return arguments.isEmpty() ? null : context.program().find(arguments.get(arguments.size() - 1));
  }

  /** Whether the field's container is confined, and has a resource among its type arguments. */
  public boolean holdsResources(FieldInfo field) {
    return elementType(field) != null
        && TypeArgumentUses.plainArguments(field.node().signature).stream()
            .anyMatch(name -> !resources.of(Type.getObjectType(name)).isEmpty());
  }

  /** The owning collection that takes over the call's last argument, if there is one. */
  public @Nullable FieldInfo owningCollectionAt(MethodFlow flow, int index) {
    boolean adds =
        flow.insn(index) instanceof MethodInsnNode call
            && ElementAccess.takesOver(call.name)
            && containers.access(call) != null;
    FieldInfo field = adds ? containers.rootField(flow, flow.operand(index, 0)) : null;
    return field != null && owningFields.contains(field) && contents(field).elements()
        ? field
        : null;
  }
}
