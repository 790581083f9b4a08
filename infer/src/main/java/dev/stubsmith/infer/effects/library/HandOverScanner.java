package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.library.HeldValue.Holding;
import dev.stubsmith.infer.effects.library.ValueSource.AnyOfType;
import dev.stubsmith.infer.effects.library.ValueSource.LibraryObject;
import dev.stubsmith.infer.effects.library.ValueSource.ProjectObject;
import dev.stubsmith.infer.effects.library.ValueSource.StaticState;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A scan of one project method for hand-overs: the instructions by which a library object, an array
 * or a library's static state comes to hold a value.
 */
final class HandOverScanner {
  private static final int MAX_VIEWS = 3;
  private static final Pattern SETTER =
      Pattern.compile("(set|register|add|insert|install|put|init|connect|attach|push).*");

  /** A holder and what it is given. */
  record HandOver(ValueSource holder, HeldValue held) {}

  private final LibraryModel model;
  private final LibraryTypes types;
  private final Hierarchy hierarchy;
  private final MethodFlow flow;
  private int lastArray = -1;
  private boolean lastArrayIsFollowed;

  final List<HandOver> handOvers = new ArrayList<>();

  /**
   * The instructions whose result leaves the method's locals, and so can be met under its type
   * alone.
   */
  final BitSet escaping = new BitSet();

  /** The libraries' mutable fields that the method uses, and so may have refinements of. */
  final Set<FieldInfo> libraryFields = new LinkedHashSet<>();

  HandOverScanner(LibraryModel model, MethodFlow flow) {
    this.model = model;
    this.types = model.types();
    this.hierarchy = model.context().hierarchy();
    this.flow = flow;
    for (int index = 0; index < flow.size(); index++) {
      if (flow.isReachable(index)) {
        scan(index, flow.insn(index));
      }
    }
  }

  MethodInfo method() {
    return flow.method();
  }

  private void scan(int index, AbstractInsnNode insn) {
    int opcode = insn.getOpcode();
    if (insn instanceof MethodInsnNode call) {
      // A clone is known only by its type, and holds what the original does.
      MethodInfo callee = hierarchy.resolve(call);
      escape(
          index,
          (opcode == Opcodes.INVOKESTATIC && !actsOnFirst(call)) || call.name.equals("clone")
              ? 0
              : 1);
      if (callee != null && callee.owner().origin() != ClassOrigin.PROJECT) {
        call(index, callee);
      }
    } else if (insn instanceof FieldInsnNode access) {
      escape(index, opcode == Opcodes.PUTSTATIC ? 0 : 1);
      FieldInfo field = hierarchy.resolve(access);
      if (field != null && field.owner().origin() != ClassOrigin.PROJECT) {
        access(index, field);
      }
    } else if (opcode == Opcodes.AASTORE) {
      escape(index, 2);
      Type component = StaticTypes.component(StaticTypes.of(flow, flow.operand(index, 0)));
      ValueOrigins array = flow.operand(index, 0);
      // Any other array is taken to hold whatever its type allows.
      if (!isInert(index, 2, component)
          && (array.count() > 1
              || ValueOrigins.isArgument(array.get(0))
              || isFollowed(array.get(0)))) {
        store(flow, index, 0, StaticTypes.of(flow, array), element(index, 2, component), 0);
      }
    } else if (opcode == Opcodes.ARETURN
        || opcode == Opcodes.ATHROW
        || opcode == Opcodes.INVOKEDYNAMIC) {
      escape(index, 0);
    }
  }

  /** These treat their first argument as a receiver: they hand it to nothing else. */
  private static boolean actsOnFirst(MethodInsnNode call) {
    return call.owner.equals("java/util/Collections")
        && call.name.matches("addAll|sort|reverse|shuffle|swap|rotate|fill");
  }

  private boolean isFollowed(int origin) {
    if (origin != lastArray) {
      lastArray = origin;
      lastArrayIsFollowed = TypeFlow.isVarargsArray(flow, origin);
    }
    return lastArrayIsFollowed;
  }

  private void escape(int index, int firstOperand) {
    for (int position = firstOperand; position < flow.operandCount(index); position++) {
      ValueOrigins origins = flow.operand(index, position);
      for (int i = 0; i < origins.count(); i++) {
        if (!ValueOrigins.isArgument(origins.get(i))) {
          escaping.set(origins.get(i));
        }
      }
    }
  }

