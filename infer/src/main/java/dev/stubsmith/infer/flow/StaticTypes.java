package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.Hierarchy;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The declared type of a reference, as far as the instructions that make it tell. */
public final class StaticTypes {
  private static final Type OBJECT = Type.getObjectType(Hierarchy.OBJECT);
  private static final int MAX_DIMENSIONS = 4;

  /** The element types of NEWARRAY, from T_BOOLEAN on. */
  private static final String PRIMITIVES = "ZCFDBSIJ";

  private StaticTypes() {}

  /** The type on which all origins but null agree, or else Object. */
  public static Type of(MethodFlow flow, ValueOrigins value) {
    return of(flow, value, 0);
  }

  public static Type of(MethodFlow flow, int origin) {
    return of(flow, origin, 0);
  }

  private static Type of(MethodFlow flow, ValueOrigins value, int depth) {
    Type agreed = null;
    for (int i = 0; i < value.count(); i++) {
      int origin = value.get(i);
      if (ValueOrigins.isArgument(origin) || flow.insn(origin).getOpcode() != Opcodes.ACONST_NULL) {
        Type type = of(flow, origin, depth);
        if (agreed != null && !agreed.equals(type)) {
          return OBJECT;
        }
        agreed = type;
      }
    }
    return agreed == null ? OBJECT : agreed;
  }

  private static Type of(MethodFlow flow, int origin, int depth) {
    if (ValueOrigins.isArgument(origin)) {
      return flow.method().argumentTypes().get(ValueOrigins.argument(origin));
    }
    AbstractInsnNode insn = flow.insn(origin);
    // Generic code casts a result at once, before anything else can use it.
    if (insn.getOpcode() >= 0
        && insn.getNext() instanceof TypeInsnNode cast
        && cast.getOpcode() == Opcodes.CHECKCAST) {
      return Type.getObjectType(cast.desc);
    }
    return switch (insn.getOpcode()) {
      case Opcodes.NEW -> Type.getObjectType(((TypeInsnNode) insn).desc);
      case Opcodes.ANEWARRAY -> Type.getType("[" + Type.getObjectType(((TypeInsnNode) insn).desc));
      case Opcodes.NEWARRAY ->
          Type.getType(
              "[" + PRIMITIVES.charAt((((IntInsnNode) insn).operand - Opcodes.T_BOOLEAN) & 7));
      case Opcodes.MULTIANEWARRAY -> Type.getType(((MultiANewArrayInsnNode) insn).desc);
      case Opcodes.GETFIELD, Opcodes.GETSTATIC -> Type.getType(((FieldInsnNode) insn).desc);
      case Opcodes.INVOKEDYNAMIC -> Type.getReturnType(((InvokeDynamicInsnNode) insn).desc);
      case Opcodes.AALOAD ->
          depth < MAX_DIMENSIONS ? component(of(flow, flow.operand(origin, 0), depth + 1)) : OBJECT;
      default -> insn instanceof MethodInsnNode call ? Type.getReturnType(call.desc) : OBJECT;
    };
  }

  /** The type of an array's elements; Object if it is no array type. */
  public static Type component(Type array) {
    return array.getSort() == Type.ARRAY
        ? Type.getType(array.getDescriptor().substring(1))
        : OBJECT;
  }
}
