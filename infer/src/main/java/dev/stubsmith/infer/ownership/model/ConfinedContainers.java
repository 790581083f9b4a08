package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * An escape analysis for fields that hold one of the JDK's containers. A container is confined if
 * it starts empty, never leaves its field, and gains elements only as arguments of calls on it. So
 * the checker sees each element go in.
 */
public final class ConfinedContainers {
  /** Classes that keep every element until it is removed. Subclasses may evict or supply some. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "java/util/(ArrayList|LinkedList|ArrayDeque|Vector|Stack|Hashtable|(Linked)?Hash(Set|Map)|(Tree|IdentityHash|Enum)Map)"
              + "|java/util/concurrent/(ConcurrentHashMap|ConcurrentLinked(Queue|Deque)|CopyOnWriteArray(List|Set)|LinkedBlocking(Queue|Deque)|atomic/AtomicReference)"
              + "|java/lang/(Inheritable)?ThreadLocal");

  private static final Pattern DECORATORS =
      Pattern.compile("java/util/Collections\\.(synchronized\\w+|newSetFromMap)");
  private static final Pattern READERS =
      Pattern.compile("java/util/(Collections\\.unmodifiable\\w+|(List|Set|Map)\\.copyOf)");

  private final AnalysisContext context;
  private final ContainerModels containers;
  private final Map<FieldInfo, Optional<List<InstructionSite>>> known = new ConcurrentHashMap<>();

  /** For each container field of the inputs, the methods that read or write it. */
  private final Map<FieldInfo, Set<MethodInfo>> users = new HashMap<>();

  ConfinedContainers(AnalysisContext context, ContainerModels containers) {
    this.context = context;
    this.containers = containers;
    for (MethodInfo method : context.program().inputMethods()) {
      for (AbstractInsnNode insn : method.body().instructions) {
        FieldInfo field =
            insn instanceof FieldInsnNode access
                    && access.desc.startsWith("Ljava/")
                    && !access.desc.equals("Ljava/lang/String;")
                ? context.hierarchy().resolve(access)
                : null;
        if (field != null && field.owner().isInput() && containers.isContainer(field.type())) {
          users.computeIfAbsent(field, key -> new LinkedHashSet<>()).add(method);
        }
      }
    }
  }

  /** All calls on the field's container and on its views; empty unless it is confined. */
  public Optional<List<InstructionSite>> calls(FieldInfo field) {
    return known.computeIfAbsent(field, this::search);
  }

  /**
   * Whether the instruction is a call on a confined container, or on a view of one, whose elements
   * the checker has all met.
   */
  public boolean covers(MethodFlow flow, int index) {
    FieldInfo field =
        flow.operandCount(index) > 0 ? containers.rootField(flow, flow.operand(index, 0)) : null;
    return field != null
        && calls(field)
            .filter(
                all ->
                    all.contains(new InstructionSite(flow.method(), index))
                        && (!TypeVariableUses.mentionsAny(field.node().signature)
                            || all.stream().allMatch(this::addsOnlyArguments)))
            .isPresent();
  }

  /** The checker does not follow the value of a type variable that a call returns. */
  private boolean addsOnlyArguments(InstructionSite call) {
    MethodFlow flow = Objects.requireNonNull(context.flows().of(call.method()));
    return !RefillQuery.adds(((MethodInsnNode) call.insn()).name)
        || InstructionQueries.lastOperand(flow, call.index()).stream()
            .allMatch(ValueOrigins::isArgument);
  }

  /** The methods that mention a confined container's field. */
  Set<MethodInfo> users() {
    return users.entrySet().stream()
        .filter(entry -> calls(entry.getKey()).isPresent())
        .flatMap(entry -> entry.getValue().stream())
        .collect(Collectors.toSet());
  }

  private Optional<List<InstructionSite>> search(FieldInfo field) {
    Set<MethodInfo> methods = users.get(field);
    if (methods == null
        || context.uses().writesOf(field).isEmpty()
        || context.externalAccess().mayHaveUnseenUses(field)) {
      return Optional.empty();
    }
    List<InstructionSite> calls = new ArrayList<>();
    for (MethodInfo method : methods) {
      MethodFlow flow = context.flows().of(method);
      if (flow == null || !staysIn(flow, field, calls)) {
        return Optional.empty();
      }
    }
    return Optional.of(List.copyOf(calls));
  }

