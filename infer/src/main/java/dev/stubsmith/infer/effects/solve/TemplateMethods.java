package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.solve.SummaryKey.DispatchKey;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A library method's contract speaks for the library's code. Where the project extends the class,
 * that code also runs the project's overriders, as {@code AbstractList.addAll} runs {@code add}.
 */
final class TemplateMethods {
  private static final int MAX_METHODS_READ = 50;

  private final AnalysisContext context;
  private final Map<DispatchKey, List<MethodInfo>> known = new ConcurrentHashMap<>();

  TemplateMethods(AnalysisContext context) {
    this.context = context;
  }

  /** What the method calls on {@code this} that the project overrides, in the type or below it. */
  List<MethodInfo> calledBy(MethodInfo method, ClassInfo projectType) {
    return known.computeIfAbsent(new DispatchKey(method, projectType), this::find);
  }

  /** The library methods, other than Object's, that the type overrides with the project's code. */
  List<MethodInfo> overriddenIn(ClassInfo projectType) {
    List<MethodInfo> overridden = new ArrayList<>();
    for (ClassInfo parent : context.hierarchy().supertypes(projectType)) {
      if (parent.origin() != ClassOrigin.PROJECT && !parent.name().equals(Hierarchy.OBJECT)) {
        parent.methods().stream()
            .filter(
                method ->
                    method.isOverridable()
                        && isOwn(context.hierarchy().select(projectType, method)))
            .forEach(overridden::add);
      }
    }
    return overridden;
  }

  private static boolean isOwn(@Nullable MethodInfo method) {
    return method != null && method.owner().origin() == ClassOrigin.PROJECT;
  }

  private List<MethodInfo> find(DispatchKey start) {
    List<MethodInfo> overridden = new ArrayList<>();
    List<MethodInfo> read = new ArrayList<>(List.of(start.method()));
    for (int i = 0; i < read.size() && i < MAX_METHODS_READ; i++) {
      for (MethodInsnNode call : callsOnThis(read.get(i))) {
        MethodInfo declared = context.hierarchy().resolve(call);
        if (declared == null) {
          continue;
        }
        for (ClassInfo type :
            Dispatch.isVirtual(call)
                ? context.subtypes().of(start.receiverType())
                : List.of(declared.owner())) {
          MethodInfo selected = context.hierarchy().select(type, declared);
          boolean own = isOwn(selected);
          List<MethodInfo> list = own ? overridden : read;
          MethodInfo found = own ? declared : selected;
          if (found != null && !list.contains(found)) {
            list.add(found);
          }
        }
      }
    }
    return overridden;
  }

  private List<MethodInsnNode> callsOnThis(MethodInfo method) {
    List<MethodInsnNode> calls = new ArrayList<>();
    MethodFlow flow = context.flows().of(method);
    for (int index = 0; flow != null && index < flow.size(); index++) {
      if (flow.insn(index) instanceof MethodInsnNode call
          && call.getOpcode() != Opcodes.INVOKESTATIC
          && flow.isReachable(index)
          && flow.operand(index, 0).contains(ValueOrigins.ofArgument(0))) {
        calls.add(call);
      }
    }
    return calls;
  }
}
