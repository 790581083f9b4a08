package dev.stubsmith.infer.program;

import dev.stubsmith.infer.fact.World;
import java.util.Objects;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;

/** The boundary of the analysed program: what code outside it can call, write or override. */
public final class ExternalAccess {
  private static final int VISIBLE = Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED;

  private final Program program;
  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final World world;

  public ExternalAccess(Program program, Hierarchy hierarchy, Subtypes subtypes, World world) {
    this.program = program;
    this.hierarchy = hierarchy;
    this.subtypes = subtypes;
    this.world = world;
  }

  /** Whether code in another package and module can name the class. */
  public boolean isVisible(ClassInfo type) {
    if (type.canonicalName() == null
        || (type.origin().isJdk() && !program.jdk().exports(type.packageName()))) {
      return false;
    }
    // A protected member of a visible subclass is reachable too, so outer classes are not
    // consulted.
    return type.has(VISIBLE);
  }

  /** In an open world: whether a subclass that we cannot see may override the method. */
  public boolean mayHaveUnseenOverriders(MethodInfo method) {
    return world == World.OPEN
        && method.isOverridable()
        && withSubtypes(method.owner())
            .anyMatch(
                type ->
                    mayHaveUnseenOverriders(
                        type, Objects.requireNonNullElse(hierarchy.select(type, method), method)));
  }

  /** Whether an unseen direct subtype of {@code type} may override the method that it has. */
  boolean mayHaveUnseenOverriders(ClassInfo type, MethodInfo method) {
    return world == World.OPEN
        && method.isOverridable()
        && method.has(VISIBLE)
        && isExtensible(type);
  }

  /** Whether code that the run does not see could declare a subtype. */
  public boolean isExtensible(ClassInfo type) {
    return !type.isFinal()
        && type.node().permittedSubclasses == null
        && isVisible(type)
        && (type.isInterface()
            || type.methods("<init>").stream().anyMatch(constructor -> constructor.has(VISIBLE)));
  }

  /**
   * Whether a method of the inputs may be called from outside them: by a library, also through a
   * method that it overrides, or in an open world by anyone. Reflection is outside the model.
   */
  public boolean mayHaveUnseenCallers(MethodInfo method) {
    if (isExposed(method.owner(), method.node().access)
        || (method.isVirtual() && !hierarchy.isComplete(method.owner()))) {
      return true;
    }
    if (method.isVirtual()) {
      // A subclass may make this method the implementation of an interface that it adds.
      for (ClassInfo type : subtypes.of(method.owner())) {
        for (ClassInfo parent : hierarchy.supertypes(type)) {
          for (MethodInfo other : parent.methods(method.name())) {
            if (!other.equals(method)
                && leadsTo(type, other, method)
                && isExposed(parent, other.node().access)) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  private boolean leadsTo(ClassInfo receiver, MethodInfo declared, MethodInfo method) {
    MethodInfo selected = hierarchy.select(receiver, declared);
    return selected == null || hierarchy.unbridged(selected).equals(method);
  }

  /** Whether a field of the inputs may be read or written from outside them. */
  public boolean mayHaveUnseenUses(FieldInfo field) {
    return isExposed(field.owner(), field.node().access);
  }

  private boolean isExposed(ClassInfo owner, int access) {
    if (!owner.isInput()) {
      return true;
    }
    if ((access & Opcodes.ACC_PRIVATE) != 0) {
      return false;
    }
    boolean open = world == World.OPEN && (access & VISIBLE) != 0;
    return withSubtypes(owner)
        .anyMatch(
            type ->
                (open && isVisible(type)) || !type.isInput() || subtypes.isUsedByLibraries(type));
  }

  /** The type itself mostly settles the question, and its subtypes can be costly to find. */
  private Stream<ClassInfo> withSubtypes(ClassInfo type) {
    return Stream.concat(
        Stream.of(type), Stream.of(type).flatMap(parent -> subtypes.of(parent).stream()));
  }
}
