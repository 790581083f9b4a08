package dev.stubsmith.infer.program;

import dev.stubsmith.infer.program.LinkingMethodNode.LinkedAccess;
import dev.stubsmith.infer.program.LinkingMethodNode.LinkedCall;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Supertypes, member resolution and method selection, by the rules of JVMS 5.4. */
public final class Hierarchy {
  public static final String OBJECT = "java/lang/Object";

  private final Program program;
  private final Map<ClassInfo, Ancestry> ancestries = new ConcurrentHashMap<>();
  private final Map<MethodInfo, List<MethodInfo>> overridden = new ConcurrentHashMap<>();

  /** {@code classes} runs from the class itself up to Object, or to just below a missing class. */
  private record Ancestry(
      List<ClassInfo> classes, List<ClassInfo> all, Set<String> names, boolean complete) {
    boolean reachesObject() {
      return classes.get(classes.size() - 1).node().superName == null;
    }
  }

  public Hierarchy(Program program) {
    this.program = program;
  }

  /** The type, its superclasses from the nearest, and then its interfaces; less missing ones. */
  public List<ClassInfo> supertypes(ClassInfo type) {
    return ancestry(type).all();
  }

  /** Whether none of the type's supertypes is missing. */
  public boolean isComplete(ClassInfo type) {
    return ancestry(type).complete();
  }

  /** Whether {@code type} is, or is known to extend or implement, the named one. */
  public boolean isSubtype(ClassInfo type, String supertype) {
    return ancestry(type).names().contains(supertype);
  }

  /** The class of a type; null for a primitive, an array or a missing class. */
  public @Nullable ClassInfo classOf(Type type) {
    return type.getSort() == Type.OBJECT ? program.find(type.getInternalName()) : null;
  }

  /**
   * The class that an annotation within {@code scope} means by a simple, canonical or binary name.
   */
  public @Nullable ClassInfo classNamed(String name, ClassInfo scope) {
    for (String prefix : List.of("", scope.name() + "$", scope.packageName() + "/", "java/lang/")) {
      // Any of the last dots may separate a nested class from its outer one.
      for (StringBuilder internal = new StringBuilder(name.replace('.', '/')); ; ) {
        ClassInfo found = program.find(prefix + internal);
        int slash = internal.lastIndexOf("/");
        if (found != null) {
          return found;
        }
        if (slash < 0) {
          break;
        }
        internal.setCharAt(slash, '$');
      }
    }
    return null;
  }

  /** The field that an instruction means; null if a class is missing. */
  public @Nullable FieldInfo resolve(FieldInsnNode insn) {
    if (insn instanceof LinkedAccess access && access.resolved != null) {
      return access.resolved;
    }
    ClassInfo owner = program.need(insn.owner);
    FieldInfo field = owner == null ? null : field(owner, insn.name);
    if (insn instanceof LinkedAccess access) {
      access.resolved = field;
    }
    return field;
  }

  /** The field of that name which a class declares or inherits. */
  public @Nullable FieldInfo field(ClassInfo owner, String name) {
    for (ClassInfo type : supertypes(owner)) {
      FieldInfo field = type.field(name);
      if (field != null) {
        // A private field further up is not what the source meant, if an interface has the name.
        FieldInfo constant =
            type.equals(owner) || !field.has(Opcodes.ACC_PRIVATE) ? null : constant(owner, name);
        return constant == null ? field : constant;
      }
    }
    return null;
  }

  private @Nullable FieldInfo constant(ClassInfo owner, String name) {
    for (ClassInfo type : supertypes(owner)) {
      if (type.isInterface() && type.field(name) != null) {
        return type.field(name);
      }
    }
    return null;
  }

  /**
   * The declaration that a call names; null if a class is missing. An array's methods are Object's.
   */
  public @Nullable MethodInfo resolve(MethodInsnNode insn) {
    if (insn instanceof LinkedCall call && call.resolved != null) {
      return call.resolved;
    }
    ClassInfo owner = program.need(insn.owner.startsWith("[") ? OBJECT : insn.owner);
    MethodInfo method = owner == null ? null : method(owner, insn.name, insn.desc);
    if (insn instanceof LinkedCall call) {
      call.resolved = method;
    }
    return method;
  }

  /**
   * The method which a class declares or inherits; null if there is none, or a class is missing.
   */
  public @Nullable MethodInfo method(ClassInfo owner, String name, String descriptor) {
    MethodInfo own = owner.method(name, descriptor);
    if (own != null || name.equals("<init>")) {
      return own;
    }
    Ancestry ancestry = ancestry(owner);
    for (ClassInfo type : ancestry.classes()) {
      MethodInfo method = type.method(name, descriptor);
      if (method != null && (!owner.isInterface() || method.has(Opcodes.ACC_PUBLIC))) {
        return method;
      }
    }
    return ancestry.reachesObject()
        ? fromInterfaces(ancestry, name, descriptor)
        : signaturePolymorphic(owner, name);
  }