  /** Whether the container stays confined in one method. Adds that method's calls on it. */
  private boolean staysIn(MethodFlow flow, FieldInfo field, List<InstructionSite> calls) {
    BitSet aliases = new BitSet();
    BitSet building = new BitSet();
    for (int index = 0; index < flow.size(); index++) {
      if (flow.isReachable(index)
          && flow.insn(index) instanceof FieldInsnNode access
          && field.equals(context.hierarchy().resolve(access))) {
        if (access.getOpcode() == Opcodes.GETFIELD || access.getOpcode() == Opcodes.GETSTATIC) {
          aliases.set(index);
        } else if (isNewAndEmpty(
            flow, InstructionQueries.lastOperand(flow, index), aliases, building)) {
          building.set(index);
        } else {
          return false;
        }
      }
    }
    addViews(flow, aliases);
    for (int index = 0; index < flow.size(); index++) {
      for (int position = 0;
          !building.get(index) && position < flow.operandCount(index);
          position++) {
        ValueOrigins operand = flow.operand(index, position);
        if (operand.stream().noneMatch(origin -> origin >= 0 && aliases.get(origin))) {
          continue;
        }
        if (operand.count() > 1 || !isHarmless(flow, index, position)) {
          return false;
        }
        if (position == 0 && containers.access(flow.insn(index)) != null) {
          calls.add(new InstructionSite(flow.method(), index));
        }
      }
    }
    return true;
  }

  /** Adds the value to the aliases, and the calls that make it to {@code building}. */
  private boolean isNewAndEmpty(
      MethodFlow flow, ValueOrigins value, BitSet aliases, BitSet building) {
    AbstractInsnNode source = flow.soleSource(value);
    if (source == null) {
      return false;
    }
    int origin = value.get(0);
    aliases.set(origin);
    if (source instanceof MethodInsnNode call) {
      building.set(origin);
      String name = call.owner + "." + call.name;
      return name.equals("java/util/concurrent/ConcurrentHashMap.newKeySet")
          || (DECORATORS.matcher(name).matches()
              && isNewAndEmpty(flow, flow.operand(origin, 0), aliases, building));
    }
    int constructor = InstructionQueries.constructorOf(flow, origin);
    if (constructor < 0 || !(flow.insn(constructor) instanceof MethodInsnNode call)) {
      return false;
    }
    building.set(constructor);
    return PLAIN.matcher(call.owner).matches()
        && Stream.of(Type.getArgumentTypes(call.desc))
            .noneMatch(
                type ->
                    containers.isContainer(type)
                        || type.getSort() == Type.ARRAY
                        || type.getInternalName().equals(Hierarchy.OBJECT));
  }

  /** A map's entries count as views, since they can replace its values. */
  private void addViews(MethodFlow flow, BitSet aliases) {
    for (int before = -1; before != aliases.cardinality(); ) {
      before = aliases.cardinality();
      for (int index = 0; index < flow.size(); index++) {
        ElementAccess access =
            flow.operandCount(index) > 0 ? containers.access(flow.insn(index)) : null;
        boolean isView =
            access == ElementAccess.VIEW
                || (access != null
                    && StaticTypes.of(flow, index).getInternalName().equals("java/util/Map$Entry"));
        if (isView
            && flow.operand(index, 0).stream()
                .anyMatch(origin -> origin >= 0 && aliases.get(origin))) {
          aliases.set(index);
        }
      }
    }
  }

  private boolean isHarmless(MethodFlow flow, int index, int position) {
    AbstractInsnNode insn = flow.insn(index);
    if (!(insn instanceof MethodInsnNode call)) {
      return insn instanceof JumpInsnNode
          || insn.getOpcode() == Opcodes.CHECKCAST
          || insn.getOpcode() == Opcodes.MONITORENTER
          || insn.getOpcode() == Opcodes.MONITOREXIT;
    }
    MethodInfo callee = InstructionQueries.callee(context.hierarchy(), call);
    if (callee == null) {
      return false;
    }
    if (position == 0 && !callee.isStatic()) {
      return containers.access(call) == null
          ? call.owner.equals(Hierarchy.OBJECT)
          : !ContainerModels.fillsUnseen(callee) && !call.name.equals("drainTo");
    }
    return isCopy(call) || READERS.matcher(call.owner + "." + call.name).matches();
  }

  /** Whether the call is a constructor that copies another container's elements. */
  public static boolean isCopy(MethodInsnNode call) {
    return call.name.equals("<init>")
        && PLAIN.matcher(call.owner).matches()
        && call.desc.matches("\\(Ljava/util/(Collection|Map);\\)V");
  }
}
