package dev.stubsmith.infer.nullness.contract;

import dev.stubsmith.infer.nullness.flow.CallModel;
import dev.stubsmith.infer.nullness.flow.NullPremise;
import dev.stubsmith.infer.nullness.flow.NullPremise.RefinementState;
import dev.stubsmith.infer.nullness.flow.TrackedExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.CallExpression;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.ElementRead;
import dev.stubsmith.infer.nullness.flow.TrackedExpression.FieldRead;
import dev.stubsmith.infer.nullness.model.CalleeWrites.VisibleBound;
import dev.stubsmith.infer.nullness.model.NullQualifier;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * How long the Nullness Checker keeps a refinement, beside how long it is true. Where the checker
 * may keep it for longer, it is marked {@code OVERWRITTEN}; where it may forget it early, {@code
 * ABSENT}.
 *
 * <p>The checker overlooks the writes of a constructor, of a call that throws, of an implicit
 * {@code close} or {@code toString}, and those that a stock annotation leaves out. It also keeps
 * the result of a static method across any call, unless an argument is mutable. Thread-safe.
 */
final class RefinementLifetimes {
  private static final Set<NullPremise> OVERWRITTEN = Set.of(RefinementState.OVERWRITTEN);
  private static final Set<NullPremise> MAYBE_KEPT = Set.of(RefinementState.ABSENT);

  private final CheckerKnowledge known;
  private final ReturningWrites returning;
  private final Map<FieldInfo, Boolean> neverCleared = new ConcurrentHashMap<>();

  RefinementLifetimes(CheckerKnowledge known) {
    this.known = known;
    returning = new ReturningWrites(known);
  }

  /** As {@link CallModel#survival}. */
  @Nullable Set<NullPremise> survival(
      AbstractInsnNode call, TrackedExpression expression, boolean throwing) {
    if (expression instanceof FieldRead read && read.field().isFinal()) {
      return read.receiver() == null ? Set.of() : survival(call, read.receiver(), throwing);
    }
    if (expression instanceof TrackedExpression.LocalSlot) {
      return Set.of();
    }
    boolean changes = throwing ? changes(call, expression) : mayChange(call, expression);
    Set<NullPremise> kept = byBound(call, expression, throwing, changes);
    if (expression instanceof FieldRead read
        && (kept == null || kept.contains(RefinementState.ABSENT) || changes)) {
      Set<NullPremise> byType = byDeclaredType(call, read, changes);
      return byType == null ? kept : byType;
    }
    return kept;
  }

  private @Nullable Set<NullPremise> byBound(
      AbstractInsnNode call, TrackedExpression expression, boolean throwing, boolean changes) {
    MethodInfo callee = known.slots().callee(call);
    VisibleBound bound = callee == null ? null : known.writes().visibleBound(callee);
    boolean overlooked =
        !(call instanceof MethodInsnNode named)
            || throwing
            || named.name.equals("<init>")
            || isImplicitClose(named)
            || expression.contains(RefinementLifetimes::seemsImmutable);
    if (changes) {
      return overlooked || (bound != null && bound.annotation() != KnownAnnotation.WRITES_FIELDS)
          ? OVERWRITTEN
          : null;
    }
    if (callee == null || bound == null) {
      return call instanceof InvokeDynamicInsnNode ? Set.of() : MAYBE_KEPT;
    }
    // A list of expressions ends the refinements of all that they contain, and any list also has
    // what is written on the way to a throw.
    if ((bound.annotation() == KnownAnnotation.SIDE_EFFECTS_ONLY && callee.owner().isInput())
        || changes(call, expression)) {
      return MAYBE_KEPT;
    }
    return bound.claim() == null ? Set.of() : Set.of(new NullPremise.SparedBy(bound.claim()));
  }

  /** A field that is declared non-null or monotonic stays refined, whatever is called. */
  private @Nullable Set<NullPremise> byDeclaredType(
      AbstractInsnNode call, FieldRead read, boolean changes) {
    NullSlot slot = new NullSlot.FieldSlot(read.field());
    boolean monotonic = known.qualifiers().of(slot) == NullQualifier.MONOTONIC;
    if (!monotonic && known.qualifiers().mayBeNull(slot)) {
      return null;
    }
    if (read.receiver() != null && changes(call, read.receiver())) {
      return monotonic ? OVERWRITTEN : null;
    }
    Set<NullPremise> premises = new LinkedHashSet<>();
    if (monotonic && known.qualifiers().isProposed(slot)) {
      premises.add(new NullPremise.StaysNonNull(read.field()));
    }
    if (changes && !neverCleared.computeIfAbsent(read.field(), this::isNeverCleared)) {
      premises.add(RefinementState.ASSUMED);
    }
    return premises;
  }

  private boolean isNeverCleared(FieldInfo field) {
    return !known.context().externalAccess().mayHaveUnseenUses(field)
        && known.results().isAssignedNonNull(field, false);
  }

  /** As {@link CallModel#mayChange}. */
  boolean mayChange(AbstractInsnNode call, TrackedExpression expression) {
    return returning.mayRun(call, insn -> changes(insn, expression));
  }

  /** Whether a store or a call, however it ends, may change an expression. */
  private boolean changes(AbstractInsnNode call, TrackedExpression expression) {
    return expression.contains(
        part -> {
          if (part instanceof FieldRead read) {
            return !read.field().isFinal() && known.writes().mayWrite(call, read.field());
          }
          return part instanceof CallExpression result
              ? known.pure().mayChangeResult(call, result.method())
              : part instanceof ElementRead && !known.writes().writesNothing(call);
        });
  }

  /** Whether it is a call that the checker takes no other call to affect. */
  static boolean seemsImmutable(TrackedExpression expression) {
    if (!(expression instanceof CallExpression call) || !call.method().isStatic()) {
      return false;
    }
    List<Type> types = call.method().argumentTypes();
    return IntStream.range(0, types.size())
        .noneMatch(
            i ->
                types.get(i).getSort() == Type.OBJECT
                    && !types.get(i).getClassName().startsWith("java.")
                    && call.operands().get(i) instanceof TrackedExpression.LocalSlot);
  }

  /** Whether the call may be one that javac made for a try-with-resources statement. */
  private static boolean isImplicitClose(MethodInsnNode call) {
    if (!call.name.equals("close")) {
      return false;
    }
    for (AbstractInsnNode insn = call; insn != null; insn = insn.getNext()) {
      if (insn instanceof MethodInsnNode later && later.name.equals("addSuppressed")) {
        return true;
      }
    }
    return false;
  }
}
