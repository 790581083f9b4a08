package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A mod analysis that tells a lease from a loan. A method that takes a lock, or changes state which
 * its result's disposer changes too, hands out a duty with the object: a pool's {@code borrow}, a
 * lock's guard, a counted reference.
 */
public final class LeaseDetector {
  /** How many methods are read below one call. Past that, it may change anything. */
  private static final int MAX_METHODS = 200;

  /** How many calls deep a lock that stays held is looked for. */
  private static final int LOCK_DEPTH = 4;

  private static final Pattern LOCKS =
      Pattern.compile("java/util/concurrent/(locks/.*|Semaphore|Phaser)");
  private static final Pattern ACQUIRES =
      Pattern.compile("(?i)(try)?(read|write)?(lock|acquire)\\w*|(bulk)?register");
  private static final Pattern RELEASES =
      Pattern.compile("unlock\\w*|release\\w*|arriveAndDeregister");
  private static final Pattern STATEFUL =
      Pattern.compile("java/util/(concurrent/.*|BitSet)|java/lang/invoke/VarHandle");
  private static final Pattern QUERIES =
      Pattern.compile("get(?!And)\\w*|(is|has|contains|peek|to)\\w*|size|length|equals|\\w+Value");
  private static final Pattern LOGGERS = Pattern.compile(".*/\\w*Log(ger)?");

  private static final StateChange ANYTHING = new StateChange(null, "anything");
  private static final StateChange UNLOCK = new StateChange(null, "unlock");

  /**
   * A write to a field, or to the object in it.
   *
   * @param field null if the object does not come from a field
   * @param kind empty for the field itself, or else the sort of object; other references may share
   *     it
   */
  private record StateChange(@Nullable FieldInfo field, String kind) {}

  private final AnalysisContext context;
  private final ResourceTypes resources;
  private final ContainerModels containers;
  private final Map<MethodInfo, Set<StateChange>> below = new ConcurrentHashMap<>();
  private final Map<List<Object>, Set<StateChange>> ofDisposers = new ConcurrentHashMap<>();
  private final Map<List<Object>, Boolean> locking = new ConcurrentHashMap<>();

  LeaseDetector(AnalysisContext context, ResourceTypes resources, ContainerModels containers) {
    this.context = context;
    this.resources = resources;
    this.containers = containers;
  }

  /** The instruction by which the method takes what closing its result gives back; or else -1. */
  public int acquisition(MethodFlow flow) {
    int lock = lockLeftHeld(flow, LOCK_DEPTH);
    Set<StateChange> undone = null;
    boolean examines = lock < 0 && !servesDisposer(flow.method());
    for (int index = 0; examines && index < flow.size(); index++) {
      for (StateChange change :
          isTailCallOnThis(flow, index) ? Set.<StateChange>of() : changesAt(flow, index)) {
        undone =
            undone != null
                ? undone
                : ofDisposers.computeIfAbsent(
                    resultOf(flow.method()), key -> changesOfDisposers(flow.method()));
        if (undone.stream().anyMatch(other -> overlap(change, other))) {
          return index;
        }
      }
    }
    return lock;
  }

  /** Such a callee's result is the method's, and so is judged by itself. */
  private boolean isTailCallOnThis(MethodFlow flow, int index) {
    AbstractInsnNode next = InstructionQueries.following(flow.insn(index));
    return next != null
        && next.getOpcode() == Opcodes.ARETURN
        && flow.isThis(index, 0)
        && !entered(flow, index).isEmpty()
        && flow.insn(index) instanceof MethodInsnNode call
        && !resources.of(Type.getReturnType(call.desc)).isEmpty();
  }

  /**
   * A helper that returns its own class, and through which that class's disposer works, takes
   * nothing that the disposer gives back.
   */
  private boolean servesDisposer(MethodInfo method) {
    ClassInfo type = method.owner();
    return method.returnType().getInternalName().equals(type.name())
        && method.has(Opcodes.ACC_PRIVATE)
        && context.uses().callsNaming(method).stream()
            .anyMatch(
                site ->
                    site.method().owner().equals(type)
                        && resources.disposerNames(type).contains(site.method().name()))
        && Stream.of(method.body().instructions.toArray())
            .noneMatch(insn -> insn.getOpcode() == Opcodes.PUTFIELD);
  }

  /** Whether the call is on a logger, whose state is no resource. */
  public static boolean logs(MethodInsnNode call) {
    return LOGGERS.matcher(call.owner).matches();
  }