  private void access(int index, FieldInfo field) {
    if (!field.isFinal() && !field.isStatic()) {
      libraryFields.add(field);
    }
    int opcode = flow.insn(index).getOpcode();
    Type owner = Type.getObjectType(field.owner().name());
    if (opcode == Opcodes.PUTFIELD && !types.isInert(field.type())) {
      store(flow, index, 0, owner, held(index, 1, field.type(), Holding.WRAPPED, null), 0);
    } else if (opcode == Opcodes.GETFIELD && field.type().getSort() == Type.ARRAY) {
      store(flow, index, 0, owner, exposedArray(field.type()), 0);
    }
  }

  private void call(int index, MethodInfo callee) {
    List<Type> parameters = callee.argumentTypes();
    if (parameters.size() != flow.operandCount(index)) {
      return;
    }
    EffectContract contract = model.trusted().of(callee);
    boolean fresh = contract != null && contract.has("Fresh");
    Type result = callee.isConstructor() ? Type.VOID_TYPE : StaticTypes.of(flow, index);
    ValueSource made =
        types.holdsNothing(result) || result.getSort() == Type.ARRAY || TypeFlow.isGeneric(callee)
            ? null
            : holderOf(new LibraryObject(new InstructionSite(flow.method(), index), result));
    for (int given = callee.isConstructor() ? 1 : 0; given < parameters.size(); given++) {
      if (isInert(index, given, parameters.get(given))) {
        continue;
      }
      HeldValue held = argument(index, callee, given, fresh);
      if (made != null) {
        handOvers.add(new HandOver(made, held.inspected(laterInspections(index, callee))));
      }
      if (callee.name().equals("setValue")
          && given == 1
          && types.is(parameters.get(0), "java/util/Map$Entry")) {
        handOvers.add(new HandOver(new AnyOfType(Type.getType(Map.class)), held));
      }
      retain(index, callee, given, held);
    }
    if (made != null
        && callee.name().startsWith("flatMap")
        && callee.owner().packageName().equals("java/util/stream")) {
      handOvers.add(new HandOver(made, innerStreams(index, callee)));
    }
    if (made != null && callee.owner().name().equals("java/util/EnumSet")) {
      handOvers.add(
          new HandOver(
              made,
              new HeldValue(
                  () -> List.of(new AnyOfType(Type.getType(Enum.class))),
                  CallbackGraph.OBJECT,
                  Holding.ELEMENT,
                  null)));
    }
    for (Type element : ElementTypes.ofParameters(callee, types)) {
      HeldValue held =
          new HeldValue(() -> List.of(new AnyOfType(element)), element, Holding.OWNED, null);
      if (made != null) {
        handOvers.add(new HandOver(made, held));
      } else if (callee.isConstructor()) {
        store(flow, index, 0, parameters.get(0), held, 0);
      }
    }
    if (result.getSort() == Type.ARRAY
        && callee.isVirtual()
        && !fresh
        && callee.name().matches("array|get\\w*(Data|Buffer|Array)")) {
      store(flow, index, 0, parameters.get(0), exposedArray(result), 0);
    }
  }

  /** What the function of a {@code flatMap} returns: streams, which are run and then closed. */
  private HeldValue innerStreams(int index, MethodInfo callee) {
    int position = callee.isStatic() ? 0 : 1;
    Type function = callee.argumentTypes().get(position);
    Type stream = Type.getType(BaseStream.class);
    Supplier<List<ValueSource>> functions =
        held(index, position, function, Holding.WRAPPED, null).sources();
    MethodInfo declared = types.methodOf(function);
    LibraryModel library = model;
    return new HeldValue(
        () ->
            functions.get().stream()
                .flatMap(source -> library.resultsOf(source, declared, stream).stream())
                .toList(),
        stream,
        Holding.OWNED,
        null);
  }

  /**
   * A range of a sorted collection compares with its bounds, and a stream's iterator runs its
   * stages.
   */
  private int laterInspections(int index, MethodInfo callee) {
    if (callee.name().matches("(sub|head|tail)(Set|Map)|comparator")) {
      return Uses.COMPARE;
    }
    return callee.name().matches("iterator|spliterator")
            && model.trusted().isPipeline(callee.owner())
        ? model.stages(flow, index, 0)
        : 0;
  }

