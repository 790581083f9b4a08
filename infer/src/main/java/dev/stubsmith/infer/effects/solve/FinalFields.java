package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** What a final or effectively final field holds, where its initialisers leave no doubt. */
final class FinalFields {
  private final AnalysisContext context;
  private final Map<FieldInfo, Optional<InstructionSite>> makers = new ConcurrentHashMap<>();

  FinalFields(AnalysisContext context) {
    this.context = context;
  }

  /** The class of the field's value, if that is always a new object of one class. */
  @Nullable ClassInfo classOf(FieldInfo field) {
    AbstractInsnNode maker = makerOf(field).map(InstructionSite::insn).orElse(null);
    if (maker instanceof LambdaInsn site) {
      return site.lambda();
    }
    return maker instanceof TypeInsnNode made && made.getOpcode() == Opcodes.NEW
        ? context.program().find(made.desc)
        : null;
  }

  /** Whether the field holds an array of length 0, which nothing can write. */
  boolean isEmptyArray(FieldInfo field) {
    InstructionSite maker =
        field.isStatic() && field.type().getSort() == Type.ARRAY
            ? makerOf(field).orElse(null)
            : null;
    if (maker == null
        || (maker.insn().getOpcode() != Opcodes.NEWARRAY
            && maker.insn().getOpcode() != Opcodes.ANEWARRAY)) {
      return false;
    }
    MethodFlow flow = Objects.requireNonNull(context.flows().of(maker.method()));
    AbstractInsnNode length = flow.soleSource(flow.operand(maker.index(), 0));
    return length != null && length.getOpcode() == Opcodes.ICONST_0;
  }

  private Optional<InstructionSite> makerOf(FieldInfo field) {
    return isSetOnlyByInitialisers(field)
        ? makers.computeIfAbsent(field, this::find)
        : Optional.empty();
  }

  private boolean isSetOnlyByInitialisers(FieldInfo field) {
    if (field.isFinal()) {
      return !field.has(Opcodes.ACC_SYNTHETIC);
    }
    return field.isStatic()
        && field.has(Opcodes.ACC_PRIVATE)
        && field.owner().isInput()
        && context.uses().writesOf(field).stream()
            .allMatch(
                site ->
                    site.method().name().equals("<clinit>")
                        && site.method().owner().equals(field.owner()));
  }

  /** The instruction that makes the value; one of several, if each makes an object of one class. */
  private Optional<InstructionSite> find(FieldInfo field) {
    InstructionSite found = null;
    for (MethodInfo initialiser : field.owner().methods(field.isStatic() ? "<clinit>" : "<init>")) {
      MethodFlow flow = context.flows().of(initialiser);
      if (flow == null) {
        return Optional.empty();
      }
      for (int index = 0; index < flow.size(); index++) {
        if (assigns(flow, index, field)) {
          AbstractInsnNode maker = flow.soleSource(flow.operand(index, field.isStatic() ? 0 : 1));
          if (maker == null || (found != null && !makeOneClass(found.insn(), maker))) {
            return Optional.empty();
          }
          found = new InstructionSite(initialiser, flow.indexOf(maker));
        }
      }
    }
    return Optional.ofNullable(found);
  }

  private boolean assigns(MethodFlow flow, int index, FieldInfo field) {
    return flow.insn(index) instanceof FieldInsnNode access
        && (access.getOpcode() == Opcodes.PUTFIELD || access.getOpcode() == Opcodes.PUTSTATIC)
        && access.name.equals(field.name())
        && flow.isReachable(index)
        && field.equals(context.hierarchy().resolve(access));
  }

  private static boolean makeOneClass(AbstractInsnNode one, AbstractInsnNode other) {
    return one.getOpcode() == Opcodes.NEW
        && other.getOpcode() == Opcodes.NEW
        && ((TypeInsnNode) one).desc.equals(((TypeInsnNode) other).desc);
  }
}
