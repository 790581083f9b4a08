package dev.stubsmith.infer.analysis;

import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Member;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A field access or a call.
 *
 * @param receiver the class whose {@code this} it is made on; null for any other receiver
 */
record ReceiverUse(Member member, @Nullable String receiver) {
  /** Those of the method, and of the code to which the checker carries its refinements. */
  static Set<ReceiverUse> allIn(MethodFlow flow, AnalysisContext context) {
    List<MethodFlow> bodies = new ArrayList<>(List.of(flow));
    bodies.addAll(context.deferredCode().after(flow, -1));
    Set<ReceiverUse> uses = new LinkedHashSet<>();
    for (MethodFlow body : bodies) {
      for (int index = 0; index < body.size(); index++) {
        for (Member member : membersAt(body.insn(index), context.hierarchy())) {
          uses.add(new ReceiverUse(member, receiverAt(body, index)));
        }
      }
    }
    return uses;
  }

  /** The member that an instruction uses; for an accessor that javac made, those behind it. */
  private static List<Member> membersAt(AbstractInsnNode insn, Hierarchy hierarchy) {
    if (insn instanceof FieldInsnNode access) {
      FieldInfo field = hierarchy.resolve(access);
      return field == null ? List.of() : List.of(field.member());
    }
    MethodInfo callee = insn instanceof MethodInsnNode call ? hierarchy.resolve(call) : null;
    if (callee == null) {
      return List.of();
    }
    List<Member> members = new ArrayList<>(List.of(callee.member()));
    if (callee.isSynthetic() && callee.isStatic()) {
      for (AbstractInsnNode inside : callee.body().instructions) {
        if (inside instanceof FieldInsnNode) {
          members.addAll(membersAt(inside, hierarchy));
        } else if (inside instanceof MethodInsnNode call) {
          Stream.ofNullable(hierarchy.resolve(call)).forEach(used -> members.add(used.member()));
        }
      }
    }
    return members;
  }

  private static @Nullable String receiverAt(MethodFlow flow, int index) {
    // Of the static methods, only javac's accessors take a receiver.
    boolean isStatic =
        (flow.insn(index) instanceof MethodInsnNode call
            && call.getOpcode() == Opcodes.INVOKESTATIC
            && !call.name.startsWith("access$"));
    return isStatic || !flow.isReachable(index) || flow.operandCount(index) == 0
        ? null
        : classOfThis(flow, index, 0);
  }

  /** The class whose {@code this} an operand is; null for any other value. */
  static @Nullable String classOfThis(MethodFlow flow, int index, int position) {
    MethodInfo method = flow.method();
    ValueOrigins receiver = flow.operand(index, position);
    if (flow.isThis(index, position)) {
      return method.owner().name();
    } else if (flow.soleSource(receiver) instanceof FieldInsnNode read
        && read.name.startsWith("this$")) {
      return Type.getType(read.desc).getInternalName();
    }
    // A constructor uses the parameter from which it sets that field.
    String outer =
        method.owner().isInnerMember()
            ? method.owner().outerName()
            : method.owner().node().outerClass;
    boolean isOuter =
        method.isConstructor()
            && receiver.isOnly(ValueOrigins.ofArgument(1))
            && method.descriptor().startsWith("(L" + outer + ";");
    return isOuter ? outer : null;
  }
}
