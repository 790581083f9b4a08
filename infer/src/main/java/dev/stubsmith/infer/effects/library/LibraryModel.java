package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.FieldExpression;
import dev.stubsmith.infer.effects.contract.CallbackTypes;
import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.library.ValueSource.AnyOfType;
import dev.stubsmith.infer.effects.library.ValueSource.LibraryObject;
import dev.stubsmith.infer.effects.library.ValueSource.ProjectObject;
import dev.stubsmith.infer.effects.library.ValueSource.StaticState;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The entry point of this package: what one call from outside the JDK may do with its operands. */
public final class LibraryModel {
  private static final Pattern TASK_RUNNER =
      Pattern.compile("java/util/concurrent/\\w*(Future|Executor|Completion|ForkJoin)\\w*");

  /** Packages whose code neither logs nor prints, apart from the classes that are named. */
  private static final Pattern SILENT =
      Pattern.compile(
          "java/(io|math|nio|text|time)/.*|java/lang/(?!Thread$|ThreadGroup|Runtime$|System\\$|IO$).*|java/util/(?!logging|prefs|jar|Currency).*");

  /** Classes whose code asks no service provider, default time zone or the like. */
  private static final Pattern SELF_SUFFICIENT =
      Pattern.compile(
          "java/lang/(Object|Throwable|\\w*(Exception|Error|ThreadLocal)|\\w*StringBu\\w+|Enum|\\w*Math|Integer|Long|Character|ref/.*)"
              + "|java/math/.*|java/util/(regex/.*|concurrent/(atomic|locks)/.*|BitSet|\\w*Random|Optional\\w*|StringJoiner|StringTokenizer)");

  /** The silent classes that may open a URL, to load a class or a resource. */
  private static final Pattern LOADING =
      Pattern.compile(
          "java/lang/(Class\\w*|Module\\w*|Package|module/.*|invoke/.*|reflect/.*)|java/util/(Service|\\w*Resource)\\w*");

  private static final int MAX_STAGES = 12;

  private final AnalysisContext context;
  private final TrustedEffects trusted;
  private final LibraryTypes types;
  private final TypeFlow typeFlow;
  private final Inspections inspections;
  private final PassiveMethods passive;

  /** What a stream that was built elsewhere may do to its elements. */
  private final int anyStage;

  private final CallbackGraph graph;
  private final Map<MethodInfo, List<Set<ObjectUse>>> beyondOperands = new ConcurrentHashMap<>();

  public LibraryModel(
      AnalysisContext context, TrustedEffects trusted, CallbackTypes callbackTypes) {
    List<MethodInfo> projectMethods =
        context.program().inputMethods().stream()
            .filter(method -> method.owner().origin() == ClassOrigin.PROJECT)
            .toList();
    this.context = context;
    this.trusted = trusted;
    this.types = new LibraryTypes(context, callbackTypes);
    this.typeFlow = new TypeFlow(context, types, trusted, projectMethods);
    this.inspections = new Inspections(types);
    this.passive = new PassiveMethods(context, types);
    this.anyStage =
        context.options().world() == World.OPEN
            ? Uses.INSPECT
            : context.uses().libraryCallees().stream()
                .filter(
                    callee -> trusted.isPipeline(callee.owner()) && isPipeline(callee.returnType()))
                .mapToInt(callee -> Inspections.ofStage(callee.name()))
                .reduce(0, (one, other) -> one | other);
    this.graph = new CallbackGraph(this, new LibraryHeap(this, projectMethods));
  }

  AnalysisContext context() {
    return context;
  }

  TrustedEffects trusted() {
    return trusted;
  }

  TypeFlow typeFlow() {
    return typeFlow;
  }

  PassiveMethods passive() {
    return passive;
  }

  public LibraryTypes types() {
    return types;
  }

  public CallbackGraph graph() {
    return graph;
  }

  /** The abstract objects that an operand of a static type may be. */
  public List<ValueSource> sources(MethodFlow flow, ValueOrigins value, Type type) {
    return typeFlow.of(flow, value, type);
  }

