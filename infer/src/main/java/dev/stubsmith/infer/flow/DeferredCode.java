package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InnerClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The code of lambdas and local classes. A checker analyses it with refinements from where it is
 * declared, though it may run at any later time.
 */
public record DeferredCode(FlowCache flows, Hierarchy hierarchy) {
  /** The bodies of the lambda or local class that the instruction makes; none for any other. */
  public List<MethodFlow> madeBy(AbstractInsnNode insn) {
    ClassInfo type = deferredClass(insn);
    return type == null ? List.of() : of(type);
  }

  /**
   * The bodies of the named local classes that the method may declare. No instruction shows where,
   * and their instances may be made anywhere.
   */
  public List<MethodFlow> declaredIn(MethodInfo method) {
    List<MethodFlow> bodies = new ArrayList<>();
    for (InnerClassNode inner : method.owner().node().innerClasses) {
      ClassInfo local =
          inner.outerName == null && inner.innerName != null
              ? hierarchy.classOf(Type.getObjectType(inner.name))
              : null;
      if (local != null && mayDeclare(method, local)) {
        bodies.addAll(of(local));
      }
    }
    return bodies;
  }

  /** The bodies of the lambdas and local classes that may be declared after an instruction. */
  public List<MethodFlow> after(MethodFlow flow, int index) {
    List<MethodFlow> bodies = new ArrayList<>(declaredIn(flow.method()));
    for (int made = index + 1; made < flow.size(); made++) {
      bodies.addAll(madeBy(flow.insn(made)));
    }
    return bodies;
  }

  /** A class file names no method for an initialiser, and may name the one around a lambda. */
  private static boolean mayDeclare(MethodInfo method, ClassInfo local) {
    String enclosing = local.node().outerMethod;
    return method.owner().name().equals(local.node().outerClass)
        && (method.isSynthetic()
            || (enclosing == null
                ? method.name().startsWith("<")
                : enclosing.equals(method.name())));
  }

  /**
   * The methods of a lambda's or local class, of the classes that it declares at any depth, and of
   * the local classes that it extends. All may use what it captures.
   */
  public List<MethodInfo> methodsWithin(ClassInfo type) {
    List<MethodInfo> methods = new ArrayList<>();
    Set<ClassInfo> seen = new HashSet<>(Set.of(type));
    for (Deque<ClassInfo> pending = new ArrayDeque<>(seen); !pending.isEmpty(); ) {
      ClassInfo next = pending.remove();
      methods.addAll(next.methods());
      for (InnerClassNode inner : next.node().innerClasses) {
        // The attribute also lists each nested class that is merely used.
        ClassInfo other =
            inner.outerName == null
                    || inner.outerName.equals(next.name())
                    || inner.name.equals(next.node().superName)
                ? hierarchy.classOf(Type.getObjectType(inner.name))
                : null;
        if (other != null
            && (isDeclaredIn(other, next) || isLocalParent(other, next))
            && seen.add(other)) {
          pending.add(other);
        }
      }
    }
    return methods;
  }

  private static boolean isDeclaredIn(ClassInfo type, ClassInfo outer) {
    return outer.name().equals(type.outerName()) || outer.name().equals(type.node().outerClass);
  }

  private static boolean isLocalParent(ClassInfo type, ClassInfo child) {
    return type.name().equals(child.node().superName) && type.canonicalName() == null;
  }

  /** The bodies of those methods, and of the lambdas and local classes that they make. */
  private List<MethodFlow> of(ClassInfo type) {
    List<MethodFlow> bodies = new ArrayList<>();
    Set<MethodInfo> seen = new LinkedHashSet<>(methodsWithin(type));
    for (Deque<MethodInfo> pending = new ArrayDeque<>(seen); !pending.isEmpty(); ) {
      MethodFlow flow = flows.of(pending.remove());
      if (flow != null) {
        bodies.add(flow);
        for (int index = 0; index < flow.size(); index++) {
          nestedAt(flow.insn(index)).stream().filter(seen::add).forEach(pending::add);
        }
      }
    }
    return bodies;
  }

  private List<MethodInfo> nestedAt(AbstractInsnNode insn) {
    MethodInfo callee = insn instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    if (callee != null) {
      // javac makes a lambda's body a synthetic method.
      return callee.isSynthetic() && callee.owner().isInput() ? List.of(callee) : List.of();
    }
    ClassInfo type = deferredClass(insn);
    return type == null ? List.of() : methodsWithin(type);
  }

  private @Nullable ClassInfo deferredClass(AbstractInsnNode insn) {
    if (insn instanceof LambdaInsn lambda) {
      return lambda.lambda();
    }
    ClassInfo made =
        insn.getOpcode() == Opcodes.NEW
            ? hierarchy.classOf(Type.getObjectType(((TypeInsnNode) insn).desc))
            : null;
    return made != null && made.isInput() && made.node().outerClass != null ? made : null;
  }
}
