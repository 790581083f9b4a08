package dev.stubsmith.audit.contracts;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.effects.contract.TrustedEffects;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Memoised summaries of the JDK's methods. A callee with a contract counts by that contract, so a
 * false one shows where it is written. A recursive call gets the summary as far as it has come.
 */
final class BodySummaries {
  /** A call with more targets is taken to write its receiver. */
  private static final int MAX_TARGETS = 6;

  /** Callbacks, which inference counts by itself, and the security manager's checks. */
  private static final Pattern IGNORED =
      Pattern.compile(
          "java/util/(function/.*|Comparator)|java/lang/(Runnable|SecurityManager)|java/security/Privileged\\w*Action");

  private static final Pattern RAW_ACCESS =
      Pattern.compile("jdk/internal/misc/(Unsafe|ScopedMemoryAccess)|java/lang/invoke/VarHandle");

  private static final Pattern REFLECTION =
      Pattern.compile(
          ".*\\.(Method#invoke|(Constructor|Class)#newInstance|MethodHandle#invoke\\w*|Field#set[A-Z]?|ObjectInputStream#readObject|ServiceLoader#load\\w*)");

  final Hierarchy hierarchy;
  private final TrustedEffects trusted;
  private final Map<MethodInfo, BodyEffects> bodies = new HashMap<>();
  private final Map<MethodInfo, List<MethodInfo>> overriders = new HashMap<>();

  BodySummaries(AnalysisContext context) {
    hierarchy = context.hierarchy();
    trusted = new TrustedEffects(context);
    for (MethodInfo method : context.program().inputMethods()) {
      if (method.isVirtual() && !method.isAbstract()) {
        hierarchy
            .overridden(method)
            .forEach(
                parent ->
                    overriders.computeIfAbsent(parent, unused -> new ArrayList<>()).add(method));
      }
    }
  }

  Optional<JdkContract> contractOf(MethodInfo method) {
    return Optional.ofNullable(trusted.of(method))
        .map(contract -> new JdkContract(method, contract));
  }

  /** What the method's own code does, whatever its contract says. */
  BodyEffects ofBody(MethodInfo method) {
    BodyEffects effects = bodies.get(method);
    if (effects == null) {
      effects = new BodyEffects();
      bodies.put(method, effects);
      if (method.hasBody()) {
        RootInterpreter.analyse(method, effects, this);
      } else {
        // Native code may fill the arrays that it is given.
        for (int i = 0; i < method.argumentTypes().size(); i++) {
          if (method.argumentTypes().get(i).getSort() == Type.ARRAY) {
            effects.writes.add(new HeapRoot(i, HeapRoot.ELEMENTS));
          }
        }
        effects.add(new GlobalEffect(GlobalEffect.Kind.NATIVE, nameOf(method)), 0);
        effects.result = RootSet.NEW;
      }
    }
    return effects;
  }

  /** A summary for each method that the call may run. */
  List<BodyEffects> ofCall(MethodInsnNode call) {
    if (RAW_ACCESS.matcher(call.owner).matches() && call.getOpcode() != Opcodes.INVOKESTATIC) {
      return List.of(ofRawAccess(call));
    }
    MethodInfo callee = hierarchy.resolve(call);
    if (callee == null || IGNORED.matcher(call.owner).matches()) {
      return List.of();
    }
    if (REFLECTION.matcher(nameOf(callee)).matches()) {
      BodyEffects effects = new BodyEffects();
      effects.add(new GlobalEffect(GlobalEffect.Kind.REFLECTION, nameOf(callee)), 0);
      return List.of(effects);
    }
    Optional<JdkContract> contract = contractOf(callee);
    if (contract.isPresent()) {
      return List.of(ofContract(contract.get()));
    }
    if (!callee.isAbstract()) {
      return List.of(ofBody(callee));
    }
    List<MethodInfo> targets = overriders.getOrDefault(callee, List.of());
    if (targets.size() > MAX_TARGETS) {
      BodyEffects effects = new BodyEffects();
      effects.writes.add(new HeapRoot(0, HeapRoot.CONTENTS));
      return List.of(effects);
    }
    return targets.stream()
        .map(target -> contractOf(target).map(this::ofContract).orElseGet(() -> ofBody(target)))
        .toList();
  }

  private BodyEffects ofContract(JdkContract contract) {
    MethodInfo method = contract.method();
    BodyEffects effects = new BodyEffects();
    for (int argument : contract.written()) {
      boolean isArray =
          argument >= 0
              && (contract.has("OnArrays")
                  || method.argumentTypes().get(argument).getSort() == Type.ARRAY);
      effects.writes.add(new HeapRoot(argument, isArray ? HeapRoot.ELEMENTS : HeapRoot.CONTENTS));
    }
    if (!method.isAbstract() && !contract.isDeterministic()) {
      ofBody(method)
          .global
          .forEach(
              (effect, depth) -> {
                if (effect.kind() == GlobalEffect.Kind.NATIVE) {
                  effects.add(effect, depth);
                }
              });
    }
    if (contract.has("Fresh")
        || contract.has("View")
        || contract.isPipeline()
        || method.name().equals("clone")) {
      effects.result = RootSet.NEW;
    } else if (method.hasBody()) {
      effects.result = ofBody(method).result;
    } else if (!method.isStatic()) {
      effects.result = RootSet.of(new HeapRoot(0, HeapRoot.CONTENTS));
    }
    if (method.isConstructor()) {
      effects.captured.putAll(ofBody(method).captured);
    }
    contract
        .returned()
        .forEach(argument -> effects.result = RootSet.of(new HeapRoot(argument, "")));
    return effects;
  }

  /** Such a call names the object that it reads or writes as its first parameter. */
  private static BodyEffects ofRawAccess(MethodInsnNode call) {
    BodyEffects effects = new BodyEffects();
    if (Type.getArgumentCount(call.desc) > 0) {
      int holder = call.name.startsWith("copy") && Type.getArgumentCount(call.desc) > 4 ? 3 : 1;
      if (call.name.matches("(put|set|copy|compareAnd|weakCompare|getAnd).*")) {
        effects.writes.add(new HeapRoot(holder, HeapRoot.CONTENTS));
      }
      effects.result =
          call.name.startsWith("allocate")
              ? RootSet.NEW
              : RootSet.of(new HeapRoot(1, HeapRoot.CONTENTS));
    }
    return effects;
  }

  static String nameOf(MethodInfo method) {
    return method.owner().binaryName() + "#" + method.name();
  }
}
