package dev.stubsmith.audit.contracts;

import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Interpreter;

/**
 * A flow-sensitive analysis of which arguments and statics a method writes. What a new object holds
 * is tracked by field name alone, and is taken to be new if nothing older was seen to be stored.
 */
final class RootInterpreter extends Interpreter<RootSet> implements Opcodes {
  private final BasicInterpreter types = new BasicInterpreter();
  private final MethodInfo method;
  private final BodyEffects effects;
  private final BodySummaries summaries;

  private RootInterpreter(MethodInfo method, BodyEffects effects, BodySummaries summaries) {
    super(ASM9);
    this.method = method;
    this.effects = effects;
    this.summaries = summaries;
  }

  static void analyse(MethodInfo method, BodyEffects effects, BodySummaries summaries) {
    Map<String, RootSet> before;
    do {
      before = Map.copyOf(effects.captured);
      try {
        new Analyzer<>(new RootInterpreter(method, effects, summaries))
            .analyze(method.owner().name(), method.body());
      } catch (AnalyzerException e) {
        throw new IllegalStateException("cannot analyse " + method, e);
      }
    } while (!before.equals(effects.captured));
  }

  @Override
  public @Nullable RootSet newValue(@Nullable Type type) {
    return typed(types.newValue(type), RootSet.NONE);
  }

  @Override
  public @Nullable RootSet newParameterValue(boolean isInstanceMethod, int local, Type type) {
    int argument = 0;
    for (int slot = 0; slot < local; argument++) {
      slot += method.argumentTypes().get(argument).getSize();
    }
    boolean isBuilt = method.isConstructor() && argument == 0;
    return typed(type, isBuilt ? RootSet.NEW : RootSet.of(new HeapRoot(argument, "")));
  }

  @Override
  public @Nullable RootSet newOperation(AbstractInsnNode insn) throws AnalyzerException {
    if (insn instanceof FieldInsnNode field) {
      return typed(
          Type.getType(field.desc), RootSet.of(new HeapRoot(HeapRoot.STATIC, nameOf(field))));
    }
    return typed(types.newOperation(insn), insn.getOpcode() == NEW ? RootSet.NEW : RootSet.NONE);
  }

  @Override
  public RootSet copyOperation(AbstractInsnNode insn, RootSet value) {
    return value;
  }

  @Override
  public @Nullable RootSet unaryOperation(AbstractInsnNode insn, RootSet value)
      throws AnalyzerException {
    if (insn instanceof FieldInsnNode field) {
      if (insn.getOpcode() == PUTSTATIC) {
        effects.add(new GlobalEffect(GlobalEffect.Kind.WRITE, nameOf(field)), 0);
      }
      return typed(Type.getType(field.desc), load(value, nameOf(field)));
    }
    return typed(
        types.unaryOperation(insn, BasicValue.INT_VALUE),
        insn.getOpcode() == CHECKCAST ? value : RootSet.NEW);
  }

  @Override
  public @Nullable RootSet binaryOperation(AbstractInsnNode insn, RootSet first, RootSet second)
      throws AnalyzerException {
    if (insn instanceof FieldInsnNode field) {
      write(first, nameOf(field));
      if (first.mayBeNew()) {
        capture(nameOf(field), second);
      }
    }
    return typed(
        types.binaryOperation(insn, BasicValue.INT_VALUE, BasicValue.INT_VALUE),
        load(first, HeapRoot.ELEMENTS));
  }

  @Override
  public RootSet ternaryOperation(
      AbstractInsnNode insn, RootSet array, RootSet index, RootSet value) {
    write(array, HeapRoot.ELEMENTS);
    return RootSet.NONE;
  }

  @Override
  public @Nullable RootSet naryOperation(AbstractInsnNode insn, List<? extends RootSet> arguments) {
    if (insn instanceof MethodInsnNode call) {
      return typed(Type.getReturnType(call.desc), call(call, arguments, endsInThrow(insn)));
    }
    if (insn instanceof InvokeDynamicInsnNode dynamic) {
      // A lambda is taken to run at once, on what it captures.
      if (dynamic.bsm.getOwner().endsWith("/LambdaMetafactory")
          && dynamic.bsmArgs[1] instanceof Handle body
          && body.getTag() != H_NEWINVOKESPECIAL) {
        int opcode = body.getTag() == H_INVOKESTATIC ? INVOKESTATIC : INVOKEVIRTUAL;
        call(
            new MethodInsnNode(
                opcode, body.getOwner(), body.getName(), body.getDesc(), body.isInterface()),
            arguments,
            false);
      }
      return typed(Type.getReturnType(dynamic.desc), RootSet.NEW);
    }
    return RootSet.NEW;
  }

