package dev.stubsmith.infer.effects.heap;

import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.StaticTypes;
import java.util.List;
import org.objectweb.asm.Opcodes;

/** Tells which kind of array an instruction loads from or stores into. */
public final class ArrayAccess {
  /** In the order of the opcodes, from IALOAD and from IASTORE. */
  private static final List<Location.Elements> BY_OPCODE =
      List.of(
          Location.Elements.INT,
          Location.Elements.LONG,
          Location.Elements.FLOAT,
          Location.Elements.DOUBLE,
          Location.Elements.REFERENCE,
          Location.Elements.BYTE,
          Location.Elements.CHAR,
          Location.Elements.SHORT);

  private ArrayAccess() {}

  /** None for any other instruction; two where it may be either a byte or a boolean array. */
  public static List<Location.Elements> kinds(Flow flow, int index) {
    int opcode = flow.insn(index).getOpcode();
    int position = opcode - (opcode >= Opcodes.IASTORE ? Opcodes.IASTORE : Opcodes.IALOAD);
    if (position < 0 || position >= BY_OPCODE.size()) {
      return List.of();
    }
    if (BY_OPCODE.get(position) != Location.Elements.BYTE) {
      return List.of(BY_OPCODE.get(position));
    }
    Location.Elements declared = Location.Elements.of(StaticTypes.of(flow, flow.operand(index, 0)));
    List<Location.Elements> both = List.of(Location.Elements.BOOLEAN, Location.Elements.BYTE);
    return both.contains(declared) ? List.of(declared) : both;
  }
}
