package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The types of objects that reach the inputs without the checker seeing a call that makes them: by
 * a method reference, from a callback that generic library code runs, or inside a library's result.
 * If one of these is a resource, its first read from a container is the only place where the
 * checker can ask for it to be closed.
 */
public final class UntrackedResources {
  /** A type in a generic signature that stands as a type argument or as an array's element. */
  private static final Pattern NESTED_TYPE = Pattern.compile("(?<=[<;+\\[])L([^<;]+)");

  private final Hierarchy hierarchy;
  private final ResourceTypes resources;
  private final Set<ClassInfo> untracked = new LinkedHashSet<>();

  /** The classes whose instances a method reference makes for code that may just drop them. */
  private final Map<ClassInfo, EvidenceStep> dropped = new LinkedHashMap<>();

  UntrackedResources(AnalysisContext context, ResourceTypes resources) {
    this.hierarchy = context.hierarchy();
    this.resources = resources;
    for (MethodInfo method : context.program().inputMethods()) {
      if (OwnershipContext.isChecked(method.owner())) {
        scan(context, method);
      }
    }
    for (MethodInfo callee : context.uses().libraryCallees()) {
      String signature = Objects.requireNonNullElse(callee.node().signature, callee.descriptor());
      NESTED_TYPE
          .matcher(signature.substring(signature.indexOf(')') + 1).replaceFirst("\\^.*", ""))
          .results()
          .forEach(nested -> add(Type.getObjectType(nested.group(1))));
    }
  }

  /** Whether a value of this static type may be an untracked resource. */
  public boolean mayInclude(Type type) {
    ClassInfo wanted = hierarchy.classOf(type);
    return untracked.stream()
        .anyMatch(
            made ->
                !resources.of(made).isEmpty()
                    && (wanted == null
                        || hierarchy.isSubtype(made, wanted.name())
                        || hierarchy.isSubtype(wanted, made.name())));
  }

  /** Where a method reference makes an instance that nobody is seen to receive, if one does. */
  public @Nullable EvidenceStep droppedAt(ClassInfo type) {
    return dropped.entrySet().stream()
        .filter(
            entry ->
                hierarchy.isSubtype(entry.getKey(), type.name())
                    || (entry.getKey().isInput()
                        && hierarchy.isSubtype(type, entry.getKey().name())))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private void scan(AnalysisContext context, MethodInfo method) {
    if (!method.isSynthetic()
        && method.returnType().getSort() == Type.OBJECT
        && hierarchy.overridden(method).stream()
            .anyMatch(parent -> !parent.owner().isInput() && TypeVariableUses.isResult(parent))) {
      add(method.returnType());
    }
    for (AbstractInsnNode insn : method.body().instructions) {
      if (insn instanceof LambdaInsn lambda) {
        reference(context, method, lambda);
      }
    }
  }

  /** The checker reads a lambda's body, and warns if that returns a new resource. */
  private void reference(AnalysisContext context, MethodInfo method, LambdaInsn lambda) {
    MethodInsnNode call = InstructionQueries.target(lambda);
    MethodInfo target = call == null ? null : InstructionQueries.callee(hierarchy, call);
    if (target == null || target.isSynthetic()) {
      return;
    }
    Type made =
        target.isConstructor() ? Type.getObjectType(target.owner().name()) : target.returnType();
    Type seenAs = ((Type) lambda.bsmArgs[2]).getReturnType();
    ClassInfo type = hierarchy.classOf(TypeVariableUses.isResult(target) ? seenAs : made);
    if (type == null || isGetter(target)) {
      return;
    }
    if (!((Type) lambda.bsmArgs[0]).getReturnType().equals(seenAs)) {
      // Only generic code gets the result without knowing its type.
      untracked.add(type);
    }
    MethodFlow flow = type.isInput() ? context.flows().of(method) : null;
    if (flow != null
        && (seenAs.getSort() == Type.VOID
            || seenAs.getInternalName().equals(Hierarchy.OBJECT)
            || (untracked.contains(type) && goesToGenericCode(flow, flow.indexOf(lambda))))) {
      dropped.putIfAbsent(
          type,
          flow.step(
              flow.indexOf(lambda),
              "is made by a method reference, whose result the checker does not follow"));
    }
  }

  /** A method that calls and allocates nothing makes no resource. */
  private static boolean isGetter(MethodInfo method) {
    return method.hasBody()
        && !method.isConstructor()
        && method.owner().isInput()
        && Stream.of(method.body().instructions.toArray())
            .noneMatch(
                insn -> insn instanceof MethodInsnNode || insn.getOpcode() == Opcodes.PUTFIELD);
  }

  private boolean goesToGenericCode(MethodFlow flow, int origin) {
    for (int index = 0; index < flow.size(); index++) {
      for (int position = 0; position < flow.operandCount(index); position++) {
        if (flow.insn(index) instanceof MethodInsnNode call
            && flow.operand(index, position).contains(origin)) {
          MethodInfo callee = InstructionQueries.callee(hierarchy, call);
          boolean isRun = position == 0 && call.getOpcode() != Opcodes.INVOKESTATIC;
          if (!isRun
              && (callee == null
                  || !callee.owner().isInput()
                  || TypeVariableUses.mentionsAny(callee.node().signature))) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private void add(Type type) {
    ClassInfo found = hierarchy.classOf(type);
    if (found != null) {
      untracked.add(found);
    }
  }
}
