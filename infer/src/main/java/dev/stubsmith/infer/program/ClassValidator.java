package dev.stubsmith.infer.program;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Checks the names, descriptors and labels of a class, which ASM reads unchecked and all later code
 * takes for granted. Each method throws an unchecked exception for what the JVM would refuse too.
 */
final class ClassValidator {
  private ClassValidator() {}

  static void declarations(ClassNode type) {
    className(type.name);
    type.interfaces.forEach(ClassValidator::className);
    type.innerClasses.forEach(inner -> className(inner.name));
    for (FieldNode field : type.fields) {
      require(!field.name.isEmpty());
      fieldDescriptor(field.desc);
    }
    for (MethodNode method : type.methods) {
      require(!method.name.isEmpty());
      methodDescriptor(method.desc);
      method.exceptions.forEach(ClassValidator::className);
    }
  }

  static void code(MethodNode method) {
    for (AbstractInsnNode insn = method.instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      if (insn instanceof MethodInsnNode call) {
        classOrArray(call.owner);
        require(!call.name.isEmpty());
        methodDescriptor(call.desc);
      } else if (insn instanceof FieldInsnNode access) {
        className(access.owner);
        require(!access.name.isEmpty());
        fieldDescriptor(access.desc);
      } else if (insn instanceof TypeInsnNode use) {
        classOrArray(use.desc);
      } else if (insn instanceof MultiANewArrayInsnNode creation) {
        fieldDescriptor(creation.desc);
      } else if (insn instanceof LdcInsnNode load) {
        constant(load.cst);
      } else if (insn instanceof InvokeDynamicInsnNode site) {
        require(!site.name.isEmpty());
        methodDescriptor(site.desc);
        constant(site.bsm);
        Arrays.stream(site.bsmArgs).forEach(ClassValidator::constant);
      } else if (insn instanceof JumpInsnNode jump) {
        placed(jump.label);
      } else if (insn instanceof TableSwitchInsnNode table) {
        placed(table.dflt);
        table.labels.forEach(ClassValidator::placed);
      } else if (insn instanceof LookupSwitchInsnNode lookup) {
        placed(lookup.dflt);
        lookup.labels.forEach(ClassValidator::placed);
      }
    }
    for (TryCatchBlockNode block : method.tryCatchBlocks) {
      List.of(block.start, block.end, block.handler).forEach(ClassValidator::placed);
    }
  }

  private static void constant(@Nullable Object constant) {
    require(constant != null);
    if (constant instanceof Type type && type.getSort() == Type.METHOD) {
      methodDescriptor(type.getDescriptor());
    } else if (constant instanceof Type type) {
      classOrArray(type.getInternalName());
    } else if (constant instanceof Handle handle) {
      classOrArray(handle.getOwner());
      require(!handle.getName().isEmpty());
      if (handle.getTag() <= Opcodes.H_PUTSTATIC) {
        fieldDescriptor(handle.getDesc());
      } else {
        methodDescriptor(handle.getDesc());
      }
    }
  }

  /** A label in the middle of an instruction never joins the list. */
  private static void placed(LabelNode label) {
    require(label.getNext() != null || label.getPrevious() != null);
  }

  private static void className(String name) {
    require(!name.isEmpty() && name.indexOf(';') < 0 && name.indexOf('[') < 0);
  }

  private static void classOrArray(String name) {
    if (name.startsWith("[")) {
      fieldDescriptor(name);
    } else {
      className(name);
    }
  }

  private static void fieldDescriptor(String descriptor) {
    require(endOfType(descriptor, 0) == descriptor.length());
  }

  private static void methodDescriptor(String descriptor) {
    require(descriptor.charAt(0) == '(');
    int at = 1;
    while (descriptor.charAt(at) != ')') {
      at = endOfType(descriptor, at);
    }
    at++;
    require(
        (descriptor.charAt(at) == 'V' ? at + 1 : endOfType(descriptor, at)) == descriptor.length());
  }

  private static int endOfType(String descriptor, int start) {
    int at = start;
    while (descriptor.charAt(at) == '[') {
      at++;
    }
    if (descriptor.charAt(at) != 'L') {
      require("BCDFIJSZ".indexOf(descriptor.charAt(at)) >= 0);
      return at + 1;
    }
    int end = descriptor.indexOf(';', at);
    require(end > at + 1 && descriptor.charAt(at + 1) != '[');
    return end + 1;
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException("malformed name, descriptor or label");
    }
  }
}