  /** The methods outside the JDK that a call may dispatch to on an abstract object. */
  public List<MethodInfo> overriders(ValueSource receiver, MethodInfo declared) {
    List<ClassInfo> classes =
        receiver instanceof ProjectObject own
            ? List.of(own.type())
            : receiver instanceof AnyOfType any ? types.projectClassesOf(any.type()) : List.of();
    return classes.stream()
        .filter(type -> context.hierarchy().isSubtype(type, declared.owner().name()))
        .flatMap(type -> Stream.ofNullable(context.hierarchy().select(type, declared)))
        .filter(selected -> !selected.owner().origin().isJdk() && !selected.equals(declared))
        .distinct()
        .toList();
  }

  /** The abstract objects of a type that a method may return, when called on an abstract object. */
  List<ValueSource> resultsOf(ValueSource receiver, MethodInfo declared, Type type) {
    if (!(receiver instanceof ProjectObject)) {
      return List.of(new AnyOfType(type));
    }
    return overriders(receiver, declared).stream()
        .flatMap(method -> typeFlow.resultOf(context.hierarchy().unbridged(method)).stream())
        .map(
            found ->
                found.equals(new AnyOfType(CallbackGraph.OBJECT)) ? new AnyOfType(type) : found)
        .toList();
  }

  private boolean advancesOnly(MethodInfo callee) {
    EffectContract contract = trusted.of(callee);
    return contract != null && contract.has("Shallow");
  }

  /** Whether the JDK made every object that a value may be. */
  public boolean isMadeByJdk(ValueSource source) {
    return source instanceof LibraryObject object
        ? context.program().jdk().moduleOf(packageOfMaker(object)) != null
        : source instanceof ValueSource.ContainerOf;
  }

  private static String packageOfMaker(LibraryObject object) {
    String maker =
        object.site().insn() instanceof MethodInsnNode call
            ? call.owner
            : object.type().getInternalName();
    return maker.substring(0, Math.max(0, maker.lastIndexOf('/')));
  }

  /** The use that a direct call of a library's function makes of it. */
  public Set<ObjectUse> callOf(ValueSource function) {
    Set<ObjectUse> uses = new LinkedHashSet<>();
    graph.add(function, Uses.READ | Uses.WRITE, CallbackGraph.OBJECT, null, uses);
    return uses;
  }

  /** Whether a library method may change an argument, going by its contract alone. */
  boolean mayChange(MethodInfo callee, int argument) {
    EffectContract contract = trusted.of(callee);
    if (contract == null) {
      return true;
    }
    Annotation bound = contract.bound();
    if (bound == null || !KnownAnnotation.SIDE_EFFECTS_ONLY.matches(bound)) {
      return bound != null && KnownAnnotation.WRITES_FIELDS.matches(bound);
    }
    return bound.texts("value").stream()
        .map(text -> FieldExpression.parse(text, contract.source(), context.hierarchy()))
        .anyMatch(changed -> changed == null || changed.argument() == argument);
  }

