package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.AbstractHeap;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.AbstractObject.AccessPath;
import dev.stubsmith.infer.effects.heap.ArrayAccess;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.effects.heap.PointsToSet;
import dev.stubsmith.infer.effects.library.LibraryModel;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * The abstract interpreter that computes one method's summary, by passes over its instructions
 * until nothing changes.
 */
final class EffectInterpreter {
  private final EffectContext shared;
  private final Hierarchy hierarchy;
  private final MethodFlow flow;
  private final SummaryBuilder builder;
  private final AbstractHeap heap;
  private final CallResolver calls;
  private final List<PointsToSet> arguments;
  private final PointsToSet[] values;
  private final BitSet read = new BitSet();
  private PointsToSet returned = PointsToSet.NONE;

  EffectInterpreter(
      MethodFlow flow, SummaryBuilder builder, Function<SummaryKey, EffectSummary> solved) {
    this.shared = builder.shared();
    this.calls = new CallResolver(builder, solved, true);
    this.hierarchy = shared.context().hierarchy();
    this.flow = flow;
    this.builder = builder;
    this.heap = builder.heap();
    this.arguments = argumentsOf(flow.method());
    this.values = new PointsToSet[flow.size()];
    Arrays.fill(values, PointsToSet.NONE);
  }

  /** A method's arguments as it sees them. */
  static List<PointsToSet> argumentsOf(MethodInfo method) {
    List<PointsToSet> arguments = new ArrayList<>();
    for (Type type : method.argumentTypes()) {
      boolean receiver = arguments.isEmpty() && !method.isStatic();
      arguments.add(
          receiver || PointsToSet.tracks(type)
              ? PointsToSet.of(AccessPath.ofArgument(arguments.size()))
              : PointsToSet.NONE);
    }
    return arguments;
  }

  EffectSummary summarise() {
    builder.repeat(this::pass);
    return builder.summarise(returned);
  }

  private boolean pass() {
    boolean stale = false;
    read.clear();
    calls.startPass();
    for (int index = 0; index < values.length && !builder.hasGivenUp(); index++) {
      PointsToSet value =
          flow.isReachable(index) ? execute(index, flow.insn(index)) : PointsToSet.NONE;
      if (!values[index].containsAll(value)) {
        values[index] = values[index].union(value);
        stale |= read.get(index);
      }
    }
    return stale;
  }

  private PointsToSet operand(int index, int position) {
    ValueOrigins origins = flow.operand(index, position);
    PointsToSet objects = PointsToSet.NONE;
    for (int i = 0; i < origins.count(); i++) {
      int origin = origins.get(i);
      if (ValueOrigins.isArgument(origin)) {
        objects = objects.union(arguments.get(ValueOrigins.argument(origin)));
      } else {
        read.set(origin);
        objects =
            objects.union(
                flow.insn(origin) instanceof LabelNode ? PointsToSet.ANY : values[origin]);
      }
    }
    return objects;
  }

  private List<PointsToSet> operands(int index) {
    List<PointsToSet> operands = new ArrayList<>();
    for (int position = 0; position < flow.operandCount(index); position++) {
      operands.add(operand(index, position));
    }
    return operands;
  }

  /** Does what the instruction does, and returns the objects that it may produce. */
  private PointsToSet execute(int index, AbstractInsnNode insn) {
    if (insn instanceof FieldInsnNode access) {
      return access(index, access);
    }
    if (insn instanceof MethodInsnNode call) {
      PointsToSet result = call(index, call);
      return PointsToSet.tracks(Type.getReturnType(call.desc)) ? result : PointsToSet.NONE;
    }
    if (insn instanceof InvokeDynamicInsnNode site) {
      return dynamic(index, site);
    }
    if (insn.getOpcode() >= Opcodes.IASTORE && insn.getOpcode() <= Opcodes.SASTORE) {
      storeElement(index);
    } else if (insn.getOpcode() == Opcodes.ARETURN
        && PointsToSet.tracks(flow.method().returnType())) {
      returned = returned.union(operand(index, 0));
    }
    return switch (insn.getOpcode()) {
      case Opcodes.NEW -> made(index, Type.getObjectType(((TypeInsnNode) insn).desc));
      case Opcodes.NEWARRAY, Opcodes.ANEWARRAY -> made(index, StaticTypes.of(flow, index));
      case Opcodes.MULTIANEWARRAY -> nestedArrays(index, (MultiANewArrayInsnNode) insn);
      case Opcodes.AALOAD -> heap.load(operand(index, 0), ArrayElements.REFERENCE);
      case Opcodes.LDC ->
          ((LdcInsnNode) insn).cst instanceof String || ((LdcInsnNode) insn).cst instanceof Number
              ? PointsToSet.NONE
              : PointsToSet.ANY;
      default -> PointsToSet.NONE;
    };
  }

