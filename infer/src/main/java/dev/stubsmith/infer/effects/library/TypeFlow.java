package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.library.ValueSource.AnyOfType;
import dev.stubsmith.infer.effects.library.ValueSource.ContainerOf;
import dev.stubsmith.infer.effects.library.ValueSource.LibraryObject;
import dev.stubsmith.infer.effects.library.ValueSource.ProjectObject;
import dev.stubsmith.infer.effects.library.ValueSource.StaticState;
import dev.stubsmith.infer.effects.library.VariableDefinitions.Assigned;
import dev.stubsmith.infer.effects.library.VariableDefinitions.FlowVariable;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.CallTargets;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;

/**
 * Variable-type analysis (Sundaresan et al., OOPSLA 2000), on demand: the abstract objects that a
 * value may be. It goes backwards through fields, results and the parameters of methods that are
 * not public, and answers with the static type where it cannot, or where that grows costly.
 * Thread-safe.
 */
final class TypeFlow {
  private static final Pattern GLOBAL_GETTER =
      Pattern.compile("getDefault\\w*|getSecurityManager|currentThread");

  private static final int MAX_VARIABLES = 40;

  private static final int MAX_SOURCES = 16;

  /** For a function the static type is no answer, so more is spent on it. */
  private static final int MAX_FUNCTIONS = 64;

  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final LibraryTypes types;
  private final TrustedEffects trusted;
  private final VariableDefinitions definitions;

  private final Map<FlowVariable, Optional<List<ValueSource>>> known = new ConcurrentHashMap<>();

  TypeFlow(
      AnalysisContext context,
      LibraryTypes types,
      TrustedEffects trusted,
      List<MethodInfo> projectMethods) {
    this.context = context;
    this.hierarchy = context.hierarchy();
    this.types = types;
    this.trusted = trusted;
    this.definitions = new VariableDefinitions(context, types, projectMethods);
  }

  /** The sources of an operand that is known to have a type. */
  List<ValueSource> of(MethodFlow flow, ValueOrigins value, Type type) {
    if (types.isInert(type)) {
      return List.of();
    }
    Set<ValueSource> found = new LinkedHashSet<>();
    trace(flow, value, found, (variable, declared) -> found.addAll(of(variable, declared)), 0);
    List<Type> elements =
        types.isContainer(StaticTypes.of(flow, value))
            ? ElementTypes.of(flow, value, hierarchy)
            : null;
    if (elements != null) {
      found.removeIf(ContainerOf.class::isInstance);
      boolean map = types.is(StaticTypes.of(flow, value), "java/util/Map");
      for (int i = 0; i < elements.size(); i++) {
        found.add(new ContainerOf(elements.get(i), true, map && i > 0));
      }
    }
    return narrowed(found, type);
  }

  List<ValueSource> of(FieldInfo field) {
    return types.isInert(field.type()) ? List.of() : of(new FlowVariable(field, 0), field.type());
  }

  List<ValueSource> resultOf(MethodInfo method) {
    return types.isInert(method.returnType())
        ? List.of()
        : of(new FlowVariable(method, -1), method.returnType());
  }

  private List<ValueSource> of(FlowVariable start, Type type) {
    Optional<List<ValueSource>> sources = known.get(start);
    if (sources == null) {
      sources = Optional.ofNullable(search(start));
      known.put(start, sources);
    }
    return sources.isPresent() ? narrowed(sources.get(), type) : List.of(new AnyOfType(type));
  }

  /** Null if it is too costly. */
  private @Nullable List<ValueSource> search(FlowVariable start) {
    Set<ValueSource> found = new LinkedHashSet<>();
    Set<FlowVariable> seen = new HashSet<>(Set.of(start));
    Deque<FlowVariable> pending = new ArrayDeque<>(List.of(start));
    while (!pending.isEmpty()) {
      FlowVariable variable = pending.remove();
      List<Assigned> assigned = definitions.of(variable);
      if (assigned == null) {
        found.addAll(unseen(variable));
        continue;
      }
      for (Assigned definition : assigned) {
        trace(
            definition.flow(),
            definition.value(),
            found,
            (next, declared) -> {
              if (seen.add(next)) {
                pending.add(next);
              }
            },
            0);
      }
      if (seen.size() > MAX_VARIABLES
          || found.size()
              > (types.isFunctional(VariableDefinitions.declaredType(start))
                  ? MAX_FUNCTIONS
                  : MAX_SOURCES)) {
        return null;
      }
    }
    return List.copyOf(found);
  }

