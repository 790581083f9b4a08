package dev.stubsmith.infer.program;

import dev.stubsmith.common.Workers;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/** Class hierarchy analysis (CHA): the bodies that a virtual call may run. */
public final class Dispatch {
  /** Past this many subtypes, reading a library's overriders costs much and proves nothing. */
  private static final int MAX_LIBRARY_SUBTYPES = 48;

  private static final CallTargets MISSING =
      new CallTargets.Unknown("is missing from the class path");

  private static final CallTargets OPEN =
      new CallTargets.Unknown("is abstract and open to unseen subclasses");

  private final Program program;
  private final Set<String> proxied;
  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final ExternalAccess externalAccess;
  private final Map<VirtualCall, CallTargets> known = new ConcurrentHashMap<>();

  private record VirtualCall(ClassInfo receiverType, MethodInfo declared) {}

  public Dispatch(
      Program program,
      Hierarchy hierarchy,
      Subtypes subtypes,
      ExternalAccess externalAccess,
      Workers workers) {
    this.program = program;
    this.proxied = ProxyInterfaces.candidates(program, workers);
    this.hierarchy = hierarchy;
    this.subtypes = subtypes;
    this.externalAccess = externalAccess;
  }

  /** Whether the instruction chooses its target by the receiver's class. */
  public static boolean isVirtual(MethodInsnNode call) {
    return (call.getOpcode() == Opcodes.INVOKEVIRTUAL
            || call.getOpcode() == Opcodes.INVOKEINTERFACE)
        && !call.owner.startsWith("[");
  }

  /**
   * The targets of a call. For a JDK class that is not final this indexes the JDK, so first see
   * whether the method that {@link Hierarchy#resolve} gives settles the question.
   */
  public CallTargets of(MethodInsnNode call) {
    MethodInfo declared = hierarchy.resolve(call);
    if (declared == null) {
      return MISSING;
    }
    ClassInfo receiverType = isVirtual(call) ? program.find(call.owner) : null;
    return receiverType == null ? only(declared) : on(receiverType, declared);
  }

  /** The bodies that an annotation on this method speaks for: its own and its overriders'. */
  public CallTargets implementations(MethodInfo method) {
    return on(method.owner(), method);
  }

  /** The targets of calling {@code declared} on any instance of a type. */
  public CallTargets on(ClassInfo receiverType, MethodInfo declared) {
    if (!declared.isOverridable()) {
      return only(declared);
    }
    VirtualCall call = new VirtualCall(receiverType, declared);
    CallTargets targets = known.get(call);
    if (targets == null) {
      targets = search(receiverType, declared);
      known.put(call, targets);
    }
    return targets;
  }

  /** Whether the targets of a call on this type can only be found by indexing the whole JDK. */
  public boolean needsJdkIndex(ClassInfo type) {
    return type.origin() == ClassOrigin.JDK
        && !type.isFinal()
        && !isAbstractLibraryType(type)
        && !type.name().equals(Hierarchy.OBJECT);
  }

  /** Whether the inputs may implement the type by a dynamic proxy. */
  public boolean mayBeProxied(ClassInfo type) {
    return type.isInterface() && proxied.contains(type.name());
  }

  private static CallTargets only(MethodInfo method) {
    return method.isAbstract()
        ? new CallTargets.Unknown("has no body")
        : new CallTargets.Known(List.of(method));
  }

  private CallTargets search(ClassInfo receiverType, MethodInfo declared) {
    CallTargets unseen = withoutLooking(receiverType, declared);
    if (unseen != null) {
      return unseen;
    }
    Set<MethodInfo> found = new LinkedHashSet<>();
    for (ClassInfo type : subtypes.of(receiverType)) {
      MethodInfo selected = hierarchy.select(type, declared);
      if (selected == null) {
        return new CallTargets.Unknown(type + " may inherit from a missing class");
      }
      if (mayBeProxied(type)) {
        return new CallTargets.Unknown("a dynamic proxy may implement");
      }
      if (!selected.isAbstract()) {
        found.add(selected);
      } else if (externalAccess.mayHaveUnseenOverriders(type, selected)) {
        return OPEN;
      }
    }
    // With no implementation in sight, one is likely made at run time, as proxies are.
    return found.isEmpty()
        ? new CallTargets.Unknown("has no known implementation")
        : new CallTargets.Known(List.copyOf(found));
  }

  /** The cases that are hopeless, told without loading any subtype. */
  private @Nullable CallTargets withoutLooking(ClassInfo type, MethodInfo declared) {
    if (declared.isAbstract() && externalAccess.mayHaveUnseenOverriders(type, declared)) {
      return OPEN;
    }
    if (type.isFinal() || type.origin() == ClassOrigin.PROJECT) {
      return null;
    }
    if (isAbstractLibraryType(type)) {
      return new CallTargets.Unknown("belongs to a library's abstract type and has no contract");
    }
    boolean tooMany =
        type.name().equals(Hierarchy.OBJECT) || subtypes.exceed(type, MAX_LIBRARY_SUBTYPES);
    return tooMany ? new CallTargets.Unknown("too many library classes may override") : null;
  }

  private boolean isAbstractLibraryType(ClassInfo type) {
    return type.isInterface()
        ? !type.isInput()
        : type.origin() == ClassOrigin.JDK && type.isAbstract() && externalAccess.isVisible(type);
  }
}