  /** Whether the call takes a lock or a permit. */
  public boolean takesLock(AbstractInsnNode insn) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call && ACQUIRES.matcher(call.name).matches()
            ? context.hierarchy().resolve(call)
            : null;
    return callee != null
        && LOCKS.matcher(callee.owner().name()).matches()
        && callee.returnType().getSort() != Type.OBJECT;
  }

  private int lockLeftHeld(MethodFlow flow, int depth) {
    for (int index = 0; index < flow.size(); index++) {
      boolean takes =
          takesLock(flow.insn(index))
              || (depth > 0
                  && entered(flow, index).stream()
                      .anyMatch(callee -> leavesLockHeld(callee, depth - 1)));
      if (takes && flow.isReachable(index) && returnsLocked(flow, index)) {
        return index;
      }
    }
    return -1;
  }

  private boolean leavesLockHeld(MethodInfo method, int depth) {
    Boolean known = locking.get(List.of(method, depth));
    if (known == null) {
      MethodFlow flow = context.flows().of(method);
      known = flow != null && lockLeftHeld(flow, depth) >= 0;
      locking.put(List.of(method, depth), known);
    }
    return known;
  }

  private boolean returnsLocked(MethodFlow flow, int start) {
    BitSet seen = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(start + 1));
    while (!pending.isEmpty()) {
      int index = pending.pop();
      if (flow.isReturn(index)) {
        return true;
      }
      // The guard of a try-with-resources is tested for null before it is closed.
      boolean skipsGuard =
          flow.insn(index).getOpcode() == Opcodes.IFNULL && flow.operand(index, 0).isOnly(start);
      if (!seen.get(index) && !changesAt(flow, index).contains(UNLOCK)) {
        seen.set(index);
        IntStream.of(flow.successors(index))
            .limit(skipsGuard ? 1 : Integer.MAX_VALUE)
            .forEach(pending::push);
      }
    }
    return false;
  }

  /** All that decides which classes the result may have. */
  private static List<Object> resultOf(MethodInfo getter) {
    return getter.owner().isInput()
        ? List.of(getter.returnType())
        : List.of(getter.returnType(), getter.owner());
  }

  private Set<StateChange> changesOfDisposers(MethodInfo getter) {
    ClassInfo declared = context.hierarchy().classOf(getter.returnType());
    if (declared == null) {
      return Set.of();
    }
    Stream<ClassInfo> classes =
        declared.origin().isJdk()
            ? Stream.concat(context.program().inputs().stream(), nestOf(getter.owner()))
                .filter(type -> context.hierarchy().isSubtype(type, declared.name()))
            : context.subtypes().of(declared).stream();
    Set<StateChange> changes = new HashSet<>();
    classes.forEach(
        type -> {
          List<String> names = resources.disposerNames(type);
          context.hierarchy().supertypes(type).stream()
              .filter(parent -> parent.origin() != ClassOrigin.JDK)
              .flatMap(parent -> names.stream().flatMap(name -> parent.methods(name).stream()))
              .forEach(disposer -> changes.addAll(below.computeIfAbsent(disposer, this::search)));
        });
    return changes;
  }

  /** A library's method may return an instance of its own class, or of one nested in it. */
  private Stream<ClassInfo> nestOf(ClassInfo type) {
    Stream<ClassInfo> nested =
        type.node().innerClasses.stream()
            .flatMap(inner -> Stream.ofNullable(context.program().find(inner.name)));
    Stream<ClassInfo> lambdas =
        type.methods().stream()
            .flatMap(method -> Stream.of(method.body().instructions.toArray()))
            .flatMap(
                insn ->
                    insn instanceof LambdaInsn site ? Stream.of(site.lambda()) : Stream.empty());
    return type.origin() == ClassOrigin.LIBRARY
        ? Stream.concat(Stream.of(type), Stream.concat(nested, lambdas))
        : Stream.empty();
  }

  private boolean overlap(StateChange one, StateChange other) {
    if (one.equals(UNLOCK) || other.equals(UNLOCK)) {
      return false;
    }
    if (one.equals(ANYTHING) || other.equals(ANYTHING) || one.equals(other)) {
      return true;
    }
    return one.kind().equals(other.kind())
        && !one.kind().isEmpty()
        && !(allocates(one.field()) && allocates(other.field()));
  }

  /** Whether each value of the field is made for it, so that no other such field holds that too. */
  private boolean allocates(@Nullable FieldInfo field) {
    List<InstructionSite> writes = field == null ? List.of() : context.uses().writesOf(field);
    return !writes.isEmpty()
        && writes.stream()
            .allMatch(
                site -> {
                  MethodFlow flow = context.flows().of(site.method());
                  AbstractInsnNode source =
                      flow == null || !flow.isReachable(site.index())
                          ? null
                          : flow.soleSource(InstructionQueries.lastOperand(flow, site.index()));
                  return source != null
                      && List.of(Opcodes.NEW, Opcodes.NEWARRAY, Opcodes.ANEWARRAY)
                          .contains(source.getOpcode());
                });
  }

  private Set<StateChange> changesAt(MethodFlow flow, int index) {
    Set<StateChange> changes = new HashSet<>();
    direct(flow, index).ifPresent(changes::add);
    entered(flow, index)
        .forEach(callee -> changes.addAll(below.computeIfAbsent(callee, this::search)));
    return changes;
  }

  private Set<StateChange> search(MethodInfo start) {
    Set<StateChange> changes = new HashSet<>();
    List<MethodInfo> methods = new ArrayList<>(List.of(start));
    Set<MethodInfo> seen = new HashSet<>(methods);
    for (int i = 0; i < methods.size(); i++) {
      MethodFlow flow = context.flows().of(methods.get(i));
      if (methods.size() > MAX_METHODS || (flow == null && methods.get(i).hasBody())) {
        changes.add(ANYTHING);
        break;
      }
      for (int index = 0; flow != null && index < flow.size(); index++) {
        direct(flow, index).ifPresent(changes::add);
        entered(flow, index).stream().filter(seen::add).forEach(methods::add);
      }
    }
    return changes;
  }

  private Optional<StateChange> direct(MethodFlow flow, int index) {
    AbstractInsnNode insn = flow.insn(index);
    int opcode = insn.getOpcode();
    if (flow.operandCount(index) == 0) {
      return Optional.empty();
    }
    if (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) {
      return Optional.ofNullable(context.hierarchy().resolve((FieldInsnNode) insn))
          .map(field -> new StateChange(field, ""));
    }
    String kind = null;
    if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
      kind = StaticTypes.of(flow, flow.operand(index, 0)).getDescriptor();
      kind = kind.equals("[B") || kind.equals("[C") ? null : kind;
    } else if (insn instanceof MethodInsnNode call
        && opcode != Opcodes.INVOKESTATIC
        && !call.name.equals("<init>")) {
      MethodInfo callee = InstructionQueries.callee(context.hierarchy(), call);
      if (callee != null && LOCKS.matcher(callee.owner().name()).matches()) {
        return RELEASES.matcher(call.name).matches() ? Optional.of(UNLOCK) : Optional.empty();
      }
      kind = callee != null && isRead(flow, callee) ? null : kindChangedBy(call, callee);
    }
    ValueOrigins changed = flow.operand(index, 0);
    int root = InstructionQueries.opcode(flow, containers.root(flow, changed).orElse(-1));
    return kind == null
            || root == Opcodes.NEW
            || root == Opcodes.NEWARRAY
            || root == Opcodes.ANEWARRAY
        ? Optional.empty()
        : Optional.of(new StateChange(containers.rootField(flow, changed), kind));
  }

  /**
   * For a call whose code is not read: the sort of object that it changes, if that can count
   * leases.
   */
  private @Nullable String kindChangedBy(MethodInsnNode call, @Nullable MethodInfo callee) {
    ElementAccess access = callee == null ? null : containers.access(callee);
    if (QUERIES.matcher(call.name).matches()
        || logs(call)
        || access == ElementAccess.VIEW
        || access == ElementAccess.NEXT
        || (access != null && call.name.matches("forEach|stream"))) {
      return null;
    }
    if (access != null) {
      return "container";
    }
    boolean stateful =
        callee == null
            || !callee.owner().origin().isJdk()
            || STATEFUL.matcher(call.owner).matches();
    return stateful ? call.owner : null;
  }

  /** A constructor is left out: the checker follows a new object's obligation by itself. */
  private List<MethodInfo> entered(MethodFlow flow, int index) {
    if (flow.insn(index) instanceof LambdaInsn lambda) {
      return lambda.lambda().methods();
    }
    MethodInfo callee =
        flow.insn(index) instanceof MethodInsnNode call && !logs(call)
            ? context.hierarchy().resolve(call)
            : null;
    if (callee == null || callee.isConstructor() || !isRead(flow, callee)) {
      return List.of();
    }
    return Stream.concat(Stream.of(callee), context.overrides().inputOverriders(callee).stream())
        .toList();
  }

  private static boolean isRead(MethodFlow flow, MethodInfo callee) {
    return callee.owner().origin() == ClassOrigin.PROJECT
        || callee.owner().packageName().equals(flow.method().owner().packageName());
  }
}
