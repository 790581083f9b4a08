package dev.stubsmith.infer.relations.exposure;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.relations.graph.BasicBlock;
import dev.stubsmith.infer.relations.graph.IntegerCfg;
import dev.stubsmith.infer.relations.graph.IntegerOp;
import dev.stubsmith.infer.relations.graph.Temporary;
import dev.stubsmith.linear.LinearExpression;
import dev.stubsmith.linear.StorageLocation;
import dev.stubsmith.linear.VariableSort;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The source expressions that a graph's variables stand for. CF compares the expressions in
 * qualifiers as text, so it confuses locals of one name, and any two calls that are spelt alike.
 * Each name is one bit of a {@link QualifierTaint}'s sets.
 */
final class SourceNames {

  private final IntegerCfg graph;

  /** The variable or field that each temporary merely copies. */
  private final Map<Integer, Integer> originals = new HashMap<>();

  private final Map<Object, Long> bits = new HashMap<>();
  private final Map<Integer, Long> slots = new HashMap<>();
  private final Map<Integer, Long> named = new HashMap<>();
  private final Map<Long, List<Integer>> temporaries = new HashMap<>();
  private long sequences;

  /** The variables in the order in which they were met, which numbers them for a store. */
  private final List<Integer> met = new ArrayList<>();

  private int[] numbers = new int[0];

  SourceNames(IntegerCfg graph) {
    this.graph = graph;
    for (LocalVariableNode local :
        Objects.requireNonNullElse(
            graph.method().body().localVariables, List.<LocalVariableNode>of())) {
      slots.merge(local.index, bit(local.name), (one, other) -> one | other);
    }
    for (BasicBlock block : graph.blocks()) {
      for (IntegerOp op : block.ops()) {
        if (op instanceof IntegerOp.Assign assign
            && isTemporary(assign.variable())
            && assign.value().size() == 1) {
          int source = assign.value().variableAt(0);
          if (assign.value().equals(LinearExpression.of(source))
              && !isTemporary(source)
              && isSequence(source) == isSequence(assign.variable())) {
            originals.put(assign.variable(), source);
          }
        }
      }
    }
  }

  /** The variable whose refinements CF uses for this one. */
  int original(int variable) {
    return originals.getOrDefault(variable, variable);
  }

  /** The variable's index in a {@link TaintStore}. */
  int slotOf(int variable) {
    if (variable >= numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * variable + 1);
    }
    if (numbers[variable] == 0) {
      met.add(variable);
      numbers[variable] = met.size();
      if (isTemporary(variable) && of(variable) != 0) {
        temporaries.computeIfAbsent(of(variable), unused -> new ArrayList<>()).add(variable);
      }
    }
    return numbers[variable] - 1;
  }

  int variableAt(int slot) {
    return met.get(slot);
  }

  /** The temporaries met so far that have the name. */
  List<Integer> temporariesNamed(long name) {
    return temporaries.getOrDefault(name, List.of());
  }

  long of(int variable) {
    return named.computeIfAbsent(variable, this::find);
  }

  private long find(int variable) {
    StorageLocation place = graph.places().of(original(variable));
    long name =
        place.key() instanceof Integer slot
            ? slots.computeIfAbsent(slot, this::bit)
            : place.key() instanceof Temporary made ? of(made) : bit(place);
    sequences |= isSequence(variable) ? name : 0;
    return name;
  }

  /**
   * Calls of one method may be spelt alike, as may array elements, and fields of unnamed objects.
   */
  private long of(Temporary made) {
    AbstractInsnNode insn =
        made.index() < 0 || made.position() != 0
            ? null
            : graph.method().body().instructions.get(made.index());
    if (insn instanceof MethodInsnNode call) {
      return bit(call.name + call.desc);
    }
    if (insn instanceof FieldInsnNode access) {
      return bit("." + access.name);
    }
    int opcode = insn == null ? Opcodes.NOP : insn.getOpcode();
    int load = opcode >= Opcodes.IASTORE ? opcode - Opcodes.IASTORE + Opcodes.IALOAD : opcode;
    return load >= Opcodes.IALOAD && load <= Opcodes.SALOAD ? bit("[]" + load) : 0;
  }

  /** The names so far that are of arrays or strings. */
  long sequences() {
    return sequences;
  }

  boolean isTemporary(int variable) {
    Object key = graph.places().of(variable).key();
    return !(key instanceof Integer || key instanceof FieldInfo);
  }

  static boolean isSequence(int variable) {
    return VariableSort.of(variable) == VariableSort.LENGTH;
  }

  private long bit(Object name) {
    return bits.computeIfAbsent(name, unused -> 1L << bits.size());
  }
}
