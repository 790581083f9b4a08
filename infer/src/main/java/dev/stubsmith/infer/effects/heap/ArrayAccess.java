package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** Tells which kind of array an instruction loads from or stores into. */
public final class ArrayAccess {
  /** In the order of the opcodes, from IALOAD and from IASTORE. */
  private static final List<ArrayElements> BY_OPCODE =
      List.of(
          ArrayElements.INT,
          ArrayElements.LONG,
          ArrayElements.FLOAT,
          ArrayElements.DOUBLE,
          ArrayElements.REFERENCE,
          ArrayElements.BYTE,
          ArrayElements.CHAR,
          ArrayElements.SHORT);

  private ArrayAccess() {}

  /** None for any other instruction; two where it may be either a byte or a boolean array. */
  public static List<ArrayElements> kinds(MethodFlow flow, int index) {
    int opcode = flow.insn(index).getOpcode();
    int position = opcode - (opcode >= Opcodes.IASTORE ? Opcodes.IASTORE : Opcodes.IALOAD);
    if (position < 0 || position >= BY_OPCODE.size()) {
      return List.of();
    }
    if (BY_OPCODE.get(position) != ArrayElements.BYTE) {
      return List.of(BY_OPCODE.get(position));
    }
    ArrayElements declared = ArrayElements.of(StaticTypes.of(flow, flow.operand(index, 0)));
    List<ArrayElements> both = List.of(ArrayElements.BOOLEAN, ArrayElements.BYTE);
    return both.contains(declared) ? List.of(declared) : both;
  }
}
