package dev.stubsmith.infer.program;

import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.InnerClassNode;
import org.objectweb.asm.tree.MethodNode;

/** A class, or a lambda or method reference seen as one. There is one instance for each. */
public final class ClassInfo implements Comparable<ClassInfo> {
  private final ClassNode node;
  private final ClassOrigin origin;
  private final boolean lambda;
  private final String binaryName;
  private final String packageName;
  private final int access;
  private final int hash;
  private final List<MethodInfo> methods = new ArrayList<>();
  private final Map<String, List<MethodInfo>> methodsByName = new HashMap<>();
  private final List<FieldInfo> fields = new ArrayList<>();

  /** {@code bodies} gives the code of the method at an index, when that is first needed. */
  ClassInfo(ClassNode node, ClassOrigin origin, boolean lambda, IntFunction<MethodCode> bodies) {
    this.node = node;
    this.origin = origin;
    this.lambda = lambda;
    this.binaryName = node.name.replace('/', '.');
    this.packageName = packageOf(node.name);
    this.hash = node.name.hashCode();
    InnerClassNode nesting = nesting(node.name);
    this.access =
        nesting == null ? node.access : nesting.access | (node.access & Opcodes.ACC_SYNTHETIC);
    for (MethodNode declaration : node.methods) {
      MethodInfo method = new MethodInfo(this, declaration, methods.size(), bodies);
      methods.add(method);
      methodsByName.computeIfAbsent(declaration.name, name -> new ArrayList<>(1)).add(method);
    }
    for (FieldNode field : node.fields) {
      fields.add(new FieldInfo(this, field));
    }
  }

  /** The declaration. Its methods may lack their code: use {@link MethodInfo#body}. Read only. */
  public ClassNode node() {
    return node;
  }

  /** The internal name, such as {@code shop/Cart$Line}. */
  public String name() {
    return node.name;
  }

  public String binaryName() {
    return binaryName;
  }

  /** The package in internal form; empty for the default package. */
  public String packageName() {
    return packageName;
  }

  static String packageOf(String internalName) {
    return internalName.substring(0, Math.max(0, internalName.lastIndexOf('/')));
  }

  public Member member() {
    return Member.ofClass(binaryName);
  }

  public ClassOrigin origin() {
    return origin;
  }

  public boolean isInput() {
    return origin.isInput();
  }

  public boolean isLambda() {
    return lambda;
  }

  public boolean isInterface() {
    return has(Opcodes.ACC_INTERFACE);
  }

  public boolean isAbstract() {
    return has(Opcodes.ACC_ABSTRACT) || isInterface();
  }

  public boolean isFinal() {
    return has(Opcodes.ACC_FINAL);
  }

  /** Whether an access flag is set; for a member class, as the source declares it. */
  public boolean has(int flag) {
    return (access & flag) != 0;
  }

  /** The internal name of the class that this one is a member of, if any. */
  public @Nullable String outerName() {
    InnerClassNode nesting = nesting(node.name);
    return nesting == null ? null : nesting.outerName;
  }

  /** Whether this is a member class whose instances have an enclosing instance. */
  public boolean isInnerMember() {
    return outerName() != null && !has(Opcodes.ACC_STATIC) && !isInterface();
  }

  /** The name in source, such as {@code shop.Cart.Line}; null for a class that has none. */
  public @Nullable String canonicalName() {
    if (has(Opcodes.ACC_SYNTHETIC)) {
      return null;
    }
    StringBuilder suffix = new StringBuilder();
    String name = node.name;
    // Counted, since a corrupt class file can nest a class within itself.
    for (int depth = 0; depth <= node.innerClasses.size(); depth++) {
      InnerClassNode nesting = nesting(name);
      if (nesting == null) {
        return name.replace('/', '.') + suffix;
      }
      if (nesting.outerName == null || nesting.innerName == null) {
        break;
      }
      suffix.insert(0, "." + nesting.innerName);
      name = nesting.outerName;
    }
    return null;
  }

  private @Nullable InnerClassNode nesting(String name) {
    for (InnerClassNode inner : node.innerClasses) {
      if (inner.name.equals(name)) {
        return inner;
      }
    }
    return null;
  }

  /** The source's path below its root, such as {@code shop/Cart.java}. */
  public String sourceFile() {
    String folder = packageName().isEmpty() ? "" : packageName() + "/";
    return node.sourceFile == null ? node.name + ".class" : folder + node.sourceFile;
  }

  /** The superclass, if there is one, and then the interfaces. */
  public List<String> directSupertypeNames() {
    List<String> names = new ArrayList<>(node.interfaces);
    if (node.superName != null) {
      names.add(0, node.superName);
    }
    return names;
  }

  public List<MethodInfo> methods() {
    return Collections.unmodifiableList(methods);
  }

  /** The methods of that name declared here. */
  public List<MethodInfo> methods(String name) {
    return methodsByName.getOrDefault(name, List.of());
  }

  /** The method declared here, if any. */
  public @Nullable MethodInfo method(String name, String descriptor) {
    List<MethodInfo> named = methods(name);
    for (int i = 0; i < named.size(); i++) {
      if (named.get(i).descriptor().equals(descriptor)) {
        return named.get(i);
      }
    }
    return null;
  }

  public List<FieldInfo> fields() {
    return Collections.unmodifiableList(fields);
  }

  /** The field declared here, if any. */
  public @Nullable FieldInfo field(String name) {
    for (FieldInfo field : fields) {
      if (field.name().equals(name)) {
        return field;
      }
    }
    return null;
  }

  @Override
  public int compareTo(ClassInfo other) {
    return node.name.compareTo(other.node.name);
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
    return binaryName;
  }
}
