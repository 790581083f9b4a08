package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** Tells which kind of array an instruction loads from or stores into. */
public final class ArrayAccess {
  /** In the order of the opcodes, from IALOAD and from IASTORE. */
  private static final List<HeapLocation.ArrayElements> BY_OPCODE =
      List.of(
          HeapLocation.ArrayElements.INT,
          HeapLocation.ArrayElements.LONG,
          HeapLocation.ArrayElements.FLOAT,
          HeapLocation.ArrayElements.DOUBLE,
          HeapLocation.ArrayElements.REFERENCE,
          HeapLocation.ArrayElements.BYTE,
          HeapLocation.ArrayElements.CHAR,
          HeapLocation.ArrayElements.SHORT);

  private ArrayAccess() {}

  /** None for any other instruction; two where it may be either a byte or a boolean array. */
  public static List<HeapLocation.ArrayElements> kinds(MethodFlow flow, int index) {
    int opcode = flow.insn(index).getOpcode();
    int position = opcode - (opcode >= Opcodes.IASTORE ? Opcodes.IASTORE : Opcodes.IALOAD);
    if (position < 0 || position >= BY_OPCODE.size()) {
      return List.of();
    }
    if (BY_OPCODE.get(position) != HeapLocation.ArrayElements.BYTE) {
      return List.of(BY_OPCODE.get(position));
    }
    HeapLocation.ArrayElements declared =
        HeapLocation.ArrayElements.of(StaticTypes.of(flow, flow.operand(index, 0)));
    List<HeapLocation.ArrayElements> both =
        List.of(HeapLocation.ArrayElements.BOOLEAN, HeapLocation.ArrayElements.BYTE);
    return both.contains(declared) ? List.of(declared) : both;
  }
}
