package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ElementLoops;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The proof that a confined collection loses no element while it is open: each way out of it either
 * hands the element to a caller, where the checker follows it, or goes with closing it.
 */
public final class OwningCollections {
  /** The checker asks for the result of these to be closed. */
  private static final Pattern RETURNS_ELEMENT =
      Pattern.compile("(poll|remove)(First|Last)?|pop|take|replace");

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final FieldInfo field;
  private final List<InstructionSite> calls;

  public OwningCollections(OwnershipContext model, ProofTable proofs, FieldInfo field) {
    this.model = model;
    this.proofs = proofs;
    this.field = field;
    this.calls = model.confined().calls(field).orElse(List.of());
  }

  /** What may take an element out while it is open; null if nothing does. */
  @Nullable EvidenceStep loss() {
    if (field.isStatic() || (!is("java/util/Collection") && !is("java/util/Map"))) {
      return DisposerChooser.step(field.owner(), "is no collection of one object's");
    }
    for (InstructionSite store : model.context().uses().writesOf(field)) {
      if (!field.isFinal()
          && (!store.method().isConstructor()
              || model.context().uses().writesOf(field).size() > 1)) {
        return step(store, "replaces the collection");
      }
    }
    if (mayBeSet() && mayHaveEquals()) {
      return DisposerChooser.step(
          field.owner(), "is a set, which drops an element that equals another");
    }
    return calls.stream()
        .filter(site -> !keepsElements(site))
        .map(site -> step(site, "may drop an open element"))
        .findFirst()
        .orElse(null);
  }

  /** Adding reopens the object, and the checker has to be able to follow that. */
  OwnershipProof additions() {
    ReopeningMethods reopening = new ReopeningMethods(model, field);
    for (InstructionSite site : calls) {
      MethodFlow flow = flow(site);
      if (!ElementAccess.takesOver(name(site))) {
        continue;
      }
      if (site.method().isSynthetic()
          || !model
              .contents(field)
              .isValue(model.hierarchy(), flow, flow.operand(site.index(), 0))) {
        reopening.holes.add(step(site, "adds an element from outside its object's methods"));
      } else if (!site.method().isConstructor()) {
        reopening.add(site.method(), step(site, "adds an element to " + field.name()));
      } else if (ExceptionEdges.declaresAny(site.method())
          || ExceptionEdges.mayThrowUnchecked(model, site.method())) {
        reopening.holes.add(step(site, "adds an element in a constructor that may then fail"));
      }
    }
    return Stream.of(
            reopening.holes,
            reopening.rejections,
            model.proposes() ? List.<EvidenceStep>of() : reopening.costs)
        .flatMap(List::stream)
        .findFirst()
        .map(flaw -> OwnershipProof.of(Status.UNVERIFIABLE, flaw))
        .orElseGet(
            () -> OwnershipProof.ASSUMED.restingOn(reopening.decide(proofs, false), List.of()));
  }

  /**
   * Whether there is a {@code put} whose result is ignored, and each such one has just found its
   * key absent.
   */
  public boolean hasNewKeys() {
    List<InstructionSite> puts =
        calls.stream()
            .filter(
                site ->
                    name(site).equals("put")
                        && flow(site).operandCount(site.index()) == 3
                        && InstructionQueries.uses(flow(site), site.index()).isEmpty())
            .toList();
    return !puts.isEmpty() && puts.stream().allMatch(this::isKeyAbsent);
  }

