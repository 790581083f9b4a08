package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.effects.heap.ArrayAccess;
import dev.stubsmith.infer.effects.heap.Callback;
import dev.stubsmith.infer.effects.heap.Heap;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Refs;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Origins;
import dev.stubsmith.infer.flow.StaticTypes;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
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

/** Summarises one method's code: goes over its instructions until the values are stable. */
final class BodyWalk {
  private final Knowledge knowledge;
  private final Hierarchy hierarchy;
  private final Flow flow;
  private final Evaluation evaluation;
  private final Heap heap;
  private final Calls calls;
  private final List<Refs> arguments;
  private final Refs[] values;
  private final BitSet read = new BitSet();
  private Refs returned = Refs.NONE;

  BodyWalk(Flow flow, Evaluation evaluation, Function<Question, Summary> solved) {
    this.knowledge = evaluation.knowledge();
    this.calls = new Calls(evaluation, solved, true);
    this.hierarchy = knowledge.context().hierarchy();
    this.flow = flow;
    this.evaluation = evaluation;
    this.heap = evaluation.heap();
    this.arguments = argumentsOf(flow.method());
    this.values = new Refs[flow.size()];
    Arrays.fill(values, Refs.NONE);
  }

  /** A method's arguments as it sees them. */
  static List<Refs> argumentsOf(MethodInfo method) {
    List<Refs> arguments = new ArrayList<>();
    for (Type type : method.argumentTypes()) {
      boolean receiver = arguments.isEmpty() && !method.isStatic();
      arguments.add(
          receiver || Refs.tracks(type)
              ? Refs.of(Ref.Reached.ofArgument(arguments.size()))
              : Refs.NONE);
    }
    return arguments;
  }

  Summary summarise() {
    evaluation.repeat(this::pass);
    return evaluation.summarise(returned);
  }

  private boolean pass() {
    boolean stale = false;
    read.clear();
    calls.startPass();
    for (int index = 0; index < values.length && !evaluation.hasGivenUp(); index++) {
      Refs value = flow.isReachable(index) ? execute(index, flow.insn(index)) : Refs.NONE;
      if (!values[index].containsAll(value)) {
        values[index] = values[index].union(value);
        stale |= read.get(index);
      }
    }
    return stale;
  }

  private Refs operand(int index, int position) {
    Origins origins = flow.operand(index, position);
    Refs objects = Refs.NONE;
    for (int i = 0; i < origins.count(); i++) {
      int origin = origins.get(i);
      if (Origins.isArgument(origin)) {
        objects = objects.union(arguments.get(Origins.argument(origin)));
      } else {
        read.set(origin);
        objects = objects.union(flow.insn(origin) instanceof LabelNode ? Refs.ANY : values[origin]);
      }
    }
    return objects;
  }

  private List<Refs> operands(int index) {
    List<Refs> operands = new ArrayList<>();
    for (int position = 0; position < flow.operandCount(index); position++) {
      operands.add(operand(index, position));
    }
    return operands;
  }

  /** Does what the instruction does, and returns the objects that it may produce. */
  private Refs execute(int index, AbstractInsnNode insn) {
    if (insn instanceof FieldInsnNode access) {
      return access(index, access);
    }
    if (insn instanceof MethodInsnNode call) {
      Refs result = call(index, call);
      return Refs.tracks(Type.getReturnType(call.desc)) ? result : Refs.NONE;
    }
    if (insn instanceof InvokeDynamicInsnNode site) {
      return dynamic(index, site);
    }
    if (insn.getOpcode() >= Opcodes.IASTORE && insn.getOpcode() <= Opcodes.SASTORE) {
      storeElement(index);
    } else if (insn.getOpcode() == Opcodes.ARETURN && Refs.tracks(flow.method().returnType())) {
      returned = returned.union(operand(index, 0));
    }
    return switch (insn.getOpcode()) {
      case Opcodes.NEW -> made(index, Type.getObjectType(((TypeInsnNode) insn).desc));
      case Opcodes.NEWARRAY, Opcodes.ANEWARRAY -> made(index, StaticTypes.of(flow, index));
      case Opcodes.MULTIANEWARRAY -> nestedArrays(index, (MultiANewArrayInsnNode) insn);
      case Opcodes.AALOAD -> heap.load(operand(index, 0), Location.Elements.REFERENCE);
      case Opcodes.LDC ->
          ((LdcInsnNode) insn).cst instanceof String || ((LdcInsnNode) insn).cst instanceof Number
              ? Refs.NONE
              : Refs.ANY;
      default -> Refs.NONE;
    };
  }

  private static Refs made(int index, Type type) {
    return Refs.tracks(type) ? Refs.of(new Ref.Made(index, type, true)) : Refs.NONE;
  }

  private Refs nestedArrays(int index, MultiANewArrayInsnNode insn) {
    Type type = Type.getType(insn.desc);
    for (int level = 1; level < insn.dims; level++, type = StaticTypes.component(type)) {
      heap.store(
          made(index, type), Location.Elements.REFERENCE, made(index, StaticTypes.component(type)));
    }
    return made(index, Type.getType(insn.desc));
  }