  private static PointsToSet made(int index, Type type) {
    return PointsToSet.tracks(type)
        ? PointsToSet.of(new AbstractObject.Allocated(index, type, true))
        : PointsToSet.NONE;
  }

  private PointsToSet nestedArrays(int index, MultiANewArrayInsnNode insn) {
    Type type = Type.getType(insn.desc);
    for (int level = 1; level < insn.dims; level++, type = StaticTypes.component(type)) {
      heap.store(
          made(index, type), ArrayElements.REFERENCE, made(index, StaticTypes.component(type)));
    }
    return made(index, Type.getType(insn.desc));
  }

  private PointsToSet access(int index, FieldInsnNode insn) {
    boolean reads = insn.getOpcode() == Opcodes.GETFIELD || insn.getOpcode() == Opcodes.GETSTATIC;
    if (reads && !PointsToSet.tracks(Type.getType(insn.desc))) {
      return PointsToSet.NONE;
    }
    FieldInfo field = hierarchy.resolve(insn);
    if (field == null) {
      return reads
          ? PointsToSet.ANY
          : builder.giveUp(
              EvidenceChain.at(
                  flow,
                  index,
                  "writes a field of the missing class",
                  insn.owner.replace('/', '.')));
    }
    HeapLocation location = new FieldLocation(field);
    boolean isStatic =
        insn.getOpcode() == Opcodes.GETSTATIC || insn.getOpcode() == Opcodes.PUTSTATIC;
    PointsToSet owners = isStatic ? PointsToSet.ANY : operand(index, 0);
    if (reads) {
      if (shared.finalFields().isEmptyArray(field)) {
        return PointsToSet.NONE;
      }
      return isStatic ? PointsToSet.of(AccessPath.ofStatic(field)) : heap.load(owners, location);
    }
    owners.forEach(
        owner -> heap.write(owner, location, () -> EvidenceChain.at(flow, index, "writes", field)));
    if (!isStatic) {
      heap.store(owners, location, operand(index, 1));
    }
    return PointsToSet.NONE;
  }

  private void storeElement(int index) {
    PointsToSet arrays = operand(index, 0);
    for (ArrayElements kind : ArrayAccess.kinds(flow, index)) {
      arrays.forEach(
          array -> heap.write(array, kind, () -> EvidenceChain.at(flow, index, "writes", kind)));
      heap.store(arrays, kind, operand(index, 2));
    }
  }

  private PointsToSet call(int index, MethodInsnNode call) {
    MethodInfo declared = hierarchy.resolve(call);
    if (declared == null) {
      return builder.giveUp(
          EvidenceChain.at(
              flow,
              index,
              "calls",
              call.owner.replace('/', '.')
                  + "#"
                  + call.name
                  + " (which is missing from the class path)"));
    }
    if (call.name.equals("clone")
        && declared.owner().name().equals(Hierarchy.OBJECT)
        && !Dispatch.isVirtual(call)) {
      return copy(index, call);
    }
    CallSite site = CallSite.in(flow, index, declared);
    List<PointsToSet> operands = operands(index);
    ClassInfo receiverType =
        Dispatch.isVirtual(call) && declared.isOverridable()
            ? receiverType(index, call, declared)
            : null;
    PointsToSet overridden =
        isInJdk()
            ? PointsToSet.NONE
            : calls.libraryCalls().callBack(flow, index, declared, receiverType, operands, site);
    if (receiverType == null) {
      return calls.callExactly(declared, operands, site);
    }
    MethodInfo nearest =
        Objects.requireNonNullElse(hierarchy.method(receiverType, call.name, call.desc), declared);
    MethodInfo callee =
        nearest.isVirtual() && declared.has(Opcodes.ACC_PUBLIC) ? nearest : declared;
    Callback virtual = new Callback(callee, receiverType, operands, Callback.CallbackKind.PLAIN);
    FieldInfo holder =
        flow.soleSource(flow.operand(index, 0)) instanceof FieldInsnNode read
            ? hierarchy.resolve(read)
            : null;
    // What a lambda or an inner class has captured is better known where it was made.
    PointsToSet stored =
        holder == null || holder.has(Opcodes.ACC_SYNTHETIC)
            ? null
            : calls.callStored(holder, virtual, site);
    return overridden.union(stored != null ? stored : calls.callVirtual(virtual, site));
  }