  /** What runs when {@code declared} is called on an instance of exactly {@code receiver}. */
  public @Nullable MethodInfo select(ClassInfo receiver, MethodInfo declared) {
    if (!declared.isVirtual()) {
      return declared;
    }
    Ancestry ancestry = ancestry(receiver);
    for (ClassInfo type : ancestry.classes()) {
      MethodInfo method = type.method(declared.name(), declared.descriptor());
      if (method != null && (method.equals(declared) || overrides(method, declared))) {
        return method;
      }
    }
    return ancestry.complete()
        ? fromInterfaces(ancestry, declared.name(), declared.descriptor())
        : null;
  }

  /** The methods that this one overrides in the source, nearest first; bridges are seen through. */
  public List<MethodInfo> overridden(MethodInfo method) {
    return method.isVirtual()
        ? overridden.computeIfAbsent(method, this::findOverridden)
        : List.of();
  }

  /** The method that a bridge forwards to; any other method is returned as it is. */
  public MethodInfo unbridged(MethodInfo method) {
    if (method.has(Opcodes.ACC_BRIDGE)) {
      for (AbstractInsnNode insn : method.body().instructions) {
        if (insn instanceof MethodInsnNode call && call.name.equals(method.name())) {
          return Objects.requireNonNullElse(resolve(call), method);
        }
      }
    }
    return method;
  }

  private List<MethodInfo> findOverridden(MethodInfo method) {
    List<MethodInfo> found = new ArrayList<>(List.of(method));
    for (ClassInfo type : supertypes(method.owner())) {
      for (MethodInfo candidate : type.methods(method.name())) {
        if (found.contains(candidate)) {
          continue;
        }
        // Bridges join the list while searching, since each lends its descriptor to the method.
        boolean bridgesToIt =
            candidate.has(Opcodes.ACC_BRIDGE) && found.contains(unbridged(candidate));
        if (bridgesToIt
            || found.stream()
                .anyMatch(
                    known ->
                        known.descriptor().equals(candidate.descriptor())
                            && overrides(known, candidate))) {
          found.add(candidate);
        }
      }
    }
    found.removeIf(candidate -> candidate.equals(method) || candidate.has(Opcodes.ACC_BRIDGE));
    return List.copyOf(found);
  }

  /** For two methods with one name and descriptor (JVMS 5.4.5). */
  private boolean overrides(MethodInfo lower, MethodInfo upper) {
    if (!lower.isVirtual() || !upper.isVirtual()) {
      return false;
    }
    String home = upper.owner().packageName();
    if (upper.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
        || lower.owner().packageName().equals(home)) {
      return true;
    }
    // A class in between may have opened a package-private method to other packages.
    for (ClassInfo between : ancestry(lower.owner()).classes()) {
      MethodInfo method = between.method(upper.name(), upper.descriptor());
      if (method != null
          && method.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
          && between.packageName().equals(home)
          && isSubtype(between, upper.owner().name())) {
        return true;
      }
    }
    return false;
  }

  /** The most specific declaration in an interface, one with a body for choice. */
  private @Nullable MethodInfo fromInterfaces(Ancestry ancestry, String name, String descriptor) {
    List<MethodInfo> candidates = new ArrayList<>();
    for (ClassInfo type : ancestry.all()) {
      MethodInfo method = type.isInterface() ? type.method(name, descriptor) : null;
      if (method != null && method.isVirtual()) {
        candidates.add(method);
      }
    }
    MethodInfo best = null;
    for (MethodInfo candidate : candidates) {
      boolean hidden =
          candidates.stream()
              .anyMatch(
                  other ->
                      !other.equals(candidate)
                          && isSubtype(other.owner(), candidate.owner().name()));
      if (!hidden && (best == null || (best.isAbstract() && !candidate.isAbstract()))) {
        best = candidate;
      }
    }
    return best != null ? best : signaturePolymorphic(ancestry.classes().get(0), name);
  }

  /** MethodHandle.invoke and its kin match any descriptor (JVMS 2.9.3). */
  private static @Nullable MethodInfo signaturePolymorphic(ClassInfo owner, String name) {
    List<MethodInfo> named = owner.methods(name);
    boolean polymorphic =
        owner.packageName().equals("java/lang/invoke")
            && named.size() == 1
            && named.get(0).has(Opcodes.ACC_NATIVE)
            && named.get(0).has(Opcodes.ACC_VARARGS);
    return polymorphic ? named.get(0) : null;
  }

  private Ancestry ancestry(ClassInfo type) {
    Ancestry known = ancestries.get(type);
    return known != null ? known : ancestries.computeIfAbsent(type, this::trace);
  }

  private Ancestry trace(ClassInfo start) {
    List<ClassInfo> classes = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (ClassInfo type = start; type != null && names.add(type.name()); ) {
      classes.add(type);
      type = type.node().superName == null ? null : program.need(type.node().superName);
    }
    List<ClassInfo> all = new ArrayList<>(classes);
    for (int i = 0; i < all.size(); i++) {
      for (String name : all.get(i).directSupertypeNames()) {
        ClassInfo parent = names.add(name) ? program.need(name) : null;
        if (parent != null) {
          all.add(parent);
        }
      }
    }
    return new Ancestry(
        List.copyOf(classes), List.copyOf(all), Set.copyOf(names), all.size() == names.size());
  }
}
