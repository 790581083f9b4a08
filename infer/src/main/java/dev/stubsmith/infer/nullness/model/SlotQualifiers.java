package dev.stubsmith.infer.nullness.model;

import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.stubs.claim.Target;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The qualifier of each slot as a checker will see it: declared, or else proposed. Thread-safe. */
public final class SlotQualifiers {
  private final Contracts contracts;
  private final Map<NullSlot, NullQualifier> declared;
  private final Map<NullSlot, NullQualifier> proposed;

  public SlotQualifiers(Contracts contracts) {
    this(contracts, new ConcurrentHashMap<>(), Map.of());
  }

  private SlotQualifiers(
      Contracts contracts,
      Map<NullSlot, NullQualifier> declared,
      Map<NullSlot, NullQualifier> proposed) {
    this.contracts = contracts;
    this.declared = declared;
    this.proposed = proposed;
  }

  public SlotQualifiers with(Map<NullSlot, NullQualifier> proposals) {
    return new SlotQualifiers(contracts, declared, proposals);
  }

  public NullQualifier of(NullSlot slot) {
    NullQualifier proposal = proposed.get(slot);
    return proposal != null ? proposal : declared(slot);
  }

  public NullQualifier of(FieldInfo field) {
    return of(new NullSlot.FieldSlot(field));
  }

  public boolean isProposed(NullSlot slot) {
    return proposed.containsKey(slot);
  }

  public NullQualifier declared(NullSlot slot) {
    return declared.computeIfAbsent(slot, this::lookUp);
  }

  /** Whether a checker may find the slot nullable, also by the argument of a type variable. */
  public boolean mayBeNull(NullSlot slot) {
    NullQualifier qualifier = of(slot);
    return qualifier.allowsNull()
        || (qualifier == NullQualifier.UNANNOTATED && isTypeVariable(slot));
  }

  private NullQualifier lookUp(NullSlot slot) {
    NullSlot outermost = slot instanceof NullSlot.ElementSlot element ? element.container() : slot;
    List<DeclaredAnnotation> all =
        outermost instanceof NullSlot.MethodSlot place
            ? contracts.on(place.method())
            : contracts.on(((NullSlot.FieldSlot) outermost).field());
    Target target = slot.target();
    NullQualifier found = NullQualifier.UNANNOTATED;
    for (DeclaredAnnotation one : all) {
      boolean here =
          one.target().equals(target)
              || (target.equals(Target.RETURN) && one.target().equals(Target.METHOD));
      NullQualifier qualifier =
          here ? NullQualifier.of(one.annotation()) : NullQualifier.UNANNOTATED;
      found = qualifier == NullQualifier.UNANNOTATED ? found : qualifier;
    }
    return found;
  }

  /** Whether the slot's type is a type variable. */
  public static boolean isTypeVariable(NullSlot slot) {
    if (slot instanceof NullSlot.FieldSlot place) {
      String signature = place.field().node().signature;
      return signature != null && signature.startsWith("T");
    }
    if (!(slot instanceof NullSlot.MethodSlot place) || place.method().node().signature == null) {
      return false;
    }
    String signature = place.method().node().signature;
    if (place.isResult()) {
      return signature.startsWith("T", signature.indexOf(')') + 1);
    }
    int at = signature.indexOf('(') + 1;
    for (int parameter = place.method().parameterOf(place.argument()); parameter > 1; parameter--) {
      at = endOfType(signature, at);
    }
    return signature.startsWith("T", at);
  }

  /** The end of the type that starts at an offset in a generic signature (JVMS 4.7.9.1). */
  private static int endOfType(String signature, int start) {
    int at = start;
    while (signature.startsWith("[", at)) {
      at++;
    }
    if (signature.startsWith("L", at) || signature.startsWith("T", at)) {
      for (int depth = 0;
          at < signature.length() && (depth > 0 || signature.charAt(at) != ';');
          at++) {
        depth += signature.charAt(at) == '<' ? 1 : signature.charAt(at) == '>' ? -1 : 0;
      }
    }
    return at + 1;
  }
}
