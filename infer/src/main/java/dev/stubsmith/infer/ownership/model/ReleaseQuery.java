package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResultHolders.HolderLink;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.ElementAccess;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A may-modify query: whether an instruction, or what it calls, removes a value from its holder.
 * The answer is {@code HOLDS} if it does not, {@code UNPROVED} if it may, and {@code BROKEN} if it
 * overwrites or empties that very field.
 */
public final class ReleaseQuery {
  /** How many methods are read below one call. */
  private static final int MAX_METHODS = 300;

  /** These write fields and array elements without an instruction that says so. */
  private static final Pattern RAW_WRITERS =
      Pattern.compile(
          "java/lang/invoke/VarHandle|.*/Unsafe|java/lang/reflect/(Field|Array)"
              + "|java/util/concurrent/atomic/AtomicReferenceFieldUpdater");

  private record Query(MethodInfo callee, HolderLink link) {}

  private final AnalysisContext context;
  private final DeclaredOwnership written;
  private final ContainerModels containers;

  private final Map<Query, Status> answers = new ConcurrentHashMap<>();

  ReleaseQuery(AnalysisContext context, DeclaredOwnership written, ContainerModels containers) {
    this.context = context;
    this.written = written;
    this.containers = containers;
  }

  /** Whether no code can change the link once its holder is built. */
  public boolean isPermanent(HolderLink link) {
    FieldInfo field = link.field();
    return link.kind() == HolderLink.Kind.FIELD && field != null && field.isFinal();
  }

  public Status by(MethodFlow flow, int index, HolderLink link) {
    if (isPermanent(link)) {
      return Status.HOLDS;
    }
    Status direct = directly(flow, index, link);
    if (direct != Status.HOLDS) {
      return direct;
    }
    for (MethodInfo callee : entered(flow.insn(index), link)) {
      Status below = answers.computeIfAbsent(new Query(callee, link), this::search);
      if (below != Status.HOLDS) {
        return below;
      }
    }
    return Status.HOLDS;
  }

  private Status search(Query query) {
    List<MethodInfo> methods = new ArrayList<>(List.of(query.callee()));
    Set<MethodInfo> seen = new HashSet<>(methods);
    for (int i = 0; i < methods.size(); i++) {
      MethodFlow flow = context.flows().of(methods.get(i));
      if (methods.size() > MAX_METHODS || (flow == null && methods.get(i).hasBody())) {
        return Status.UNPROVED;
      }
      for (int index = 0; flow != null && index < flow.size(); index++) {
        Status direct =
            flow.isReachable(index) ? directly(flow, index, query.link()) : Status.HOLDS;
        if (direct != Status.HOLDS) {
          // A callee that stores a new value may only be setting the field lazily.
          boolean sets =
              flow.insn(index) instanceof FieldInsnNode
                  && !InstructionQueries.isNull(flow, InstructionQueries.lastOperand(flow, index));
          return sets ? Status.UNPROVED : direct;
        }
        entered(flow.insn(index), query.link()).stream().filter(seen::add).forEach(methods::add);
      }
    }
    return Status.HOLDS;
  }

  private Status directly(MethodFlow flow, int index, HolderLink link) {
    AbstractInsnNode insn = flow.insn(index);
    if (insn instanceof MethodInsnNode call
        && link.kind() != HolderLink.Kind.CONTAINER
        && isRawWrite(call)) {
      return Status.UNPROVED;
    }
    return switch (link.kind()) {
      case FIELD -> overwrites(flow, index, link) ? Status.BROKEN : Status.HOLDS;
      case ARRAY ->
          insn.getOpcode() == Opcodes.AASTORE
              ? onSame(flow, flow.operand(index, 0), link)
              : handsOut(flow, index, link);
      case CONTAINER -> {
        ElementAccess access = containers.access(insn);
        yield access == ElementAccess.REMOVE || access == ElementAccess.REPLACE
            ? onSame(flow, flow.operand(index, 0), link)
            : handsOut(flow, index, link);
      }
    };
  }

