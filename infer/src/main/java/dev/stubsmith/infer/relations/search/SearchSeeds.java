package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.ResultValue;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.TrackedTypes;
import dev.stubsmith.infer.relations.graph.IntConstants;
import dev.stubsmith.infer.relations.graph.TranslationContext;
import dev.stubsmith.linear.index.KnownMethod;
import dev.stubsmith.linear.index.Operand;
import dev.stubsmith.linear.index.Relation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The initial worklist of {@link HoudiniSearch}: the methods that can draw a warning, and the
 * bounds that abduction would not propose.
 */
record SearchSeeds(
    AnalysisContext context, DeclaredBounds contracts, TranslationContext translation) {
  private static final Relation LENGTH = Relation.of(Operand.SUBJECT_LENGTH);

  List<MethodInfo> methodsWithGoals() {
    return ofMethods(
        method -> !method.has(Opcodes.ACC_BRIDGE) && hasGoal(method) ? List.of(method) : List.of());
  }

  private boolean hasGoal(MethodInfo method) {
    for (AbstractInsnNode insn : method.body().instructions) {
      int opcode = insn.getOpcode();
      boolean access =
          (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD)
              || (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE);
      boolean creation = opcode == Opcodes.NEWARRAY || opcode == Opcodes.ANEWARRAY;
      if ((access && !fillsNewArray(method, insn))
          || (creation && IntConstants.of(insn.getPrevious()) == null)
          || opcode == Opcodes.MULTIANEWARRAY
          || (insn instanceof MethodInsnNode call && demandsSomething(call))) {
        return true;
      }
    }
    return false;
  }

  /** An array initialiser, or a call with variable arguments. */
  private boolean fillsNewArray(MethodInfo method, AbstractInsnNode access) {
    MethodFlow flow = access.getOpcode() < Opcodes.IASTORE ? null : context.flows().of(method);
    int index = flow == null ? 0 : flow.indexOf(access);
    return flow != null
        && flow.isReachable(index)
        && IntConstants.of(flow.soleSource(flow.operand(index, 1))) != null
        && newLength(flow, flow.operand(index, 0)) != null;
  }

  private boolean demandsSomething(MethodInsnNode call) {
    MethodInfo callee = call.desc.startsWith("()") ? null : translation.callee(call);
    if (callee == null) {
      return false;
    }
    KnownMethod known = translation.known(call, callee);
    return known != null
        ? !known.needs().isEmpty()
        : contracts.on(callee).stream()
            .anyMatch(bound -> bound.slot() instanceof BoundTarget.ParameterValue);
  }

  /** The bounds that the inputs' annotations state already. */
  List<Bound> written() {
    List<Bound> bounds = new ArrayList<>(ofMethods(contracts::on));
    bounds.addAll(
        ofFields(
            field ->
                TrackedTypes.isIntegral(field.type()) || TrackedTypes.isSequence(field.type())
                    ? contracts.on(field)
                    : List.of()));
    // The annotated JDK is trusted, also where the JDK is the input.
    bounds.removeIf(bound -> bound.slot().owner().origin().isJdk());
    return bounds;
  }

  /** A checker warns of an overrider that does not repeat what its parent promises. */
  List<Bound> inheritedResults() {
    return ofMethods(
        method -> {
          List<Bound> bounds = new ArrayList<>();
          boolean followed =
              !method.isSynthetic() && TrackedTypes.isIndexOrSequence(method.returnType());
          for (MethodInfo parent :
              followed ? context.hierarchy().overridden(method) : List.<MethodInfo>of()) {
            for (Bound bound : contracts.on(parent)) {
              if (bound.slot() instanceof ResultValue && bound.isSpellable()) {
                bounds.add(bound.at(new ResultValue(method)));
              }
            }
          }
          bounds.removeIf(bound -> contracts.implying(bound).isPresent());
          return bounds;
        });
  }

  /** The range of each private array that is only given constants. */
  List<Bound> tableRanges() {
    List<Bound> bounds = new ArrayList<>();
    translation
        .privateArrays()
        .confined()
        .forEach(
            (field, writes) -> {
              List<@Nullable Integer> values =
                  new ArrayList<>(writes.literal() ? List.of() : List.of(0));
              writes
                  .stores()
                  .forEach(store -> values.add(IntConstants.of(store.insn().getPrevious())));
              if (!values.isEmpty() && !values.contains(null)) {
                IntSummaryStatistics range =
                    values.stream().mapToInt(Objects::requireNonNull).summaryStatistics();
                BoundTarget slot = new BoundTarget.FieldValue(field);
                Relation element = Relation.of(Operand.SUBJECT);
                bounds.add(new Bound(slot, element.minus(Relation.of(range.getMin()))));
                bounds.add(new Bound(slot, Relation.of(range.getMax()).minus(element)));
              }
            });
    return bounds;
  }

  /** What the JDK's documentation promises of the library methods that the inputs call. */
  List<Bound> documentedResults() {
    List<Bound> bounds = new ArrayList<>();
    for (MethodInfo callee : context.uses().libraryCallees()) {
      if (callee.isVirtual() && TrackedTypes.isIndex(callee.returnType())) {
        Stream.concat(Stream.of(callee), context.hierarchy().overridden(callee).stream())
            .flatMap(method -> contracts.documented(method).stream())
            .forEach(bound -> bounds.add(bound.at(new ResultValue(callee))));
      }
    }
    return bounds;
  }

  /** The exact length of each field that is only given arrays of one size. */
  List<Bound> arrayLengths() {
    return ofFields(
        field -> {
          Set<Integer> lengths = new HashSet<>();
          for (InstructionSite write :
              field.type().getSort() == Type.ARRAY
                  ? context.uses().writesOf(field)
                  : List.<InstructionSite>of()) {
            MethodFlow flow = context.flows().of(write.method());
            if (flow == null || !flow.isReachable(write.index())) {
              return List.of();
            }
            ValueOrigins value = flow.operand(write.index(), flow.operandCount(write.index()) - 1);
            AbstractInsnNode source = flow.soleSource(value);
            if (source == null || source.getOpcode() != Opcodes.ACONST_NULL) {
              lengths.add(Objects.requireNonNullElse(newLength(flow, value), 0));
            }
          }
          int length = lengths.size() == 1 ? lengths.iterator().next() : 0;
          BoundTarget slot = new BoundTarget.FieldValue(field);
          return length <= 0
              ? List.of()
              : List.of(
                  new Bound(slot, LENGTH.plus(-length)),
                  new Bound(slot, Relation.of(length).minus(LENGTH)));
        });
  }

  private static @Nullable Integer newLength(MethodFlow flow, ValueOrigins array) {
    AbstractInsnNode source = flow.soleSource(array);
    int opcode = source == null ? Opcodes.NOP : source.getOpcode();
    return source != null
            && (opcode == Opcodes.NEWARRAY
                || opcode == Opcodes.ANEWARRAY
                || opcode == Opcodes.MULTIANEWARRAY)
        ? IntConstants.of(flow.soleSource(flow.operand(flow.indexOf(source), 0)))
        : null;
  }

  private <R> List<R> ofMethods(Function<MethodInfo, List<R>> task) {
    return context.collect(context.program().inputMethods(), task);
  }

  private List<Bound> ofFields(Function<FieldInfo, List<Bound>> task) {
    return context
        .workers()
        .flatMap(
            context.program().inputs(),
            type -> type.fields().stream().flatMap(field -> task.apply(field).stream()).toList());
  }
}