  /** Follows a value within its method, to sources and to variables. */
  private void trace(
      MethodFlow flow,
      ValueOrigins value,
      Set<ValueSource> found,
      BiConsumer<FlowVariable, Type> variables,
      int depth) {
    MethodInfo method = flow.method();
    for (int i = 0; i < value.count(); i++) {
      int origin = value.get(i);
      Type type = StaticTypes.of(flow, origin);
      AbstractInsnNode insn = ValueOrigins.isArgument(origin) ? null : flow.insn(origin);
      ClassInfo made =
          insn instanceof LambdaInsn maker
              ? maker.lambda()
              : insn != null && insn.getOpcode() == Opcodes.NEW ? hierarchy.classOf(type) : null;
      if (types.isInert(type) || (insn != null && !yieldsObject(insn))) {
        continue;
      }
      if (made != null
          && (made.origin() == ClassOrigin.PROJECT
              || (!made.origin().isJdk() && !isProject(method)))) {
        found.add(new ProjectObject(made));
      } else if (insn instanceof FieldInsnNode access && access.owner.equals("java/lang/System")) {
        found.add(StaticState.STANDARD_STREAMS);
      } else if (!isProject(method)) {
        found.addAll(inClassPath(type));
      } else if (insn == null) {
        if (origin == ValueOrigins.ofArgument(0) && !method.isStatic()) {
          found.add(new AnyOfType(type));
        } else {
          variables.accept(new FlowVariable(method, ValueOrigins.argument(origin)), type);
        }
      } else if (insn instanceof FieldInsnNode access && hierarchy.resolve(access) != null) {
        FieldInfo field = Objects.requireNonNull(hierarchy.resolve(access));
        boolean inherited =
            VariableDefinitions.isOnThis(flow, origin) && !field.owner().equals(method.owner());
        variables.accept(new FlowVariable(field, 0, inherited ? method.owner() : null), type);
      } else if (insn instanceof MethodInsnNode && depth < 4) {
        traceCall(flow, origin, found, variables, depth);
      } else if (insn instanceof LabelNode) {
        for (TryCatchBlockNode block : method.body().tryCatchBlocks) {
          if (block.handler.equals(insn)) {
            found.add(
                new AnyOfType(
                    Type.getObjectType(
                        Objects.requireNonNullElse(block.type, "java/lang/Throwable"))));
          }
        }
      } else {
        boolean allocates = insn.getOpcode() == Opcodes.NEW || isVarargsArray(flow, origin);
        found.add(
            allocates
                ? new LibraryObject(new InstructionSite(method, origin), type)
                : new AnyOfType(type));
      }
    }
  }

  /** Whether the instruction makes an array that is filled, passed to a call, and not kept. */
  static boolean isVarargsArray(MethodFlow flow, int origin) {
    if (ValueOrigins.isArgument(origin) || flow.insn(origin).getOpcode() != Opcodes.ANEWARRAY) {
      return false;
    }
    int next = origin + 1;
    for (int index = next;
        index < flow.size() && flow.insn(next).getOpcode() == Opcodes.DUP;
        index++) {
      if (flow.insn(index).getOpcode() == Opcodes.AASTORE
          && flow.isReachable(index)
          && flow.operand(index, 0).isOnly(origin)) {
        next = index + 1;
      }
    }
    return flow.insn(next) instanceof MethodInsnNode
        && flow.operandCount(next) > 0
        && flow.operand(next, flow.operandCount(next) - 1).isOnly(origin);
  }

  private static boolean yieldsObject(AbstractInsnNode insn) {
    return insn.getOpcode() != Opcodes.ACONST_NULL && insn.getOpcode() != Opcodes.LDC;
  }

