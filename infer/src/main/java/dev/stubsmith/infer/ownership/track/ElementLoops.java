package dev.stubsmith.infer.ownership.track;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.ConfinedContainers;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IincInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A recogniser of the loops that visit every element of an array or collection: by index, by
 * iterator, or by polling until it is empty.
 */
public record ElementLoops(OwnershipContext model, MethodFlow flow, ResourceExpression subject) {
  /**
   * One such loop.
   *
   * @param element the instruction that fetches each element
   * @param test the branch that ends the loop, or -1 if the collection's being empty does
   */
  public record ElementLoop(int element, int test) {}

  public List<ElementLoop> all() {
    List<ElementLoop> loops = new ArrayList<>();
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      if (flow.operandCount(index) == 0) {
        continue;
      }
      if (insn.getOpcode() == Opcodes.AALOAD && isWhole(flow.operand(index, 0))) {
        byIndex(index).ifPresent(loops::add);
      } else if (isCall(index, "iterator") && isAllElements(flow.operand(index, 0), true)) {
        byIterator(index).ifPresent(loops::add);
      } else if (isCall(index, "poll|pop|remove|(poll|remove)(First|Last)")
          && flow.operandCount(index) == 1
          && isWhole(flow.operand(index, 0))) {
        loops.add(new ElementLoop(index, -1));
      }
    }
    return loops;
  }

  /** Whether this side of a branch means that the loop has no element left to fetch. */
  public boolean isExhausted(@Nullable ElementLoop loop, int index, boolean jumps) {
    int opcode = flow.insn(index).getOpcode();
    ValueOrigins tested = flow.operand(index, 0);
    if (loop != null && loop.test() == index) {
      return jumps == (opcode == Opcodes.IFEQ || opcode == Opcodes.IF_ICMPGE);
    }
    if (opcode == Opcodes.IFNULL || opcode == Opcodes.IFNONNULL) {
      boolean polled = loop != null && loop.test() < 0 && tested.isOnly(loop.element());
      return (polled || isWhole(tested)) && jumps == (opcode == Opcodes.IFNULL);
    }
    return (opcode == Opcodes.IFEQ || opcode == Opcodes.IFNE)
        && tested.count() == 1
        && tested.get(0) == index - 1
        && isCall(index - 1, "isEmpty")
        && isWhole(flow.operand(index - 1, 0))
        && jumps == (opcode == Opcodes.IFNE);
  }

  /** Whether the value is the array or collection itself. */
  public boolean isWhole(ValueOrigins value) {
    return subject.isValue(model.hierarchy(), flow, value);
  }

  /**
   * Whether iterating over the value gives all the elements; with {@code orEntries}, perhaps in a
   * map's entries.
   */
  public boolean isAllElements(ValueOrigins value, boolean orEntries) {
    int origin = value.count() == 1 ? value.get(0) : -1;
    if (isWhole(value) || origin < 0) {
      return isWhole(value);
    }
    int constructor = InstructionQueries.constructorOf(flow, origin);
    if (constructor >= 0) {
      // The copy must not be changed on the way: it has just one more use.
      return ConfinedContainers.isCopy((MethodInsnNode) flow.insn(constructor))
          && uses(origin).size() == 2
          && isAllElements(flow.operand(constructor, 1), false);
    }
    return isCall(origin, orEntries ? "values|entrySet" : "values")
        && isWhole(flow.operand(origin, 0));
  }

  private Optional<ElementLoop> byIterator(int iterator) {
    List<Integer> uses = uses(iterator);
    List<Integer> nexts = uses.stream().filter(use -> isCall(use, "next")).toList();
    List<Integer> tests = uses.stream().filter(use -> isCall(use, "hasNext")).toList();
    if (nexts.size() != 1
        || tests.size() != 1
        || !uses.stream().allMatch(use -> isCall(use, "next|hasNext|remove"))) {
      return Optional.empty();
    }
    int test = tests.get(0) + 1;
    int element = nexts.get(0);
    if (!isAllElements(flow.operand(iterator, 0), false)) {
      int entry = element;
      element =
          uses(entry).stream()
              .filter(use -> isCall(use, "getValue") && isStraight(flow, entry, use))
              .findFirst()
              .orElse(-1);
    }
    boolean branches =
        flow.insn(test).getOpcode() == Opcodes.IFEQ || flow.insn(test).getOpcode() == Opcodes.IFNE;
    return element >= 0 && branches
        ? Optional.of(new ElementLoop(element, test))
        : Optional.empty();
  }

  /** As javac compiles a for-each loop: from 0 up to the length, with the element fetched first. */
  private Optional<ElementLoop> byIndex(int load) {
    ValueOrigins counter = flow.operand(load, 1);
    boolean counts =
        counter.count() == 2
            && InstructionQueries.opcode(flow, counter.get(0)) == Opcodes.ICONST_0
            && counter.get(1) > load
            && flow.insn(counter.get(1)) instanceof IincInsnNode step
            && step.incr == 1
            && flow.insn(counter.get(1) + 1).getOpcode() == Opcodes.GOTO;
    for (int test = load; counts && test > 0; test--) {
      if (flow.insn(test) instanceof JumpInsnNode) {
        AbstractInsnNode limit =
            flow.insn(test).getOpcode() == Opcodes.IF_ICMPGE
                    && flow.operand(test, 0).equals(counter)
                ? flow.soleSource(flow.operand(test, 1))
                : null;
        boolean bounded =
            limit != null
                && limit.getOpcode() == Opcodes.ARRAYLENGTH
                && isWhole(flow.operand(flow.indexOf(limit), 0));
        return bounded && isStraight(flow, test, load) && !isStoredInto()
            ? Optional.of(new ElementLoop(load, test))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  private boolean isStoredInto() {
    return IntStream.range(0, flow.size())
        .anyMatch(
            index ->
                flow.insn(index).getOpcode() == Opcodes.AASTORE
                    && flow.isReachable(index)
                    && isWhole(flow.operand(index, 0)));
  }

  /** Whether the call's variable arguments, as the source lists them, include such a value. */
  public static boolean passesAmongVarargs(
      MethodFlow flow, int call, MethodInfo callee, Predicate<ValueOrigins> wanted) {
    AbstractInsnNode array =
        callee.has(Opcodes.ACC_VARARGS) && flow.operandCount(call) > 0
            ? flow.soleSource(InstructionQueries.lastOperand(flow, call))
            : null;
    if (array == null || array.getOpcode() != Opcodes.ANEWARRAY) {
      return false;
    }
    int origin = flow.indexOf(array);
    return IntStream.range(origin, call)
            .noneMatch(index -> flow.insn(index).getOpcode() == Opcodes.ASTORE)
        && IntStream.range(origin, call)
            .anyMatch(
                index ->
                    flow.insn(index).getOpcode() == Opcodes.AASTORE
                        && flow.operand(index, 0).isOnly(origin)
                        && wanted.test(flow.operand(index, 2)));
  }

  /**
   * Whether control goes from one instruction to the other with no branch and no call on the way.
   */
  private static boolean isStraight(MethodFlow flow, int from, int to) {
    return from < to
        && IntStream.range(from + 1, to)
            .allMatch(
                index ->
                    !(flow.insn(index) instanceof JumpInsnNode)
                        && flow.successors(index).length == 1
                        && (!(flow.insn(index) instanceof MethodInsnNode call)
                            || call.name.equals("getKey")));
  }

  private boolean isCall(int index, String names) {
    return flow.insn(index) instanceof MethodInsnNode call
        && call.name.matches(names)
        && flow.operandCount(index) > 0
        && model.containers().access(call) != null;
  }

  private List<Integer> uses(int origin) {
    return InstructionQueries.uses(flow, origin);
  }
}
