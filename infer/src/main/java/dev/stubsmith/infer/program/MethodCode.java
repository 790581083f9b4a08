package dev.stubsmith.infer.program;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.LocalVariableNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * A method's instructions, with its line numbers kept beside them. As nodes, line numbers and their
 * labels would be a fifth of all that the analyses hold and walk.
 */
final class MethodCode {
  private final MethodNode node;

  /** In ascending order, the index of an instruction that starts a line, and then that line. */
  private final int[] lines;

  /** Takes the line numbers out of the node, which threads can share afterwards. */
  MethodCode(MethodNode node) {
    this.node = node;
    InsnList instructions = node.instructions;
    Set<LabelNode> used = usedLabels(node);
    int[] found = new int[0];
    int count = 0;
    int kept = 0;
    for (AbstractInsnNode insn = instructions.getFirst(), next; insn != null; insn = next) {
      next = insn.getNext();
      if (insn instanceof LineNumberNode number) {
        found = count < found.length ? found : Arrays.copyOf(found, 2 * count + 4);
        found[count++] = kept;
        found[count++] = number.line;
        instructions.remove(insn);
      } else if (insn instanceof LabelNode && !used.contains(insn)) {
        instructions.remove(insn);
      } else {
        kept++;
      }
    }
    lines = Arrays.copyOf(found, count);
    if (kept > 0) {
      // ASM builds its index of instructions on first use.
      instructions.get(0);
    }
  }

  private static Set<LabelNode> usedLabels(MethodNode node) {
    Set<LabelNode> used = new HashSet<>();
    for (AbstractInsnNode insn = node.instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      if (insn instanceof JumpInsnNode jump) {
        used.add(jump.label);
      } else if (insn instanceof TableSwitchInsnNode table) {
        used.add(table.dflt);
        used.addAll(table.labels);
      } else if (insn instanceof LookupSwitchInsnNode lookup) {
        used.add(lookup.dflt);
        used.addAll(lookup.labels);
      }
    }
    for (TryCatchBlockNode block : node.tryCatchBlocks) {
      Collections.addAll(used, block.start, block.end, block.handler);
    }
    if (node.localVariables != null) {
      for (LocalVariableNode local : node.localVariables) {
        used.add(local.start);
        used.add(local.end);
      }
    }
    return used;
  }

  MethodNode node() {
    return node;
  }

  /** The source line of an instruction; 0 if the class file has none. */
  int line(int instruction) {
    int line = firstLine();
    for (int i = 0; i < lines.length && lines[i] <= instruction; i += 2) {
      line = lines[i + 1];
    }
    return line;
  }

  int firstLine() {
    return lines.length == 0 ? 0 : lines[1];
  }
}
