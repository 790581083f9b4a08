package dev.stubsmith.infer.nullness.propose;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.nullness.flow.MethodNullness;
import dev.stubsmith.infer.nullness.model.NullSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.ElementSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.FieldSlot;
import dev.stubsmith.infer.nullness.model.NullSlot.MethodSlot;
import dev.stubsmith.infer.nullness.model.SlotQualifiers;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Maps what goes into and comes out of a JDK collection in a private field to that field's type
 * argument. Type arguments are invariant, so the collection must be made for the field and never be
 * passed on. Thread-safe.
 */
final class ContainerElements {
  private static final Set<String> LIST_WRITES = Set.of("add", "set", "addFirst", "addLast");
  private static final Set<String> LIST_READS =
      Set.of("get", "set", "remove", "getFirst", "getLast", "removeFirst", "removeLast");

  private final Hierarchy hierarchy;
  private final Set<FieldInfo> shared = new HashSet<>();

  ContainerElements(AnalysisContext context) {
    hierarchy = context.hierarchy();
    shared.addAll(
        context.collect(
            context.program().inputMethods(),
            method -> {
              MethodFlow flow = context.flows().of(method);
              return flow == null ? List.<FieldInfo>of() : sharedIn(flow);
            }));
  }

  private List<FieldInfo> sharedIn(MethodFlow flow) {
    List<FieldInfo> found = new ArrayList<>();
    for (int index = 0; index < flow.size(); index++) {
      AbstractInsnNode insn = flow.insn(index);
      for (int position = MethodNullness.dereferences(insn) || MethodNullness.isTest(insn) ? 1 : 0;
          position < flow.operandCount(index);
          position++) {
        ValueOrigins value = flow.operand(index, position);
        for (int i = 0; i < value.count(); i++) {
          FieldInfo read =
              ValueOrigins.isArgument(value.get(i)) ? null : container(flow.insn(value.get(i)));
          if (read != null) {
            found.add(read);
          }
        }
        FieldInfo written = container(insn);
        if (written != null && !(flow.soleSource(value) instanceof TypeInsnNode)) {
          found.add(written);
        }
      }
    }
    return found;
  }

  /** The type argument that an operand goes into, or else {@code plain}. */
  @Nullable NullSlot sink(MethodFlow flow, int index, int position, @Nullable NullSlot plain) {
    if (plain instanceof MethodSlot place
        && !place.isResult()
        && position == flow.operandCount(index) - 1
        && SlotQualifiers.isTypeVariable(plain)) {
      String name = place.method().name();
      NullSlot element =
          LIST_WRITES.contains(name) || name.equals("put") ? elementOf(flow, index) : null;
      return element == null ? plain : element;
    }
    return plain;
  }

  /** The type argument that a list's method returns, or else {@code plain}. */
  @Nullable NullSlot source(MethodFlow flow, int origin, @Nullable NullSlot plain) {
    if (plain instanceof MethodSlot place
        && place.isResult()
        && LIST_READS.contains(place.method().name())
        && hierarchy.isSubtype(place.owner(), "java/util/List")) {
      NullSlot element = elementOf(flow, origin);
      return element == null ? plain : element;
    }
    return plain;
  }

  private @Nullable NullSlot elementOf(MethodFlow flow, int call) {
    AbstractInsnNode receiver =
        MethodNullness.dereferences(flow.insn(call))
            ? flow.soleSource(flow.operand(call, 0))
            : null;
    FieldInfo field = receiver == null ? null : container(receiver);
    if (field == null || shared.contains(field)) {
      return null;
    }
    return new ElementSlot(new FieldSlot(field), field.node().desc.endsWith("Map;") ? "1;" : "0;");
  }

  private @Nullable FieldInfo container(AbstractInsnNode insn) {
    if (!(insn instanceof FieldInsnNode access)
        || !access.desc.startsWith("Ljava/util/")
        || !(access.desc.endsWith("List;")
            || access.desc.endsWith("Map;")
            || access.desc.endsWith("Set;"))) {
      return null;
    }
    FieldInfo field = hierarchy.resolve(access);
    return field != null && field.has(Opcodes.ACC_PRIVATE) && field.node().signature != null
        ? field
        : null;
  }
}
