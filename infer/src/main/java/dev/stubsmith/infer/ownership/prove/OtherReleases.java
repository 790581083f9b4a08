package dev.stubsmith.infer.ownership.prove;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.LeaseDetector;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.Dispatch;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.LambdaInsn;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A search of a wrapper's disposer for work besides closing what it wraps, such as stopping an
 * executor or returning a permit. Closing the wrapped resource alone would leave that undone.
 */
final class OtherReleases {
  /** Objects of these types are memory that the wrapper has to itself. */
  private static final Pattern INERT =
      Pattern.compile(
          "java/lang/(Object|String\\w*)|java/nio/(\\w*Buffer|charset/.*)|java/security/MessageDigest"
              + "|java/util/(zip/(Checksum|CRC32C?|Adler32)|concurrent/atomic/AtomicBoolean)");

  private final OwnershipContext model;
  private final ClassInfo type;
  private final List<MethodInfo> methods = new ArrayList<>();

  private OtherReleases(OwnershipContext model, ClassInfo type) {
    this.model = model;
    this.type = type;
  }

  /** The first such work in disposing of an instance of the class; null if there is none. */
  static @Nullable EvidenceStep find(OwnershipContext model, ClassInfo type) {
    OtherReleases search = new OtherReleases(model, type);
    model
        .resources()
        .disposerNames(type)
        .forEach(name -> search.enter(FieldDisposal.disposer(model, type, name)));
    for (int i = 0; i < search.methods.size(); i++) {
      MethodInfo method = search.methods.get(i);
      MethodFlow flow = model.context().flows().of(method);
      if (flow == null) {
        return method.step(method.firstLine(), "runs code that cannot be read when it is closed");
      }
      for (int index = 0; index < flow.size(); index++) {
        if (flow.isReachable(index) && search.releasesAt(flow, index)) {
          return flow.step(index, "may release something besides the wrapped resource");
        }
      }
    }
    return null;
  }

  /** The JDK's disposers count by the contracts of their constructors. */
  private void enter(@Nullable MethodInfo method) {
    if (method != null
        && !method.isAbstract()
        && !methods.contains(method)
        && (method.owner().origin() != ClassOrigin.JDK || method.owner().equals(type))) {
      methods.add(method);
    }
  }

  private boolean releasesAt(MethodFlow flow, int index) {
    AbstractInsnNode insn = flow.insn(index);
    if (insn instanceof LambdaInsn lambda) {
      MethodInsnNode target = InstructionQueries.target(lambda);
      MethodInfo body = target == null ? null : model.callee(target);
      enter(body != null && isOwn(body) ? body : null);
      return usesOtherState(flow, index);
    }
    if (!(insn instanceof MethodInsnNode call)) {
      return insn.getOpcode() == Opcodes.PUTSTATIC
          || (insn.getOpcode() == Opcodes.PUTFIELD && !flow.isThis(index, 0));
    }
    MethodInfo callee = model.callee(call);
    if (LeaseDetector.logs(call)
        || (callee != null && (callee.isConstructor() || model.written().isTrustedPure(callee)))
        || isBalancedLock(flow, call)) {
      return false;
    }
    if (callee != null && flow.isThis(index, 0) && !callee.isStatic()) {
      enter(Dispatch.isVirtual(call) ? model.hierarchy().select(type, callee) : callee);
    } else if (callee != null && callee.isStatic() && callee.owner().isInput()) {
      enter(callee);
    }
    return usesOtherState(flow, index);
  }

  private boolean isOwn(MethodInfo method) {
    return model.hierarchy().isSubtype(type, method.owner().name());
  }

  private boolean isBalancedLock(MethodFlow flow, MethodInsnNode call) {
    return call.owner.startsWith("java/util/concurrent/locks/")
        && IntStream.range(0, flow.size())
            .anyMatch(index -> model.leases().takesLock(flow.insn(index)));
  }

  private boolean usesOtherState(MethodFlow flow, int index) {
    return IntStream.range(0, flow.operandCount(index))
        .flatMap(position -> flow.operand(index, position).stream())
        .anyMatch(origin -> origin >= 0 && isOtherState(model.field(flow.insn(origin))));
  }

  /** A field whose type is a resource has an obligation of its own, which is judged elsewhere. */
  private boolean isOtherState(@Nullable FieldInfo field) {
    return field != null
        && field.type().getSort() == Type.OBJECT
        && model.resources().of(field.type()).isEmpty()
        && !INERT.matcher(field.type().getInternalName()).matches()
        && !(field.isStatic() && field.has(Opcodes.ACC_ENUM));
  }
}
