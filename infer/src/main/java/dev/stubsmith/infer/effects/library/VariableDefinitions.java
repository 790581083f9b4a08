package dev.stubsmith.infer.effects.library;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.FrameworkAnnotations;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;

/**
 * The assignments to each field, parameter and result of the project: the edges of {@link
 * TypeFlow}.
 */
final class VariableDefinitions {
  private final AnalysisContext context;
  private final Hierarchy hierarchy;
  private final LibraryTypes types;

  private static final int MAX_DEFINITIONS = 40;

  /**
   * A field, a method's result (argument -1) or one of its arguments.
   *
   * @param holder for an inherited field of {@code this}, the class that reads it
   */
  record FlowVariable(Object member, int argument, @Nullable ClassInfo holder) {
    FlowVariable(Object member, int argument) {
      this(member, argument, null);
    }
  }

  record Assigned(MethodFlow flow, ValueOrigins value) {}

  private final Map<ClassInfo, InstructionSite> lambdaSites = new HashMap<>();

  VariableDefinitions(
      AnalysisContext context, LibraryTypes types, List<MethodInfo> projectMethods) {
    this.context = context;
    this.hierarchy = context.hierarchy();
    this.types = types;
    for (MethodInfo method : projectMethods) {
      InsnList code = method.body().instructions;
      for (int index = 0; index < code.size(); index++) {
        if (code.get(index) instanceof LambdaInsn maker) {
          lambdaSites.put(maker.lambda(), new InstructionSite(method, index));
        }
      }
    }
  }

  /** All that is assigned to a variable; null if something else may be. */
  @Nullable List<Assigned> of(FlowVariable variable) {
    if (variable.member() instanceof FieldInfo field) {
      InstructionSite maker = lambdaSites.get(field.owner());
      if (maker != null) {
        return operandsAt(List.of(maker), field.owner().fields().indexOf(field));
      }
      return isSetUnseen(field)
          ? null
          : operandsAt(
              context.uses().writesOf(field).stream()
                  .filter(write -> mayBeOn(write, variable.holder()))
                  .toList(),
              field.isStatic() ? 0 : 1);
    }
    MethodInfo method = (MethodInfo) variable.member();
    if (variable.argument() >= 0) {
      // A public method's bound holds for any caller, so that it does not change with each new one.
      // Streams and functions are the exceptions. By its type alone, each stream would wrap all
      // others, and a function is unknown.

      boolean anyCaller =
          method.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
              && !types.isStream(declaredType(variable))
              && !types.isFunctional(declaredType(variable));
      boolean open =
          anyCaller
              || FrameworkAnnotations.areOn(method)
              || method.has(Opcodes.ACC_BRIDGE)
              || method.owner().isLambda()
              || context.externalAccess().mayHaveUnseenCallers(method);
      return open
          ? null
          : operandsAt(
              Stream.concat(Stream.of(method), context.overrides().overridden(method).stream())
                  .flatMap(named -> context.uses().callsNaming(named).stream())
                  .toList(),
              variable.argument());
    }
    MethodFlow flow = TypeFlow.isProject(method) ? context.flows().of(method) : null;
    return flow == null
        ? null
        : IntStream.range(0, flow.size())
            .filter(
                index -> flow.insn(index).getOpcode() == Opcodes.ARETURN && flow.isReachable(index))
            .mapToObj(index -> new Assigned(flow, flow.operand(index, 0)))
            .toList();
  }

  /** A class's write to a field of {@code this} cannot reach an instance of an unrelated class. */
  private boolean mayBeOn(InstructionSite write, @Nullable ClassInfo holder) {
    ClassInfo writer = write.method().owner();
    MethodFlow flow = holder == null ? null : context.flows().of(write.method());
    return holder == null
        || flow == null
        || !isOnThis(flow, write.index())
        || hierarchy.isSubtype(writer, holder.name())
        || hierarchy.isSubtype(holder, writer.name());
  }

  static boolean isOnThis(MethodFlow flow, int access) {
    int opcode = flow.insn(access).getOpcode();
    return (opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD) && flow.isThis(access, 0);
  }

  /** Frameworks inject into annotated fields, and field updaters write volatile ones. */
  private boolean isSetUnseen(FieldInfo field) {
    return field.owner().origin() != ClassOrigin.PROJECT
        || (!field.isFinal()
            && (field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_VOLATILE)
                || FrameworkAnnotations.areOn(field)
                || context.externalAccess().mayHaveUnseenUses(field)));
  }

  private @Nullable List<Assigned> operandsAt(List<InstructionSite> sites, int position) {
    if (sites.isEmpty() || sites.size() > MAX_DEFINITIONS) {
      return null;
    }
    List<Assigned> operands = new ArrayList<>();
    for (InstructionSite site : sites) {
      MethodFlow flow = context.flows().of(site.method());
      if (flow == null) {
        return null;
      } else if (position < flow.operandCount(site.index())) {
        operands.add(new Assigned(flow, flow.operand(site.index(), position)));
      }
    }
    return operands;
  }

  static Type declaredType(FlowVariable variable) {
    if (variable.member() instanceof FieldInfo field) {
      return field.type();
    }
    MethodInfo method = (MethodInfo) variable.member();
    return variable.argument() < 0
        ? method.returnType()
        : method.argumentTypes().get(variable.argument());
  }
}
