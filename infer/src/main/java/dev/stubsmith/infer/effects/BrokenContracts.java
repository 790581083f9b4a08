package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.EffectContract;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.effects.heap.AbstractObject;
import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapCell;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.solve.WriteBounds;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.FieldInsnNode;

/** Finds the project's overriders that write what a contract, which we trusted, rules out. */
final class BrokenContracts {
  private static final int MAX_SHOWN = 20;

  private final AnalysisContext context;
  private final TrustedEffects trusted;
  private final EffectSubsumption subsumption;
  private final Set<MethodInfo> relied = new HashSet<>();
  private final Set<MethodInfo> broken = new HashSet<>();
  private final List<String> reports = new ArrayList<>();

  BrokenContracts(
      AnalysisContext context,
      TrustedEffects trusted,
      WriteBounds bounds,
      EffectSubsumption subsumption) {
    this.context = context;
    this.trusted = trusted;
    this.subsumption = subsumption;
    for (MethodInfo method : context.subjects()) {
      relied.addAll(bounds.of(method).contracts());
    }
    for (MethodInfo method : context.subjects()) {
      if (method.owner().origin() == ClassOrigin.PROJECT
          && method.hasBody()
          && !context.hierarchy().overridden(method).isEmpty()) {
        check(method, bounds.of(method));
      }
    }
  }

  private void check(MethodInfo overrider, EffectSummary bound) {
    String report = null;
    for (MethodInfo parent : context.hierarchy().overridden(overrider)) {
      EffectContract contract =
          parent.owner().origin() == ClassOrigin.PROJECT ? null : trusted.of(parent);
      Annotation promise =
          contract == null || !relied.contains(contract.source()) ? null : contract.bound();
      EvidenceChain breach =
          contract == null || promise == null
              ? null
              : breach(overrider, bound, promise, contract.source());
      if (breach != null) {
        broken.add(parent);
        report =
            report != null
                ? report
                : overrider
                    + " breaks the trusted contract "
                    + promise
                    + " of "
                    + parent
                    + ": "
                    + breach.summary();
      }
    }
    if (report != null) {
      reports.add(report);
    }
  }

  private @Nullable EvidenceChain breach(
      MethodInfo overrider, EffectSummary bound, Annotation promise, MethodInfo carrier) {
    Predicate<HeapCell> allowed = subsumption.allowedBy(promise, carrier);
    boolean byExpression = KnownAnnotation.SIDE_EFFECTS_ONLY.matches(promise);
    for (Map.Entry<HeapCell, EvidenceChain> write :
        (bound.unknown() == null ? bound.writes() : ownWrites(overrider)).entrySet()) {
      // An object of unknown origin may well be part of what the expression names.
      boolean undecided = byExpression && SideEffectsOnlyExpressions.pathOf(write.getKey()) == null;
      if (!undecided && !allowed.test(write.getKey())) {
        return write.getValue();
      }
    }
    return null;
  }

  /**
   * Where there is no bound: the statics and fields of {@code this} that the body itself assigns.
   */
  private Map<HeapCell, EvidenceChain> ownWrites(MethodInfo method) {
    Map<HeapCell, EvidenceChain> writes = new LinkedHashMap<>();
    MethodFlow flow = context.flows().of(method);
    for (int index = 0; flow != null && index < flow.size(); index++) {
      int opcode = flow.isReachable(index) ? flow.insn(index).getOpcode() : Opcodes.NOP;
      boolean onThis =
          opcode == Opcodes.PUTFIELD && flow.operand(index, 0).isOnly(ValueOrigins.ofArgument(0));
      FieldInfo field =
          onThis || opcode == Opcodes.PUTSTATIC
              ? context.hierarchy().resolve((FieldInsnNode) flow.insn(index))
              : null;
      if (field != null) {
        AbstractObject owner =
            onThis ? AbstractObject.AccessPath.ofArgument(0) : AbstractObject.Any.OBJECT;
        writes.putIfAbsent(
            new HeapCell(owner, new HeapLocation.FieldLocation(field)),
            EvidenceChain.at(flow, index, "writes", field));
      }
    }
    return writes;
  }

  /** Whether one of the project's overriders breaks this library method's contract. */
  boolean isBroken(MethodInfo method) {
    return broken.contains(method);
  }

  List<String> warnings() {
    List<String> shown = new ArrayList<>(reports.subList(0, Math.min(reports.size(), MAX_SHOWN)));
    if (reports.size() > MAX_SHOWN) {
      shown.add(
          (reports.size() - MAX_SHOWN)
              + " more overriders break a trusted contract; 'stubsmith explain' shows what each writes");
    }
    return shown;
  }
}