  private boolean keepsElements(InstructionSite site) {
    MethodFlow flow = flow(site);
    MethodInsnNode call = (MethodInsnNode) site.insn();
    boolean hasResult = Type.getReturnType(call.desc).getSort() == Type.OBJECT;
    ElementAccess access = ElementAccess.of(call.name);
    if (access != ElementAccess.REMOVE) {
      // A callback that gets a map's entries, or a list's iterator, could replace elements unseen.
      boolean exposesEntries =
          call.name.matches("forEach|stream|toArray")
              && flow.soleSource(flow.operand(site.index(), 0)) instanceof MethodInsnNode view
              && view.name.equals("entrySet");
      return !exposesEntries
          && (access != ElementAccess.REPLACE || hasResult || call.name.equals("put"));
    }
    if (hasResult) {
      boolean onKeys =
          flow.soleSource(flow.operand(site.index(), 0)) instanceof MethodInsnNode view
              && view.name.equals("keySet");
      return RETURNS_ELEMENT.matcher(call.name).matches() && !onKeys;
    }
    ResourceExpression elements = model.contents(field);
    Function<String, MethodGoal> goal = null;
    int root = model.containers().root(flow, flow.operand(site.index(), 0)).orElse(-1);
    if (root < 0 || !flow.isThis(root, 0)) {
      return false;
    }
    if (call.name.equals("clear")) {
      goal = name -> new MethodGoal.ClearsField(site.method(), elements, name);
    } else if (call.name.equals("remove")
        && call.desc.equals("()V")
        && isInLoop(flow, site.index(), elements)) {
      goal = name -> new MethodGoal.CallsOnPathsThrough(site, elements, name);
    } else if (call.name.equals("remove")
        && flow.operandCount(site.index()) == 2
        && is("java/util/Collection")
        && !mayHaveEquals()) {
      ValueOrigins removed = flow.operand(site.index(), 1);
      goal =
          removed.count() == 1 && ValueOrigins.isArgument(removed.get(0))
              ? name ->
                  new MethodGoal.CallsOnPathsThrough(
                      site, ResourceExpression.of(ValueOrigins.argument(removed.get(0))), name)
              : null;
    }
    return goal != null
        && model.owed(field).stream().map(goal).allMatch(each -> proofs.of(each).isWitnessed());
  }

  private boolean isInLoop(MethodFlow flow, int remove, ResourceExpression elements) {
    return new ElementLoops(model, flow, elements)
        .all().stream()
            .anyMatch(
                loop ->
                    loop.test() > 0
                        && flow.operand(loop.test() - 1, 0).equals(flow.operand(remove, 0)));
  }

  /**
   * The {@code put} is reached only by the branch on which {@code get} gave null, or {@code
   * containsKey} false.
   */
  private boolean isKeyAbsent(InstructionSite put) {
    MethodFlow flow = flow(put);
    ResourceExpression elements = model.contents(field);
    for (int index = put.index() - 1;
        index > 0 && !isJoin(flow, index) && !model.refills().by(flow, index, elements);
        index--) {
      if (flow.insn(index) instanceof JumpInsnNode test) {
        AbstractInsnNode source =
            flow.operandCount(index) == 1 ? flow.soleSource(flow.operand(index, 0)) : null;
        int lookUp = source == null ? -1 : flow.indexOf(source);
        return source instanceof MethodInsnNode call
            && ((call.name.equals("get") && test.getOpcode() == Opcodes.IFNONNULL)
                || (call.name.equals("containsKey") && test.getOpcode() == Opcodes.IFNE))
            && elements.isValue(model.hierarchy(), flow, flow.operand(lookUp, 0))
            && flow.operand(lookUp, 1).count() == 1
            && flow.operand(lookUp, 1).equals(flow.operand(put.index(), 1))
            && IntStream.range(lookUp, index)
                .noneMatch(
                    between ->
                        isJoin(flow, between) || model.refills().by(flow, between, elements));
      }
    }
    return false;
  }

  private static boolean isJoin(MethodFlow flow, int index) {
    AbstractInsnNode label = flow.insn(index);
    return label instanceof LabelNode
        && (flow.method().body().tryCatchBlocks.stream()
                .anyMatch(block -> label.equals(block.handler))
            || IntStream.range(0, flow.size())
                .anyMatch(
                    from ->
                        from != index - 1
                            && IntStream.of(flow.successors(from)).anyMatch(to -> to == index)));
  }

  private boolean mayHaveEquals() {
    ClassInfo element = Objects.requireNonNull(model.elementType(field));
    return (element.origin().isJdk()
            ? model.context().program().inputs().stream()
                .filter(type -> model.hierarchy().isSubtype(type, element.name()))
            : model.context().subtypes().of(element).stream())
        .flatMap(type -> model.hierarchy().supertypes(type).stream())
        .anyMatch(
            type ->
                !type.name().equals(Hierarchy.OBJECT)
                    && type.method("equals", "(Ljava/lang/Object;)Z") != null);
  }

  private boolean mayBeSet() {
    return !is("java/util/Map") && !is("java/util/List") && !is("java/util/Queue");
  }

  private boolean is(String supertype) {
    ClassInfo type = model.hierarchy().classOf(field.type());
    return type != null && model.hierarchy().isSubtype(type, supertype);
  }

  private MethodFlow flow(InstructionSite site) {
    return Objects.requireNonNull(model.context().flows().of(site.method()));
  }

  private static String name(InstructionSite site) {
    return ((MethodInsnNode) site.insn()).name;
  }

  private static EvidenceStep step(InstructionSite site, String action) {
    return site.method().step(site.method().line(site.index()), action);
  }
}
