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

/** Looks downwards: which bodies a call may run, by class hierarchy. */
public final class Dispatch {
  /** Past this many subtypes, reading a library's overriders costs much and proves nothing. */
  private static final int MAX_LIBRARY_SUBTYPES = 48;

  private static final Targets MISSING = new Targets.Unknown("is missing from the class path");

  private static final Targets OPEN =
      new Targets.Unknown("is abstract and open to unseen subclasses");

  private final Program program;
  private final Set<String> proxied;
  private final Hierarchy hierarchy;
  private final Subtypes subtypes;
  private final Exposure exposure;
  private final Map<VirtualCall, Targets> known = new ConcurrentHashMap<>();

  private record VirtualCall(ClassInfo receiverType, MethodInfo declared) {}

  public Dispatch(
      Program program, Hierarchy hierarchy, Subtypes subtypes, Exposure exposure, Workers workers) {
    this.program = program;
    this.proxied = Proxies.candidates(program, workers);
    this.hierarchy = hierarchy;
    this.subtypes = subtypes;
    this.exposure = exposure;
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
  public Targets of(MethodInsnNode call) {
    MethodInfo declared = hierarchy.resolve(call);
    if (declared == null) {
      return MISSING;
    }
    ClassInfo receiverType = isVirtual(call) ? program.find(call.owner) : null;
    return receiverType == null ? only(declared) : on(receiverType, declared);
  }

  /** The bodies that an annotation on this method speaks for: its own and its overriders'. */
  public Targets implementations(MethodInfo method) {
    return on(method.owner(), method);
  }

  /** The targets of calling {@code declared} on any instance of a type. */
  public Targets on(ClassInfo receiverType, MethodInfo declared) {
    if (!declared.isOverridable()) {
      return only(declared);
    }
    VirtualCall call = new VirtualCall(receiverType, declared);
    Targets targets = known.get(call);
    if (targets == null) {
      targets = search(receiverType, declared);
      known.put(call, targets);
    }
    return targets;
  }

  /** Whether the targets of a call on this type can only be found by indexing the whole JDK. */
  public boolean needsJdkIndex(ClassInfo type) {
    return type.origin() == Origin.JDK
        && !type.isFinal()
        && !isAbstractLibraryType(type)
        && !type.name().equals(Hierarchy.OBJECT);
  }

  private static Targets only(MethodInfo method) {
    return method.isAbstract()
        ? new Targets.Unknown("has no body")
        : new Targets.Known(List.of(method));
  }

  private Targets search(ClassInfo receiverType, MethodInfo declared) {
    Targets unseen = withoutLooking(receiverType, declared);
    if (unseen != null) {
      return unseen;
    }
    Set<MethodInfo> found = new LinkedHashSet<>();
    for (ClassInfo type : subtypes.of(receiverType)) {
      MethodInfo selected = hierarchy.select(type, declared);
      if (selected == null) {
        return new Targets.Unknown(type + " may inherit from a missing class");
      }
      if (type.isInterface() && proxied.contains(type.name())) {
        return new Targets.Unknown("a dynamic proxy may implement");
      }
      if (!selected.isAbstract()) {
        found.add(selected);
      } else if (exposure.mayHaveUnseenOverriders(type, selected)) {
        return OPEN;
      }
    }
    // With no implementation in sight, one is likely made at run time, as proxies are.
    return found.isEmpty()
        ? new Targets.Unknown("has no known implementation")
        : new Targets.Known(List.copyOf(found));
  }

  /** The cases that are hopeless, told without loading any subtype. */
  private @Nullable Targets withoutLooking(ClassInfo type, MethodInfo declared) {
    if (declared.isAbstract() && exposure.mayHaveUnseenOverriders(type, declared)) {
      return OPEN;
    }
    if (type.isFinal() || type.origin() == Origin.PROJECT) {
      return null;
    }
    if (isAbstractLibraryType(type)) {
      return new Targets.Unknown("belongs to a library's abstract type and has no contract");
    }
    boolean tooMany =
        type.name().equals(Hierarchy.OBJECT) || subtypes.exceed(type, MAX_LIBRARY_SUBTYPES);
    return tooMany ? new Targets.Unknown("too many library classes may override") : null;
  }

  private boolean isAbstractLibraryType(ClassInfo type) {
    return type.isInterface()
        ? !type.isInput()
        : type.origin() == Origin.JDK && type.isAbstract() && exposure.isVisible(type);
  }
}