  /** The JDK's code is summarised without callbacks, since it is read for any project. */
  private boolean isInJdk() {
    return flow.method().owner().origin().isJdk();
  }

  /** The instruction names Object for Object's methods, even where the project's type is known. */
  private ClassInfo receiverType(int index, MethodInsnNode call, MethodInfo declared) {
    ClassInfo named =
        Objects.requireNonNullElse(shared.context().program().find(call.owner), declared.owner());
    ClassInfo known =
        named.origin() == ClassOrigin.PROJECT
            ? null
            : shared.names().classOf(StaticTypes.of(flow, flow.operand(index, 0)));
    return known != null
            && known.origin() == ClassOrigin.PROJECT
            && hierarchy.isSubtype(known, named.name())
        ? known
        : named;
  }

  /** Object.clone: a new object that shares all its parts with the original. */
  private PointsToSet copy(int index, MethodInsnNode call) {
    Type type =
        Type.getObjectType(call.owner.startsWith("[") ? call.owner : flow.method().owner().name());
    PointsToSet copy = PointsToSet.of(new AbstractObject.Allocated(index, type, false));
    heap.store(copy, HeapLocation.Special.ALL_PARTS, PointsToSet.ANY);
    if (type.getSort() != Type.ARRAY) {
      heap.store(
          copy,
          new HeapLocation.Backing(new HeapLocation.TypeState(flow.method().owner(), false)),
          operand(index, 0));
    }
    return copy;
  }

  private PointsToSet dynamic(int index, InvokeDynamicInsnNode site) {
    if (site instanceof LambdaInsn maker) {
      PointsToSet lambda = made(index, Type.getObjectType(maker.lambda().name()));
      List<FieldInfo> captured = maker.lambda().fields();
      for (int position = 0; position < captured.size(); position++) {
        heap.store(lambda, new FieldLocation(captured.get(position)), operand(index, position));
      }
      return lambda;
    }
    switch (site.bsm.getOwner()) {
      case "java/lang/invoke/StringConcatFactory" -> {
        Type[] types = Type.getArgumentTypes(site.desc);
        for (int position = 0; position < types.length; position++) {
          if (!isInJdk() && types[position].getSort() == Type.OBJECT) {
            MethodInfo printing = objectMethod("toString");
            calls
                .libraryCalls()
                .use(
                    flow,
                    flow.operand(index, position),
                    LibraryModel.inspection("toString"),
                    printing,
                    CallSite.in(flow, index, printing));
          }
        }
      }
      case "java/lang/runtime/ObjectMethods" -> {
        for (FieldInfo component : flow.method().owner().fields()) {
          if (!component.isStatic() && !isInJdk() && component.type().getSort() == Type.OBJECT) {
            MethodInfo called = objectMethod(site.name);
            calls
                .libraryCalls()
                .run(
                    shared
                        .library()
                        .apply(
                            LibraryModel.inspection(site.name),
                            shared.library().sources(component)),
                    called,
                    CallSite.in(flow, index, called));
          }
        }
      }
      case "java/lang/runtime/SwitchBootstraps" -> {}
      default -> {
        return builder.giveUp(
            EvidenceChain.at(
                flow,
                index,
                "makes a dynamic call through",
                site.bsm.getOwner().replace('/', '.')));
      }
    }
    return PointsToSet.NONE;
  }

  private MethodInfo objectMethod(String name) {
    return Objects.requireNonNull(shared.context().program().find(Hierarchy.OBJECT))
        .methods(name)
        .get(0);
  }
}
