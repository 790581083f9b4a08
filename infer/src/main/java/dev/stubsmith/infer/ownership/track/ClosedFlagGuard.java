package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A recogniser of the {@code if (closed) return;} idiom, by which a disposer runs only once. The
 * flag is a boolean field of either sense or an {@code AtomicBoolean}, read directly or through a
 * getter.
 */
public record ClosedFlagGuard(OwnershipContext model, MethodFlow flow, ResourceExpression subject) {
  private static final String ATOMIC = "java/util/concurrent/atomic/AtomicBoolean";

  /**
   * The instructions that can have given a flag the value that this outcome of a test shows. If
   * each of them goes with closing the subject, then it is closed now. Empty if the test is of no
   * such flag, or if the subject can get a new value while the flag stays.
   */
  public Optional<List<InstructionSite>> setters(int test, boolean outcome) {
    if (subject.elements()
        || (subject.field() == null && (subject.argument() != 0 || flow.method().isStatic()))) {
      return Optional.empty();
    }
    FieldInfo flag = flagRead(flow, test);
    boolean value = outcome;
    MethodInfo callee = model.callee(flow.insn(test));
    if (callee != null
        && callee.owner().name().equals(ATOMIC)
        && callee.name().matches("get|getAndSet|compareAndSet")) {
      flag =
          flow.operand(test, 0).count() == 1 ? flagRead(flow, flow.operand(test, 0).get(0)) : null;
      if (callee.name().equals("compareAndSet")) {
        value = !outcome && isConstant(flow, flow.operand(test, 1), false);
      }
      flag = value ? flag : null;
    } else if (callee != null && flow.isThis(test, 0)) {
      flag = flagReturnedBy(callee);
    }
    if (flag == null
        || (flag.owner().isInput()
            ? model.context().externalAccess().mayHaveUnseenUses(flag)
            : flag.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED))) {
      return Optional.empty();
    }
    List<InstructionSite> changes =
        flag.type().getSort() == Type.BOOLEAN ? model.refills().stores(flag) : atomicChanges(flag);
    if (changes == null
        || !changes.stream().allMatch(this::isOnOwnObject)
        || !isResetAtEachRefill(changes, value)) {
      return Optional.empty();
    }
    boolean closed = value;
    return Optional.of(changes.stream().filter(site -> !stores(site, !closed)).toList());
  }

  private @Nullable FieldInfo flagRead(MethodFlow body, int origin) {
    return InstructionQueries.opcode(body, origin) == Opcodes.GETFIELD && body.isThis(origin, 0)
        ? model.field(body.insn(origin))
        : null;
  }

  private @Nullable FieldInfo flagReturnedBy(MethodInfo getter) {
    boolean exact =
        getter.owner().isInput()
            && model.context().overrides().inputOverriders(getter).isEmpty()
            && !model.context().externalAccess().mayHaveUnseenOverriders(getter);
    MethodFlow body =
        exact && !getter.isStatic() && getter.instructionCount() == 3
            ? model.context().flows().of(getter)
            : null;
    return body == null
        ? null
        : IntStream.range(0, body.size())
            .mapToObj(index -> flagRead(body, index))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
  }

  /**
   * The calls that change a private flag which starts false; null if it may be changed otherwise.
   */
  private @Nullable List<InstructionSite> atomicChanges(FieldInfo flag) {
    if (!flag.has(Opcodes.ACC_PRIVATE) || !flag.isFinal()) {
      return null;
    }
    List<InstructionSite> changes = new ArrayList<>();
    for (MethodInfo method : nestMethods(flag.owner())) {
      MethodFlow body = model.context().flows().of(method);
      if (body == null && method.hasBody()) {
        return null;
      }
      for (int index = 0; body != null && index < body.size(); index++) {
        if (body.isReachable(index)
            && flag.equals(model.field(body.insn(index)))
            && !addChanges(body, index, changes)) {
          return null;
        }
      }
    }
    return changes;
  }

  private List<MethodInfo> nestMethods(ClassInfo type) {
    return Stream.concat(
            Stream.of(type),
            type.node().innerClasses.stream()
                .flatMap(inner -> Stream.of(inner.name, inner.outerName))
                .filter(Objects::nonNull)
                .flatMap(name -> Stream.ofNullable(model.context().program().find(name))))
        .filter(member -> member.packageName().equals(type.packageName()))
        .distinct()
        .flatMap(member -> member.methods().stream())
        .toList();
  }

  private boolean addChanges(MethodFlow body, int access, List<InstructionSite> changes) {
    if (body.insn(access).getOpcode() == Opcodes.PUTFIELD) {
      int made =
          body.operand(access, 1).count() == 1
              ? InstructionQueries.constructorOf(body, body.operand(access, 1).get(0))
              : -1;
      return made >= 0
          && (body.operandCount(made) == 1 || isConstant(body, body.operand(made, 1), false));
    }
    for (int use : InstructionQueries.uses(body, access)) {
      boolean isCall = body.insn(use) instanceof MethodInsnNode call && call.owner.equals(ATOMIC);
      boolean changesIt = body.operandCount(use) > 1;
      if (!isCall || (changesIt && !body.isThis(access, 0))) {
        return false;
      }
      if (changesIt) {
        changes.add(new InstructionSite(body.method(), use));
      }
    }
    return true;
  }

  private boolean isOnOwnObject(InstructionSite change) {
    MethodFlow body = model.context().flows().of(change.method());
    FieldInfo field = subject.field();
    ClassInfo holder = field != null ? field.owner() : flow.method().owner();
    return body != null
        && body.isReachable(change.index())
        && model.hierarchy().isSubtype(change.method().owner(), holder.name())
        && (change.insn() instanceof MethodInsnNode || body.isThis(change.index(), 0));
  }

  /** A new object's flag is false, so where that means closed, constructors must reset it too. */
  private boolean isResetAtEachRefill(List<InstructionSite> changes, boolean closed) {
    if (subject.field() == null) {
      return closed;
    }
    return model.refills().sites(subject).stream()
        .filter(refill -> !closed || !refill.method().isConstructor())
        .allMatch(
            refill ->
                changes.stream()
                    .anyMatch(reset -> stores(reset, !closed) && goTogether(refill, reset)));
  }

  /** Whether the reset is sure to have been made by the time that anything else sees the refill. */
  private boolean goTogether(InstructionSite refill, InstructionSite reset) {
    MethodFlow body =
        refill.method().equals(reset.method()) ? model.context().flows().of(refill.method()) : null;
    boolean resetsFirst = reset.index() < refill.index();
    return body != null
        && IntStream.range(
                Math.min(refill.index(), reset.index()) + 1,
                Math.max(refill.index(), reset.index()))
            .noneMatch(
                index ->
                    body.insn(index) instanceof LabelNode
                        || body.insn(index) instanceof JumpInsnNode
                        || body.successors(index).length != 1
                        || (body.insn(index) instanceof MethodInsnNode
                            && (!resetsFirst || body.isThis(index, 0))));
  }

  private boolean stores(InstructionSite change, boolean value) {
    MethodFlow body = Objects.requireNonNull(model.context().flows().of(change.method()));
    boolean conditional =
        change.insn() instanceof MethodInsnNode call && !call.name.matches("set|lazySet|getAndSet");
    return !conditional
        && isConstant(body, InstructionQueries.lastOperand(body, change.index()), value);
  }

  private static boolean isConstant(MethodFlow body, ValueOrigins value, boolean constant) {
    return value.stream()
        .allMatch(
            origin ->
                InstructionQueries.opcode(body, origin)
                    == (constant ? Opcodes.ICONST_1 : Opcodes.ICONST_0));
  }
}
