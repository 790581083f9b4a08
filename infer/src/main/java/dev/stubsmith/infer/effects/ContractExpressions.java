package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The pre- and postconditions that people have written, through which a checker refines and uses
 * expressions that no instruction of the caller shows. The JDK's are left out: they are about their
 * own arguments.
 */
record ContractExpressions(AnalysisContext context) {
  static final String PRECONDITION = "Requires";
  static final String POSTCONDITION = "Ensures";

  /** Whether the method has or inherits a contract of this kind. */
  boolean has(MethodInfo method, String kind) {
    return !contracts(method, kind).isEmpty();
  }

  /** The fields and getters that the contracts of an instruction's callee name, on any receiver. */
  List<RefinedExpression> namedAt(AbstractInsnNode insn, String kind) {
    MethodInfo callee =
        insn instanceof MethodInsnNode call ? context.hierarchy().resolve(call) : null;
    List<RefinedExpression> named = new ArrayList<>(0);
    if (callee != null) {
      for (Annotation contract : contracts(callee, kind)) {
        contract.identifiers().forEach(name -> addMembers(name, callee, named));
      }
    }
    return named;
  }

  /** A name may belong to any class on the expression's path, so all members of that name count. */
  private void addMembers(String name, MethodInfo carrier, List<RefinedExpression> named) {
    List<ClassInfo> types = new ArrayList<>(context.hierarchy().supertypes(carrier.owner()));
    types.addAll(context.program().inputs());
    for (ClassInfo type : types) {
      FieldInfo field = type.field(name);
      if (field != null) {
        named.add(new RefinedExpression.FieldContent(field, List.of()));
      }
      type.methods(name)
          .forEach(getter -> named.add(new RefinedExpression.MethodResult(getter, List.of())));
    }
  }

  private List<Annotation> contracts(MethodInfo method, String kind) {
    if (method.owner().origin().isJdk()) {
      return List.of();
    }
    return Stream.concat(Stream.of(method), context.hierarchy().overridden(method).stream())
        .filter(carrier -> !carrier.owner().origin().isJdk())
        .flatMap(carrier -> context.annotationsSeenOn(carrier).stream())
        .filter(seen -> seen.type().contains(".qual." + kind))
        .toList();
  }
}
