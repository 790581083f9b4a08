package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The class of what a final field holds, where it is only ever given a new object of one class. */
final class FieldClasses {
  private final Context context;
  private final Map<FieldInfo, Optional<ClassInfo>> classes = new ConcurrentHashMap<>();

  FieldClasses(Context context) {
    this.context = context;
  }

  @Nullable ClassInfo of(FieldInfo field) {
    return field.isFinal() && !field.has(Opcodes.ACC_SYNTHETIC)
        ? classes.computeIfAbsent(field, this::find).orElse(null)
        : null;
  }

  private Optional<ClassInfo> find(FieldInfo field) {
    Set<Optional<ClassInfo>> assigned = new HashSet<>();
    for (MethodInfo initialiser : field.owner().methods(field.isStatic() ? "<clinit>" : "<init>")) {
      Flow flow = context.flows().of(initialiser);
      if (flow == null) {
        return Optional.empty();
      }
      for (int index = 0; index < flow.size(); index++) {
        int opcode = flow.insn(index).getOpcode();
        boolean assigns =
            (opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC) && flow.isReachable(index);
        if (assigns
            && field.equals(context.hierarchy().resolve((FieldInsnNode) flow.insn(index)))) {
          assigned.add(classMadeBy(flow.soleSource(flow.operand(index, field.isStatic() ? 0 : 1))));
        }
      }
    }
    return assigned.size() == 1 ? assigned.iterator().next() : Optional.empty();
  }

  private Optional<ClassInfo> classMadeBy(@Nullable AbstractInsnNode source) {
    if (source instanceof LambdaInsn site) {
      return Optional.of(site.lambda());
    }
    return source instanceof TypeInsnNode made && made.getOpcode() == Opcodes.NEW
        ? Optional.ofNullable(context.program().find(made.desc))
        : Optional.empty();
  }
}