  /** Records the other arguments and the static state that may keep an argument. */
  private void retain(int index, MethodInfo callee, int given, HeldValue held) {
    List<Type> parameters = callee.argumentTypes();
    for (int holder = 0; holder < parameters.size(); holder++) {
      // A container that is only an argument, such as a set of options, gains nothing but elements.
      boolean isForeign =
          callee.owner().origin().isJdk()
              && (holder > 0 || callee.isStatic())
              && types.isContainer(parameters.get(holder))
              && !held.role().equals(CallbackGraph.OBJECT)
              && !isContainerOrArray(held.role())
              && !ElementTypes.ofParameters(callee, types).contains(held.role());
      if (holder != given && !isForeign && mayRetain(callee, holder)) {
        boolean fromContainer =
            !callee.isConstructor()
                && isContainerOrArray(parameters.get(holder))
                && isContainerOrArray(held.role());
        boolean runsOnly =
            types.isFunctional(held.role())
                && types.isContainer(parameters.get(holder))
                && !callee.isConstructor()
                && !callee.name().equals("onClose");
        HeldValue kept =
            new HeldValue(
                held.sources(),
                held.role(),
                fromContainer || runsOnly ? Holding.COPIED : held.holding(),
                null);
        store(flow, index, holder, parameters.get(holder), kept, 0);
      }
    }
    if (!callee.owner().origin().isJdk()) {
      ValueSource state = types.classPathState(held.role());
      if (state != null && !isVarargsArray(index, given)) {
        handOvers.add(new HandOver(state, held));
      }
    } else if (callee.isStatic()
        && model.trusted().of(callee) == null
        && SETTER.matcher(callee.name()).matches()
        && !callee
            .owner()
            .name()
            .matches("java/(util/(Arrays|Collections)|nio/file/Files|lang/reflect/.*)")) {
      handOvers.add(
          new HandOver(
              types.isStream(held.role())
                  ? StaticState.STANDARD_STREAMS
                  : callee.owner().name().matches("javax?/net/(?!URL$).*")
                      ? StaticState.NETWORK
                      : StaticState.PROVIDERS,
              held));
    }
  }

  private boolean mayRetain(MethodInfo callee, int holder) {
    Type type = callee.argumentTypes().get(holder);
    if (holder == 0 && callee.isConstructor()) {
      return !types.holdsNothing(type);
    }
    if (holder == 0 && callee.name().equals("onClose")) {
      return true;
    }
    if (type.getSort() == Type.ARRAY) {
      return !types.isInert(StaticTypes.component(type)) && model.mayChange(callee, holder);
    }
    // A stream consumes what it is given; only a setter makes it keep something.
    boolean sink = types.isStream(type) && !SETTER.matcher(callee.name()).matches();
    boolean linked =
        (holder == 0 && callee.isVirtual())
            || types.isContainer(type)
            || SETTER.matcher(callee.name()).matches()
            || callee.isConstructor();
    return linked && !sink && !types.isImmutable(type) && model.mayChange(callee, holder);
  }

  private boolean isContainerOrArray(Type type) {
    return type.getSort() == Type.ARRAY || types.isContainer(type);
  }

