package dev.stubsmith.infer.program;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A method or constructor. There is one instance for each.
 *
 * <p>Its <em>arguments</em> are the values that a call passes, counted from 0: the receiver, if
 * there is one, and then those of the descriptor. Its <em>parameters</em> are those in the source,
 * from 1.
 */
public final class MethodInfo implements Comparable<MethodInfo> {
  private final ClassInfo owner;
  private final MethodNode node;
  private final int index;
  private final IntFunction<MethodCode> bodies;
  private final int hash;
  private final int access;
  private final boolean constructor;
  private volatile @Nullable MethodCode code;

  // Asked for all the time. The values are immutable, so threads may race to set them.
  private @Nullable List<Type> argumentTypes;
  private @Nullable Type returnType;
  private @Nullable Member member;

  MethodInfo(ClassInfo owner, MethodNode node, int index, IntFunction<MethodCode> bodies) {
    this.owner = owner;
    this.node = node;
    this.index = index;
    this.bodies = bodies;
    this.hash = 31 * owner.hashCode() + index;
    this.access = node.access;
    this.constructor = node.name.equals("<init>");
  }

  public ClassInfo owner() {
    return owner;
  }

  /** The declaration, which may lack the code. Read only. */
  public MethodNode node() {
    return node;
  }

  /**
   * The code, empty if there is none. It has no subroutines, and lambdas are {@link LambdaInsn}s.
   */
  public MethodNode body() {
    return code().node();
  }

  private MethodCode code() {
    MethodCode loaded = code;
    return loaded != null ? loaded : loadCode();
  }

  private synchronized MethodCode loadCode() {
    MethodCode loaded = code;
    if (loaded == null) {
      loaded = bodies.apply(index);
      code = loaded;
    }
    return loaded;
  }

  public String name() {
    return node.name;
  }

  public String descriptor() {
    return node.desc;
  }

  public Member member() {
    Member known = member;
    if (known == null) {
      known = new Member(owner.binaryName(), node.name, node.desc);
      member = known;
    }
    return known;
  }

  public boolean has(int flag) {
    return (access & flag) != 0;
  }

  public boolean isStatic() {
    return has(Opcodes.ACC_STATIC);
  }

  public boolean isAbstract() {
    return has(Opcodes.ACC_ABSTRACT);
  }

  public boolean hasBody() {
    return !has(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE);
  }

  public boolean isConstructor() {
    return constructor;
  }

  /** Whether calls to it dispatch on the receiver's class, final or not. */
  public boolean isVirtual() {
    return !has(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE) && !isConstructor();
  }

  public boolean isOverridable() {
    return isVirtual() && !has(Opcodes.ACC_FINAL) && !owner.isFinal();
  }

  /** Whether the compiler made it up: a bridge, a lambda's body, a static initialiser and so on. */
  public boolean isSynthetic() {
    return has(Opcodes.ACC_SYNTHETIC)
        || owner.has(Opcodes.ACC_SYNTHETIC)
        || node.name.equals("<clinit>");
  }

  /** Whether the JVM may replace the body with code of its own. */
  public boolean isIntrinsic() {
    return owner.origin().isJdk()
        && node.visibleAnnotations != null
        && node.visibleAnnotations.stream()
            .anyMatch(mark -> mark.desc.endsWith("IntrinsicCandidate;"));
  }

  /** How many instructions the code has, labels aside. */
  public int instructionCount() {
    int count = 0;
    for (AbstractInsnNode insn = body().instructions.getFirst();
        insn != null;
        insn = insn.getNext()) {
      count += insn.getOpcode() >= 0 ? 1 : 0;
    }
    return count;
  }

  /** Whether the code has a return instruction, reachable or not. */
  public boolean hasReturn() {
    for (AbstractInsnNode insn = body().instructions.getLast();
        insn != null;
        insn = insn.getPrevious()) {
      if (insn.getOpcode() >= Opcodes.IRETURN && insn.getOpcode() <= Opcodes.RETURN) {
        return true;
      }
    }
    return false;
  }

  public Type returnType() {
    Type known = returnType;
    if (known == null) {
      known = Type.getReturnType(node.desc);
      returnType = known;
    }
    return known;
  }

  /** The types of all arguments, the receiver first. */
  public List<Type> argumentTypes() {
    List<Type> known = argumentTypes;
    if (known == null) {
      List<Type> types = new ArrayList<>(Arrays.asList(Type.getArgumentTypes(node.desc)));
      if (!isStatic()) {
        types.add(0, Type.getObjectType(owner.name()));
      }
      known = List.copyOf(types);
      argumentTypes = known;
    }
    return known;
  }

  /**
   * The parameter that an argument stands for; less than 1 for the receiver, an enclosing instance
   * and an enum constant's name and ordinal. Not reliable for a local class's constructor.
   */
  public int parameterOf(int argument) {
    return argument + 1 - argumentOf(1);
  }

  /** The argument that a parameter stands for. */
  public int argumentOf(int parameter) {
    int hidden = isStatic() ? 0 : 1;
    if (isConstructor()) {
      hidden += owner.has(Opcodes.ACC_ENUM) ? 2 : owner.isInnerMember() ? 1 : 0;
    }
    return hidden + parameter - 1;
  }

  /** A step of evidence at a line of this method. */
  public EvidenceStep step(int line, String action) {
    return new EvidenceStep(member(), owner.sourceFile(), line, action);
  }

  /** The source line of an instruction; 0 if the class file has none. */
  public int line(int instruction) {
    return code().line(instruction);
  }

  /** The first line of the code; 0 if there is none. */
  public int firstLine() {
    return code().firstLine();
  }

  @Override
  public int compareTo(MethodInfo other) {
    return member().compareTo(other.member());
  }

  /** By name, so that hashed collections keep their order from run to run. */
  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public String toString() {
    return member().toString();
  }
}