  @Override
  public void returnOperation(AbstractInsnNode insn, RootSet value, RootSet expected) {
    effects.result = effects.result.union(value);
  }

  @Override
  public RootSet merge(RootSet first, RootSet second) {
    return first.equals(second) ? first : first.union(second);
  }

  /** Whether the instruction is in a basic block that throws, and so builds an exception. */
  private static boolean endsInThrow(AbstractInsnNode insn) {
    AbstractInsnNode last = insn;
    while (last.getOpcode() != ATHROW
        && (last.getOpcode() < IFEQ || last.getOpcode() > RETURN)
        && last.getOpcode() < IFNULL) {
      last = last.getNext();
    }
    return last.getOpcode() == ATHROW;
  }

  private RootSet call(
      MethodInsnNode call, List<? extends RootSet> arguments, boolean endsInThrow) {
    RootSet result = RootSet.NONE;
    for (BodyEffects callee : summaries.ofCall(call)) {
      if (!endsInThrow) {
        Map.copyOf(callee.global).forEach((effect, depth) -> effects.add(effect, depth + 1));
      }
      Map.copyOf(callee.captured)
          .forEach((field, held) -> capture(field, substitute(held, arguments)));
      for (HeapRoot written : List.copyOf(callee.writes)) {
        write(substitute(RootSet.of(written), arguments), HeapRoot.CONTENTS);
      }
      result = result.union(substitute(callee.result, arguments));
    }
    return result;
  }

  /** A callee's value, in the caller's terms. */
  private RootSet substitute(RootSet value, List<? extends RootSet> arguments) {
    RootSet all = value.mayBeNew() ? RootSet.NEW : RootSet.NONE;
    for (HeapRoot root : value.roots()) {
      if (root.argument() == HeapRoot.STATIC) {
        all = all.union(RootSet.of(root));
      } else if (root.argument() < arguments.size()) {
        RootSet given = arguments.get(root.argument());
        all = all.union(root.field().isEmpty() ? given : load(given, root.field()));
      }
    }
    return all;
  }

  private RootSet load(RootSet holder, String field) {
    RootSet older =
        new RootSet(
            1,
            holder.roots().stream().map(root -> root.below(field)).collect(Collectors.toSet()),
            holder.mayBeNew());
    return holder.mayBeNew()
        ? older.union(effects.captured.getOrDefault(field, RootSet.NONE))
        : older;
  }

  private void write(RootSet holder, String field) {
    for (HeapRoot root : holder.roots()) {
      if (root.argument() == HeapRoot.STATIC) {
        String name = root.field().contains(".") ? root.field() : "static";
        effects.add(new GlobalEffect(GlobalEffect.Kind.WRITE, name), 0);
      } else {
        effects.writes.add(root.below(field));
      }
    }
  }

  /** New objects hold many of the JDK's constants, so statics are left out. */
  private void capture(String field, RootSet value) {
    value.roots().stream()
        .filter(root -> root.argument() != HeapRoot.STATIC)
        .forEach(root -> effects.captured.merge(field, RootSet.of(root), RootSet::union));
  }

  private String nameOf(FieldInsnNode insn) {
    FieldInfo field = summaries.hierarchy.resolve(insn);
    return (field == null ? insn.owner.replace('/', '.') : field.owner().binaryName())
        + "."
        + insn.name;
  }

  /** Strings count as values, since none can be changed. */
  private @Nullable RootSet typed(Type type, RootSet value) {
    return typed(
        types.newValue(type),
        type.getDescriptor().equals("Ljava/lang/String;") ? RootSet.NONE : value);
  }

  private static @Nullable RootSet typed(@Nullable BasicValue type, RootSet value) {
    if (type == null) {
      return null;
    }
    return type.isReference() ? value : new RootSet(type.getSize(), Set.of(), false);
  }
}