  private static boolean isRawWrite(MethodInsnNode call) {
    return (!call.name.startsWith("get") || call.name.startsWith("getAnd"))
        && RAW_WRITERS.matcher(call.owner).matches();
  }

  private boolean overwrites(MethodFlow flow, int index, HolderLink link) {
    AbstractInsnNode insn = flow.insn(index);
    FieldInfo field = link.field();
    return (insn.getOpcode() == Opcodes.PUTFIELD || insn.getOpcode() == Opcodes.PUTSTATIC)
        && field != null
        && ((FieldInsnNode) insn).name.equals(field.name())
        && field.equals(context.hierarchy().resolve((FieldInsnNode) insn))
        && !(flow.method().isConstructor()
            && insn.getOpcode() == Opcodes.PUTFIELD
            && flow.isThis(index, 0));
  }

  /** For a change to an array or container: whether it is the link's. */
  private Status onSame(MethodFlow flow, ValueOrigins changed, HolderLink link) {
    FieldInfo field = containers.rootField(flow, changed);
    if (field != null && link.field() != null) {
      return field.equals(link.field()) ? Status.BROKEN : Status.HOLDS;
    }
    int opcode = InstructionQueries.opcode(flow, containers.root(flow, changed).orElse(-1));
    return opcode == Opcodes.NEW || opcode == Opcodes.ANEWARRAY ? Status.HOLDS : Status.UNPROVED;
  }

  /** Library code that is given the array or container itself may do anything to it. */
  private Status handsOut(MethodFlow flow, int index, HolderLink link) {
    if (!(flow.insn(index) instanceof MethodInsnNode call)) {
      return Status.HOLDS;
    }
    MethodInfo callee = InstructionQueries.callee(context.hierarchy(), call);
    if (callee != null && (isRead(callee, link) || containers.access(callee) != null)) {
      return Status.HOLDS;
    }
    for (int position = 0; position < flow.operandCount(index); position++) {
      ValueOrigins operand = flow.operand(index, position);
      AbstractInsnNode source = flow.soleSource(operand);
      boolean whole =
          source instanceof FieldInsnNode
              || (source != null && containers.access(source) == ElementAccess.VIEW);
      boolean same =
          link.field() != null
              ? whole && link.field().equals(containers.rootField(flow, operand))
              : operand.stream().anyMatch(origin -> isBulk(StaticTypes.of(flow, origin)));
      // A pure method may still return a view, as Arrays.asList does.
      boolean view =
          link.kind() == HolderLink.Kind.ARRAY
              && containers.isContainer(Type.getReturnType(call.desc));
      if (same && (callee == null || view || !written.isTrustedPure(callee))) {
        return Status.UNPROVED;
      }
    }
    return Status.HOLDS;
  }

  private boolean isBulk(Type type) {
    return type.getSort() == Type.ARRAY || containers.isContainer(type);
  }

  /** The bodies that the instruction may run and that may reach the link. */
  private List<MethodInfo> entered(AbstractInsnNode insn, HolderLink link) {
    if (insn instanceof LambdaInsn lambda) {
      return lambda.lambda().methods();
    }
    if (!(insn instanceof MethodInsnNode call)) {
      return List.of();
    }
    MethodInfo callee = context.hierarchy().resolve(call);
    if (callee == null || written.isTrustedPure(callee) || containers.access(callee) != null) {
      return List.of();
    }
    List<MethodInfo> bodies = new ArrayList<>();
    if (isRead(callee, link)) {
      bodies.add(callee);
      if (Dispatch.isVirtual(call)
          && callee.owner().origin() != ClassOrigin.JDK
          && context.dispatch().of(call) instanceof CallTargets.Known known) {
        return known.methods();
      }
    }
    if (Dispatch.isVirtual(call)) {
      bodies.addAll(context.overrides().inputOverriders(callee));
    }
    return bodies;
  }

  /** Other libraries reach a field only through a callback, and those are found by overriding. */
  private static boolean isRead(MethodInfo method, HolderLink link) {
    FieldInfo field = link.field();
    return method.owner().isInput()
        || (field != null && field.owner().packageName().equals(method.owner().packageName()));
  }
}
