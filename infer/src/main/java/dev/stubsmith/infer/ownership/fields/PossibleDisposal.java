package dev.stubsmith.infer.ownership.fields;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ElementLoops;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.semantics.RequiredCall;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A may-analysis of whether an instruction disposes of a value, itself or in what it calls. This is
 * evidence of what the author meant, and proves nothing.
 *
 * @param names the value's obligations
 */
record PossibleDisposal(OwnershipContext model, ProofTable proofs, List<String> names) {
  private static final int MAX_DEPTH = 2;

  /** For a helper whose class is missing, its name is all the evidence there is. */
  private static final Pattern CLOSING_HELPER =
      Pattern.compile("(safe|silent|quiet)?([cC]lose|[cC]lean[uU]p)\\w*");

  boolean at(MethodFlow flow, int index, Predicate<ValueOrigins> isValue) {
    return at(flow, index, isValue, MAX_DEPTH);
  }

  private boolean at(MethodFlow flow, int index, Predicate<ValueOrigins> isValue, int depth) {
    AbstractInsnNode insn = flow.insn(index);
    MethodInsnNode call =
        insn instanceof LambdaInsn lambda
            ? InstructionQueries.target(lambda)
            : insn instanceof MethodInsnNode direct ? direct : null;
    if (call == null) {
      return false;
    }
    MethodInfo callee = model.callee(call);
    for (int position = 0; position < flow.operandCount(index); position++) {
      if (isValue.test(flow.operand(index, position)) && disposes(call, callee, position, depth)) {
        return true;
      }
    }
    return callee != null
        && insn.equals(call)
        && ElementLoops.passesAmongVarargs(flow, index, callee, isValue)
        && (CLOSING_HELPER.matcher(call.name).matches()
            || alwaysCalls(
                callee, ResourceExpression.of(flow.operandCount(index) - 1).eachElement()));
  }

  private boolean disposes(
      MethodInsnNode call, @Nullable MethodInfo callee, int position, int depth) {
    boolean onValue = position == 0 && call.getOpcode() != Opcodes.INVOKESTATIC;
    if (onValue && names.stream().anyMatch(name -> RequiredCall.isMetBy(name, call.name))) {
      return true;
    }
    if (callee == null || callee.isConstructor()) {
      return callee == null && !onValue && CLOSING_HELPER.matcher(call.name).matches();
    }
    if (alwaysCalls(callee, ResourceExpression.of(position))) {
      return true;
    }
    // Many of a resource's own methods close it when they fail, which makes them no disposers.
    MethodFlow body =
        depth > 0 && !onValue && !callee.owner().origin().isJdk()
            ? model.context().flows().of(callee)
            : null;
    return body != null
        && InstructionQueries.normalPaths(body).stream()
            .anyMatch(
                index ->
                    at(
                        body,
                        index,
                        value -> value.contains(ValueOrigins.ofArgument(position)),
                        depth - 1));
  }

  private boolean alwaysCalls(MethodInfo callee, ResourceExpression subject) {
    return names.stream()
        .map(name -> new MethodGoal.CallsMethod(callee, subject, name, false))
        .anyMatch(
            goal ->
                (!callee.owner().isInput() && model.stating(goal) != null)
                    || proofs.of(goal).isWitnessed());
  }
}