  private Refs access(int index, FieldInsnNode insn) {
    boolean reads = insn.getOpcode() == Opcodes.GETFIELD || insn.getOpcode() == Opcodes.GETSTATIC;
    if (reads && !Refs.tracks(Type.getType(insn.desc))) {
      return Refs.NONE;
    }
    FieldInfo field = hierarchy.resolve(insn);
    if (field == null) {
      return reads
          ? Refs.ANY
          : evaluation.giveUp(
              Trail.at(
                  flow,
                  index,
                  "writes a field of the missing class",
                  insn.owner.replace('/', '.')));
    }
    Location location = new Location.Field(field);
    boolean isStatic =
        insn.getOpcode() == Opcodes.GETSTATIC || insn.getOpcode() == Opcodes.PUTSTATIC;
    Refs owners = isStatic ? Refs.ANY : operand(index, 0);
    if (reads) {
      if (knowledge.finalFields().isEmptyArray(field)) {
        return Refs.NONE;
      }
      return isStatic ? Refs.of(Ref.Reached.ofStatic(field)) : heap.load(owners, location);
    }
    owners.forEach(
        owner -> heap.write(owner, location, () -> Trail.at(flow, index, "writes", field)));
    if (!isStatic) {
      heap.store(owners, location, operand(index, 1));
    }
    return Refs.NONE;
  }

  private void storeElement(int index) {
    Refs arrays = operand(index, 0);
    for (Location.Elements kind : ArrayAccess.kinds(flow, index)) {
      arrays.forEach(array -> heap.write(array, kind, () -> Trail.at(flow, index, "writes", kind)));
      heap.store(arrays, kind, operand(index, 2));
    }
  }

  private Refs call(int index, MethodInsnNode call) {
    MethodInfo declared = hierarchy.resolve(call);
    if (declared == null) {
      return evaluation.giveUp(
          Trail.at(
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
    if (!Dispatch.isVirtual(call) || !declared.isOverridable()) {
      return calls.callExactly(declared, operands(index), site);
    }
    ClassInfo receiverType = receiverType(index, call, declared);
    MethodInfo nearest =
        Objects.requireNonNullElse(hierarchy.method(receiverType, call.name, call.desc), declared);
    return calls.callVirtual(
        new Callback(
            nearest.isVirtual() && declared.has(Opcodes.ACC_PUBLIC) ? nearest : declared,
            receiverType,
            operands(index),
            Callback.Kind.PLAIN),
        site);
  }

  /** The instruction names Object for Object's methods, even where the project's type is known. */
  private ClassInfo receiverType(int index, MethodInsnNode call, MethodInfo declared) {
    ClassInfo named =
        Objects.requireNonNullElse(
            knowledge.context().program().find(call.owner), declared.owner());
    ClassInfo known =
        named.origin() == Origin.PROJECT
            ? null
            : knowledge.names().classOf(StaticTypes.of(flow, flow.operand(index, 0)));
    return known != null
            && known.origin() == Origin.PROJECT
            && hierarchy.isSubtype(known, named.name())
        ? known
        : named;
  }

  /** Object.clone: a new object that shares all its parts with the original. */
  private Refs copy(int index, MethodInsnNode call) {
    Type type =
        Type.getObjectType(call.owner.startsWith("[") ? call.owner : flow.method().owner().name());
    Refs copy = Refs.of(new Ref.Made(index, type, false));
    heap.store(copy, Location.Special.ALL_PARTS, Refs.ANY);
    if (type.getSort() != Type.ARRAY) {
      heap.store(
          copy,
          new Location.Backing(new Location.State(flow.method().owner(), false)),
          operand(index, 0));
    }
    return copy;
  }

  private Refs dynamic(int index, InvokeDynamicInsnNode site) {
    if (site instanceof LambdaInsn maker) {
      Refs lambda = made(index, Type.getObjectType(maker.lambda().name()));
      List<FieldInfo> captured = maker.lambda().fields();
      for (int position = 0; position < captured.size(); position++) {
        heap.store(lambda, new Location.Field(captured.get(position)), operand(index, position));
      }
      return lambda;
    }
    switch (site.bsm.getOwner()) {
      case "java/lang/invoke/StringConcatFactory" -> {
        Type[] types = Type.getArgumentTypes(site.desc);
        for (int position = 0; position < types.length; position++) {
          callImplicitly(index, "toString", operand(index, position), types[position]);
        }
      }
      case "java/lang/runtime/ObjectMethods" -> {
        for (FieldInfo component : flow.method().owner().fields()) {
          if (!component.isStatic() && Refs.tracks(component.type())) {
            callImplicitly(
                index,
                site.name,
                heap.load(operand(index, 0), new Location.Field(component)),
                component.type());
          }
        }
      }
      case "java/lang/runtime/SwitchBootstraps" -> {}
      default -> {
        return evaluation.giveUp(
            Trail.at(
                flow,
                index,
                "makes a dynamic call through",
                site.bsm.getOwner().replace('/', '.')));
      }
    }
    return Refs.NONE;
  }

  private void callImplicitly(int index, String name, Refs receivers, Type type) {
    if (!receivers.isEmpty()) {
      for (MethodInfo declared :
          Objects.requireNonNull(knowledge.context().program().find(Hierarchy.OBJECT))
              .methods(name)) {
        heap.trust(Set.of(declared));
        calls.callImplicitly(declared, receivers, type, CallSite.in(flow, index, declared));
      }
    }
  }
}