  /**
   * What a call of a library method does with an operand.
   *
   * @param changes whether the callee may change the operand, as far as its code shows
   */
  public OperandUse useOf(
      MethodFlow flow,
      int index,
      MethodInfo callee,
      int position,
      BooleanSupplier changes,
      boolean skipsFunctions) {
    MethodInsnNode call = (MethodInsnNode) flow.insn(index);
    Type owner = call.owner.startsWith("[") ? CallbackGraph.OBJECT : Type.getObjectType(call.owner);
    boolean receiver = position == 0 && !callee.isStatic();
    Type role = receiver ? owner : callee.argumentTypes().get(position);
    if (!(Dispatch.isVirtual(call) && callee.isOverridable()) && passive.contains(callee)) {
      return new OperandUse(0, role, null);
    }
    if (isPipeline(role) && isPipeline(callee.returnType())) {
      return new OperandUse(
          0,
          role,
          receiver ? new ObjectUse.ReceiverCall(callee, true, ObjectUse.CallPart.LIBRARY) : null);
    }
    int mask =
        trusted.isPipeline(callee.owner())
            ? (isPipeline(callee.returnType()) ? 0 : stages(flow, index, 0))
            : inspections.of(callee, owner, position);
    mask |= role.getInternalName().equals("java/lang/Comparable") ? Uses.COMPARE : 0;

    if (!receiver
        && callee.isConstructor()
        && types.is(owner, "java/lang/Throwable")
        && types.is(role, "java/lang/Throwable")) {
      // An exception prints its cause only where it has no message of its own.
      boolean prints =
          !callee.descriptor().contains("Ljava/lang/String;")
              && !callee.owner().packageName().equals("java/lang/reflect");
      return new OperandUse(prints ? Uses.PRINT : 0, role, null);
    }
    // Like an Object, a Comparable can only be inspected.
    if (!role.equals(CallbackGraph.OBJECT)
        && !role.getInternalName().equals("java/lang/Comparable")) {
      boolean changed =
          (receiver && callee.isConstructor())
              || (mayChange(callee, position) && !advancesOnly(callee) && changes.getAsBoolean());
      boolean closes =
          callee.name().equals("close")
              || (changed && trusted.of(callee) == null && !types.isStream(owner));
      // The caller accounts for a write to an array that it passes, but not to the objects in one.
      boolean accounted =
          role.getSort() == Type.ARRAY
              && (callee.has(Opcodes.ACC_VARARGS)
                  || types.isInert(role.getElementType())
                  || role.getElementType().equals(CallbackGraph.OBJECT));
      mask |=
          Uses.READ
              | ((changed || closes) && !accounted ? Uses.WRITE : 0)
              | (closes ? Uses.CLOSE : 0);
    }
    ObjectUse.ReceiverCall entry =
        receiver
            ? new ObjectUse.ReceiverCall(
                callee, Dispatch.isVirtual(call), ObjectUse.CallPart.LIBRARY)
            : null;
    if (skipsFunctions && !receiver && types.isFunctional(role)) {
      entry = new ObjectUse.ReceiverCall(types.methodOf(role), true, ObjectUse.CallPart.LIBRARY);
    }
    return new OperandUse(mask, role, entry);
  }

  /** The use that generated code makes of a value by calling {@code toString} or its kin on it. */
  public static OperandUse inspection(String methodName) {
    int mask =
        methodName.equals("toString")
            ? Uses.PRINT
            : methodName.equals("hashCode") ? Uses.HASH : Uses.COMPARE;
    return new OperandUse(mask, CallbackGraph.OBJECT, null);
  }

  /**
   * Hands each value that an operand stands for to the action: the operand itself, or each of a
   * call's variable arguments. A value that can be and hold nothing of the project's is left out.
   */
  public void forEachValue(
      MethodFlow flow,
      ValueOrigins operand,
      OperandUse use,
      BiConsumer<ValueOrigins, OperandUse> action) {
    if (use.role().getSort() == Type.ARRAY
        && operand.count() == 1
        && TypeFlow.isVarargsArray(flow, operand.get(0))) {
      for (int index = operand.get(0); index < flow.size(); index++) {
        if (flow.insn(index).getOpcode() == Opcodes.AASTORE
            && flow.isReachable(index)
            && flow.operand(index, 0).equals(operand)) {
          forEachValue(flow, flow.operand(index, 2), use.ofElement(), action);
        }
      }
    } else if (!types.isInert(use.role()) && !types.isInert(StaticTypes.of(flow, operand))) {
      action.accept(operand, use);
    }
  }

  /** The use, made of each abstract object that a value may be. */
  public Set<ObjectUse> apply(OperandUse use, List<ValueSource> sources) {
    boolean constructs = use.entry() != null && use.entry().method().isConstructor();
    Set<ObjectUse> uses = new LinkedHashSet<>();
    graph.addAll(
        sources.stream()
            .filter(source -> !(constructs && source instanceof LibraryObject))
            .toList(),
        use.uses(),
        use.role(),
        use.entry(),
        uses);
    return uses;
  }

  /**
   * The uses that a call makes of objects other than its operands.
   *
   * @param acts whether the callee may do more than read, as far as its code shows
   */
  public Set<ObjectUse> usesBeyondOperands(MethodInfo callee, BooleanSupplier acts) {
    return beyondOperands
        .computeIfAbsent(
            callee,
            key -> List.of(findBeyondOperands(callee, false), findBeyondOperands(callee, true)))
        .get(acts.getAsBoolean() ? 1 : 0);
  }