  private HeldValue argument(int index, MethodInfo callee, int given, boolean fresh) {
    Type role = callee.argumentTypes().get(given);
    Type owner = Type.getObjectType(callee.owner().name());
    Type holder = callee.isConstructor() ? owner : callee.returnType();
    if (types.isStream(role)
        && (types.isContainer(holder)
            || holder.getInternalName().equals("java/io/SequenceInputStream"))) {
      return held(index, given, role, Holding.OWNED, null);
    }
    if (callee.isConstructor()
        && types.isContainer(owner)
        && callee.owner().origin().isJdk()
        && role.getInternalName().equals("java/util/Comparator")) {
      return held(index, given, role, Holding.ORDER, null);
    }
    if (given == 0 && callee.isVirtual()) {
      ObjectUse.ReceiverCall entry =
          new ObjectUse.ReceiverCall(
              callee,
              Dispatch.isVirtual((MethodInsnNode) flow.insn(index)),
              ObjectUse.CallPart.RESULT);
      boolean readOnly = fresh || model.trusted().isPipeline(callee.owner());
      return held(
          index,
          0,
          role,
          readOnly && !callee.name().equals("onClose") ? Holding.READ_ONLY : Holding.WRAPPED,
          entry);
    }
    if (role.getInternalName().equals(Hierarchy.OBJECT)) {
      boolean mapped = types.is(owner, "java/util/Map") && callee.isVirtual() && given > 1;
      return held(index, given, role, mapped ? Holding.MAPPED : Holding.ELEMENT, null);
    }
    boolean copies =
        callee.isConstructor()
            && fresh
            && isContainerOrArray(role)
            && !role.getInternalName().matches(".*(Sorted|Priority).*")
            && !callee.owner().name().contains("Priority");
    // Only a view writes to an array, and the array of a call's variable arguments has no other
    // user.
    boolean readOnly =
        fresh
            || isVarargsArray(index, given)
            || callee.name().matches("unmodifiable\\w+|of|copyOf");
    Holding holding = copies ? Holding.COPIED : readOnly ? Holding.READ_ONLY : Holding.WRAPPED;

    return held(index, given, role, holding, null);
  }

  private boolean isVarargsArray(int index, int given) {
    ValueOrigins array = flow.operand(index, given);
    return array.count() == 1 && TypeFlow.isVarargsArray(flow, array.get(0));
  }

  private HeldValue element(int index, int position, Type component) {
    return held(
        index,
        position,
        component,
        component.getInternalName().equals(Hierarchy.OBJECT) ? Holding.ELEMENT : Holding.WRAPPED,
        null);
  }

  private HeldValue held(
      int index, int position, Type role, Holding holding, ObjectUse.@Nullable ReceiverCall entry) {
    MethodFlow in = flow;
    TypeFlow typeFlow = model.typeFlow();
    return new HeldValue(
        () -> typeFlow.of(in, in.operand(index, position), role), role, holding, entry);
  }

  private static HeldValue exposedArray(Type type) {
    return new HeldValue(() -> List.of(new AnyOfType(type)), type, Holding.WRAPPED, null);
  }

  private boolean isInert(int index, int position, Type declared) {
    return types.isInert(declared)
        || types.isInert(StaticTypes.of(flow, flow.operand(index, position)));
  }

  /**
   * Stores into each object that an operand may be, and into what that may be a view or a part of.
   */
  private void store(MethodFlow in, int index, int position, Type type, HeldValue held, int depth) {
    for (ValueSource source : model.typeFlow().of(in, in.operand(index, position), type)) {
      if (source instanceof ValueSource.ContainerOf
          || (source instanceof AnyOfType any
              && (any.type().getSort() == Type.ARRAY || any.type().equals(CallbackGraph.OBJECT)))) {
        continue;
      }
      handOvers.add(new HandOver(holderOf(source), held));
      MethodInfo maker =
          source instanceof LibraryObject object
                  && object.site().insn() instanceof MethodInsnNode call
              ? hierarchy.resolve(call)
              : null;
      EffectContract contract = maker == null ? null : model.trusted().of(maker);
      if (maker != null && !(contract != null && contract.has("Fresh"))) {
        LibraryObject object = (LibraryObject) source;
        // The result of a getter or a factory may be shared.
        handOvers.add(new HandOver(holderOf(new AnyOfType(object.type())), held));
        MethodFlow makerFlow =
            Objects.requireNonNull(model.context().flows().of(object.site().method()));
        for (int i = 0;
            depth < MAX_VIEWS
                && i < makerFlow.operandCount(object.site().index())
                && i < maker.argumentTypes().size();
            i++) {
          if (!types.isImmutable(maker.argumentTypes().get(i))) {
            store(
                makerFlow, object.site().index(), i, maker.argumentTypes().get(i), held, depth + 1);
          }
        }
      }
    }
  }

  private static ValueSource holderOf(ValueSource source) {
    Type type = CallbackGraph.typeOf(source);
    if (LibraryTypes.isLogging(type.getInternalName())) {
      return StaticState.LOGGING;
    }
    return source instanceof ProjectObject ? new AnyOfType(type) : source;
  }
}