  private void traceCall(
      MethodFlow flow,
      int index,
      Set<ValueSource> found,
      BiConsumer<FlowVariable, Type> variables,
      int depth) {
    MethodInsnNode call = (MethodInsnNode) flow.insn(index);
    MethodInfo callee = hierarchy.resolve(call);
    Type type = StaticTypes.of(flow, index);
    if (callee != null
        && isProject(callee)
        && context.dispatch().of(call) instanceof CallTargets.Known known
        && !context.externalAccess().mayHaveUnseenOverriders(callee)) {
      known.methods().forEach(target -> variables.accept(new FlowVariable(target, -1), type));
      return;
    }
    int returned = callee == null || isProject(callee) ? -1 : returnedArgument(callee);
    if (callee != null && returned >= 0 && context.overrides().inputOverriders(callee).isEmpty()) {
      trace(flow, flow.operand(index, returned), found, variables, depth + 1);
    } else if (callee == null
        || isProject(callee)
        || isGeneric(callee)
        || type.getSort() == Type.ARRAY
        || types.is(type, "java/lang/Throwable")
        || (callee.isStatic() && GLOBAL_GETTER.matcher(callee.name()).matches())) {
      found.add(new AnyOfType(type));
    } else {
      found.add(new LibraryObject(new InstructionSite(flow.method(), index), type));
      for (MethodInfo overrider :
          Dispatch.isVirtual(call)
              ? context.overrides().inputOverriders(callee)
              : List.<MethodInfo>of()) {
        if (overrider.hasBody() && isProject(overrider) && mayReceive(flow, index, overrider)) {
          variables.accept(new FlowVariable(overrider, -1), type);
        }
      }
    }
  }

  private boolean mayReceive(MethodFlow flow, int index, MethodInfo overrider) {
    Type receiver = StaticTypes.of(flow, flow.operand(index, 0));
    return types.overlap(receiver, Type.getObjectType(overrider.owner().name()));
  }

  /** The argument that a contract says is the result; -1 if there is none. */
  private int returnedArgument(MethodInfo callee) {
    EffectContract contract = trusted.of(callee);
    Annotation returns =
        contract == null || contract.has("Fresh") ? null : contract.mark("Returns");
    FieldExpression returned =
        returns == null
            ? null
            : FieldExpression.parse(returns.texts("value").get(0), callee, hierarchy);
    return returned == null ? -1 : returned.argument();
  }

  /** Whether the result is an element, which the library does not make and cannot know. */
  static boolean isGeneric(MethodInfo callee) {
    String signature = callee.node().signature;
    return callee.returnType().getInternalName().equals(Hierarchy.OBJECT)
        || (signature != null
            && signature.contains(")T")
            && !callee.owner().name().equals("java/util/stream/BaseStream"));
  }

  /** What unseen code may have put into a variable. The JDK's constants hold nothing of ours. */
  private List<ValueSource> unseen(FlowVariable variable) {
    Type type = VariableDefinitions.declaredType(variable);
    if (variable.member() instanceof FieldInfo field
        && field.owner().origin().isJdk()
        && field.isStatic()
        && field.isFinal()) {
      return List.of(new ContainerOf(Type.getType(String.class)));
    }
    return List.of(new AnyOfType(type));
  }

  private List<ValueSource> inClassPath(Type type) {
    ValueSource state = types.classPathState(type);
    return state == null ? List.of(new AnyOfType(type)) : List.of(new AnyOfType(type), state);
  }

  private List<ValueSource> narrowed(Collection<ValueSource> sources, Type type) {
    ClassInfo wanted = hierarchy.classOf(type);
    Set<ValueSource> kept = new LinkedHashSet<>();
    for (ValueSource source : sources) {
      if (source instanceof AnyOfType any) {
        boolean wider =
            any.type().getInternalName().equals(Hierarchy.OBJECT)
                || (wanted != null && hierarchy.isSubtype(wanted, any.type().getInternalName()));
        kept.add(wider ? new AnyOfType(type) : any);
      } else if (!(source instanceof ProjectObject own)
          || wanted == null
          || !hierarchy.isComplete(own.type())
          || hierarchy.isSubtype(own.type(), wanted.name())) {
        kept.add(source);
      }
    }
    return List.copyOf(kept);
  }

  static boolean isProject(MethodInfo method) {
    return method.owner().origin() == ClassOrigin.PROJECT;
  }
}
