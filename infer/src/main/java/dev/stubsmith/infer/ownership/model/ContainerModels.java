package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Models of the JDK's containers: whether a method adds, reads, replaces or removes an element, by
 * its documented contract.
 */
public final class ContainerModels {

  private static final List<String> TYPES =
      List.of(
          "java/util/Map",
          "java/util/Collection",
          "java/util/Map$Entry",
          "java/util/Iterator",
          "java/util/Enumeration",
          "java/util/Optional",
          "java/lang/ThreadLocal",
          "java/util/concurrent/atomic/AtomicReference",
          "java/util/concurrent/atomic/AtomicReferenceArray");

  /** These take elements from a callback or from another container. */
  private static final Pattern FILLS =
      Pattern.compile(
          "compute\\w*|merge|replaceAll|addAll|putAll|(update|accumulate)AndGet|getAnd(Update|Accumulate)");

  private final Hierarchy hierarchy;

  ContainerModels(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** Null unless this is a method of a container. The inputs' own are read, not trusted. */
  public @Nullable ElementAccess access(MethodInfo method) {
    if (method.isStatic()
        || method.owner().origin() == ClassOrigin.PROJECT
        || !isContainer(method.owner())) {
      return null;
    }
    // A library's container may add methods of its own under the same names.
    boolean standard =
        method.owner().origin().isJdk()
            || hierarchy.overridden(method).stream().anyMatch(m -> m.owner().origin().isJdk());
    return standard ? ElementAccess.of(method.name()) : ElementAccess.REMOVE;
  }

  public @Nullable ElementAccess access(AbstractInsnNode insn) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? InstructionQueries.callee(hierarchy, call) : null;
    // A collection inherits this one from Iterable, which is no container.
    boolean visits =
        callee != null
            && callee.name().equals("forEach")
            && callee.owner().origin().isJdk()
            && isContainer(Type.getObjectType(((MethodInsnNode) insn).owner));
    return visits ? ElementAccess.OTHER : callee == null ? null : access(callee);
  }

  /**
   * Whether the instruction puts its last operand into the array or container that is its first.
   */
  public boolean keeps(AbstractInsnNode insn) {
    ElementAccess access = access(insn);
    return insn.getOpcode() == Opcodes.AASTORE
        || access == ElementAccess.ADD
        || access == ElementAccess.REPLACE;
  }

  /**
   * Whether {@code @NotOwning} suits the method at every call. Factories hand resources over in an
   * {@code Optional}.
   */
  public boolean alwaysLends(MethodInfo method) {
    return access(method) == ElementAccess.READ
        && !method.owner().name().equals("java/util/Optional");
  }

  /** The origin of the outermost array or container that a view or an element was taken from. */
  public OptionalInt root(MethodFlow flow, ValueOrigins value) {
    ValueOrigins current = value;
    for (int steps = 0; current.count() == 1 && steps < flow.size(); steps++) {
      int origin = current.get(0);
      if (ValueOrigins.isArgument(origin)
          || (InstructionQueries.opcode(flow, origin) != Opcodes.AALOAD
              && !derives(flow.insn(origin)))) {
        return OptionalInt.of(origin);
      }
      current = flow.operand(origin, 0);
    }
    return OptionalInt.empty();
  }

  /** The field at the {@link #root}, if there is one. */
  public @Nullable FieldInfo rootField(MethodFlow flow, ValueOrigins value) {
    int origin = root(flow, value).orElse(-1);
    return origin >= 0 && flow.insn(origin) instanceof FieldInsnNode read
        ? hierarchy.resolve(read)
        : null;
  }

  private boolean derives(AbstractInsnNode insn) {
    ElementAccess access = access(insn);
    return access != null && access != ElementAccess.OTHER;
  }

  public boolean isContainer(ClassInfo type) {
    return TYPES.stream().anyMatch(name -> hierarchy.isSubtype(type, name));
  }

  /** Whether the container's method may add elements that its call does not show as arguments. */
  public static boolean fillsUnseen(MethodInfo method) {
    return FILLS.matcher(method.name()).matches();
  }

  public boolean isContainer(Type type) {
    ClassInfo found = hierarchy.classOf(type);
    return found != null && isContainer(found);
  }
}
