package dev.stubsmith.infer.program;

import dev.stubsmith.stubs.claim.Member;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldNode;

/** A field. There is one instance for each. */
public final class FieldInfo implements Comparable<FieldInfo> {
  private final ClassInfo owner;
  private final FieldNode node;
  private final int hash;

  FieldInfo(ClassInfo owner, FieldNode node) {
    this.owner = owner;
    this.node = node;
    this.hash = 31 * owner.hashCode() + node.name.hashCode();
  }

  public ClassInfo owner() {
    return owner;
  }

  /** The declaration. Read only. */
  public FieldNode node() {
    return node;
  }

  public String name() {
    return node.name;
  }

  public Type type() {
    return Type.getType(node.desc);
  }

  public Member member() {
    return Member.ofField(owner.binaryName(), node.name);
  }

  public boolean has(int flag) {
    return (node.access & flag) != 0;
  }

  public boolean isStatic() {
    return has(Opcodes.ACC_STATIC);
  }

  public boolean isFinal() {
    return has(Opcodes.ACC_FINAL);
  }

  @Override
  public int compareTo(FieldInfo other) {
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