  private Set<ObjectUse> findBeyondOperands(MethodInfo callee, boolean acts) {
    boolean contracted = trusted.of(callee) != null;
    boolean pipeline = trusted.isPipeline(callee.owner());
    Set<ObjectUse> uses = new LinkedHashSet<>();
    int all = Uses.READ | Uses.WRITE;
    for (Type element : ElementTypes.ofParameters(callee, types)) {
      graph.add(
          new AnyOfType(element),
          Uses.READ
              | (contracted && !pipeline ? 0 : Uses.WRITE)
              | (types.is(element, "java/lang/CharSequence") ? Uses.PRINT : 0),
          element,
          null,
          uses);
    }
    String name = callee.owner().name();
    boolean isSelfSufficient = SELF_SUFFICIENT.matcher(name).matches();
    if (!contracted
        && acts
        && !isSelfSufficient
        && !handlesAddressOnly(callee)
        && (!SILENT.matcher(name).matches() || LOADING.matcher(name).matches())) {
      graph.add(StaticState.NETWORK, all, CallbackGraph.OBJECT, null, uses);
    }
    if ((!contracted && acts && !isSelfSufficient)
        || (name + "." + callee.name())
            .matches(
                "java/lang/System\\.get(env|Property)|java/nio/charset/Charset\\.(forName|isSupported)")) {
      graph.add(StaticState.PROVIDERS, all, CallbackGraph.OBJECT, null, uses);
    }
    boolean runsTasks = TASK_RUNNER.matcher(name).matches();
    if (runsTasks) {
      // What a task throws is wrapped in an exception, which prints it.
      graph.add(
          new AnyOfType(Type.getType(Throwable.class)),
          Uses.PRINT,
          CallbackGraph.OBJECT,
          null,
          uses);
    }
    if (runsTasks || (callee.isConstructor() && name.matches("java/lang/Thread|java/util/Timer"))) {
      Type inherited = Type.getType(InheritableThreadLocal.class);
      types
          .projectClassesOf(inherited)
          .forEach(own -> graph.add(new ProjectObject(own), all, inherited, null, uses));
    }
    if (callee.name().equals("setValue") && name.equals("java/util/Map$Entry")) {
      // A concurrent map's entry puts its key again.

      graph.add(
          new AnyOfType(Type.getType(ConcurrentMap.class)),
          Uses.READ | Uses.HASH | Uses.COMPARE | Uses.KEYS_ONLY,
          CallbackGraph.OBJECT,
          null,
          uses);
    }
    boolean prints = callee.name().equals("printStackTrace") && callee.argumentTypes().size() == 1;
    if (prints || (!contracted && !SILENT.matcher(name).matches() && acts)) {
      graph.add(
          prints ? StaticState.STANDARD_STREAMS : StaticState.LOGGING,
          all,
          CallbackGraph.OBJECT,
          null,
          uses);
    }
    return uses;
  }

  private static boolean handlesAddressOnly(MethodInfo callee) {
    return callee.owner().name().matches("java/net/(UR[IL]|URL(En|De)coder|IDN)")
        && !callee.name().matches("open\\w+|getContent");
  }

  /** The abstract objects that a field may hold. */
  public List<ValueSource> sources(FieldInfo field) {
    return typeFlow.of(field);
  }

  /** A stream is lazy, so a call on it may do all that its earlier stages and its collector ask. */
  int stages(MethodFlow flow, int index, int depth) {
    MethodInsnNode call = (MethodInsnNode) flow.insn(index);
    int mask = Inspections.ofStage(call.name) | (call.name.startsWith("flatMap") ? anyStage : 0);
    MethodInfo callee = context.hierarchy().resolve(call);
    List<Type> parameters = callee == null ? List.of() : callee.argumentTypes();
    for (int position = 0;
        position < Math.min(parameters.size(), flow.operandCount(index));
        position++) {
      if (isPipeline(parameters.get(position))) {
        AbstractInsnNode maker = flow.soleSource(flow.operand(index, position));
        MethodInfo stage =
            maker instanceof MethodInsnNode earlier ? context.hierarchy().resolve(earlier) : null;
        boolean visible =
            maker != null
                && stage != null
                && stage.owner().origin().isJdk()
                && !TypeFlow.isGeneric(stage)
                && depth < MAX_STAGES;
        mask |=
            visible
                ? stages(flow, flow.indexOf(Objects.requireNonNull(maker)), depth + 1)
                : anyStage;
      }
    }
    return mask;
  }

  private boolean isPipeline(Type type) {
    ClassInfo named = context.hierarchy().classOf(type);
    return named != null && trusted.isPipeline(named);
  }
}
