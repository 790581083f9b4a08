package dev.stubsmith.infer.program;

import java.lang.invoke.LambdaMetafactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Builds the class that the JVM would spin for a lambda, so that every analysis sees lambdas and
 * method references as ordinary overriders and callers.
 */
final class LambdaClasses {
  private static final Map<Type, Type> BOXES =
      Map.of(
          Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
          Type.BYTE_TYPE, Type.getType(Byte.class),
          Type.CHAR_TYPE, Type.getType(Character.class),
          Type.SHORT_TYPE, Type.getType(Short.class),
          Type.INT_TYPE, Type.getType(Integer.class),
          Type.LONG_TYPE, Type.getType(Long.class),
          Type.FLOAT_TYPE, Type.getType(Float.class),
          Type.DOUBLE_TYPE, Type.getType(Double.class));

  private LambdaClasses() {}

  static boolean makesLambda(InvokeDynamicInsnNode site) {
    return site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory");
  }

  static ClassNode spin(
      String name, InvokeDynamicInsnNode site, @Nullable String sourceFile, int line) {
    ClassNode node = new ClassNode();
    node.name = name;
    node.access = Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC;
    node.superName = "java/lang/Object";
    node.sourceFile = sourceFile;
    node.interfaces.add(Type.getReturnType(site.desc).getInternalName());
    for (Type captured : Type.getArgumentTypes(site.desc)) {
      int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC;
      node.fields.add(
          new FieldNode(
              access, "captured" + node.fields.size(), captured.getDescriptor(), null, null));
    }
    Set<Type> signatures = new LinkedHashSet<>(List.of((Type) site.bsmArgs[0]));
    // altMetafactory follows its flags with counted lists of marker interfaces and of bridges.
    for (int i = 4; i < site.bsmArgs.length; i++) {
      if (site.bsmArgs[i] instanceof Type type && type.getSort() == Type.METHOD) {
        signatures.add(type);
      } else if (site.bsmArgs[i] instanceof Type marker) {
        node.interfaces.add(marker.getInternalName());
      }
    }
    for (Type signature : signatures) {
      node.methods.add(forwarder(node, site, signature, line));
    }
    return node;
  }

  private static MethodNode forwarder(
      ClassNode owner, InvokeDynamicInsnNode site, Type signature, int line) {
    MethodNode method =
        new MethodNode(Opcodes.ACC_PUBLIC, site.name, signature.getDescriptor(), null, null);
    GeneratorAdapter code = new GeneratorAdapter(method, method.access, method.name, method.desc);
    code.visitLineNumber(line, code.mark());
    Handle target = (Handle) site.bsmArgs[1];
    Type targetOwner = Type.getObjectType(target.getOwner());
    List<Type> wanted = new ArrayList<>(Arrays.asList(Type.getArgumentTypes(target.getDesc())));
    Type produced = Type.getReturnType(target.getDesc());
    if (target.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
      code.newInstance(targetOwner);
      code.dup();
      produced = targetOwner;
    } else if (target.getTag() != Opcodes.H_INVOKESTATIC) {
      wanted.add(0, targetOwner);
    }
    for (FieldNode captured : owner.fields) {
      code.loadThis();
      code.visitFieldInsn(Opcodes.GETFIELD, owner.name, captured.name, captured.desc);
    }
    Type[] given = ((Type) site.bsmArgs[2]).getArgumentTypes();
    for (int i = 0; i < given.length; i++) {
      code.loadArg(i);
      convert(code, given[i], wanted.get(owner.fields.size() + i));
    }
    code.visitMethodInsn(
        opcode(target),
        target.getOwner(),
        target.getName(),
        target.getDesc(),
        target.isInterface());
    if (signature.getReturnType().getSort() != Type.VOID) {
      convert(code, produced, signature.getReturnType());
    }
    code.returnValue();
    method.maxLocals = signature.getArgumentsAndReturnSizes() >> 2;
    method.maxStack = 2 * wanted.size() + 4;
    return method;
  }

  private static int opcode(Handle target) {
    return switch (target.getTag()) {
      case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
      case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
      case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
      default -> Opcodes.INVOKESPECIAL;
    };
  }

  /** Boxes, unboxes and widens, as {@link LambdaMetafactory} does. */
  private static void convert(GeneratorAdapter code, Type from, Type to) {
    if (BOXES.containsKey(from) && BOXES.containsKey(to)) {
      code.cast(from, to);
    } else if (BOXES.containsKey(from)) {
      code.valueOf(from);
    } else if (BOXES.containsKey(to)) {
      Type unboxed = to;
      for (Map.Entry<Type, Type> box : BOXES.entrySet()) {
        unboxed = box.getValue().equals(from) ? box.getKey() : unboxed;
      }
      String box = Objects.requireNonNull(BOXES.get(unboxed)).getInternalName();
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL, box, unboxed.getClassName() + "Value", "()" + unboxed, false);
      code.cast(unboxed, to);
    }
  }
}
