package dev.stubsmith.infer.relations.search;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.InstructionSite;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.FrameworkAnnotations;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.relations.bound.Bound;
import dev.stubsmith.infer.relations.bound.BoundTarget;
import dev.stubsmith.infer.relations.bound.BoundTarget.FieldValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ParameterValue;
import dev.stubsmith.infer.relations.bound.BoundTarget.ResultValue;
import dev.stubsmith.infer.relations.bound.DeclaredBounds;
import dev.stubsmith.infer.relations.bound.LambdaCaptures;
import dev.stubsmith.infer.relations.bound.OperandResolver;
import dev.stubsmith.infer.relations.graph.PrivateArrays;
import dev.stubsmith.infer.relations.graph.SignatureTranslator;
import dev.stubsmith.infer.relations.graph.TranslationContext;
import dev.stubsmith.linear.index.Operand;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.LdcInsnNode;

/**
 * Generates a bound's proof obligations: the methods that must prove it, and the bounds that
 * behavioural subtyping requires along with it. It refuses a bound that unseen code could break.
 * Safe for several threads.
 */
final class ObligationGenerator {
  private final AnalysisContext context;
  private final OperandResolver names;
  private final DeclaredBounds written;
  private final TranslationContext translation;
  private final CallerIndex callers;
  private final Map<Bound, Optional<BoundFailure>> refusals = new ConcurrentHashMap<>();

  private final Map<MethodInfo, List<MethodInfo>> overriders = new ConcurrentHashMap<>();

  ObligationGenerator(
      AnalysisContext context,
      OperandResolver names,
      DeclaredBounds written,
      TranslationContext translation,
      CallerIndex callers) {
    this.context = context;
    this.names = names;
    this.written = written;
    this.translation = translation;
    this.callers = callers;
  }

  /** Why a new bound is not worth trying; null if it is. */
  @Nullable BoundFailure refusal(Bound bound) {
    Optional<BoundFailure> refusal = refusals.get(bound);
    if (refusal == null) {
      String unwritable = unwritable(bound);
      refusal =
          Optional.ofNullable(
              unwritable != null ? new BoundFailure.Refused(unwritable) : unprovable(bound));
      refusals.put(bound, refusal);
    }
    return refusal.orElse(null);
  }

  /** Whether one of CF's qualifiers could state the bound. */
  boolean isQualifier(Bound bound) {
    return new BoundExpressibility(names, written).obstacle(bound) == null;
  }

  /** Whether one of Stubsmith's own annotations could. */
  boolean isTrustable(Bound bound) {
    return LambdaCaptures.isOnCaptures(bound, names)
        || new BoundExpressibility(names, written).trustedObstacle(bound) == null;
  }

  private @Nullable String unwritable(Bound bound) {
    if (translation.isRelational() && LambdaCaptures.isOnCaptures(bound, names)) {
      return null;
    }
    BoundExpressibility expressibility = new BoundExpressibility(names, written);
    String obstacle = expressibility.obstacle(bound);
    boolean inReach =
        bound.slot().owner().isInput()
            || documentedBy(bound) != null
            || (bound.slot() instanceof BoundTarget.OfMethod of
                && !(of instanceof ParameterValue)
                && translation.isLibraryHelper(of.method()));
    return obstacle != null && inReach && translation.isRelational()
        ? expressibility.trustedObstacle(bound)
        : obstacle;
  }

  /** For a bound on a library's result: the JDK method whose documentation promises it, if any. */
  private @Nullable MethodInfo documentedBy(Bound bound) {
    if (!(bound.slot() instanceof ResultValue result) || result.owner().isInput()) {
      return null;
    }
    return Stream.concat(
            Stream.of(result.method()), context.hierarchy().overridden(result.method()).stream())
        .filter(method -> written.documented(method).contains(bound.at(new ResultValue(method))))
        .findFirst()
        .orElse(null);
  }

  /** The methods in whose code the bound must be proved. */
  Set<MethodInfo> provers(Bound bound) {
    Set<MethodInfo> provers = new LinkedHashSet<>();
    if (bound.slot() instanceof FieldValue field && bound.isAboutElements()) {
      Optional.ofNullable(translation.privateArrays().confined().get(field.field()))
          .ifPresent(writes -> writes.stores().forEach(site -> provers.add(site.method())));
    } else if (bound.slot() instanceof FieldValue field) {
      context.uses().writesOf(field.field()).forEach(site -> provers.add(site.method()));
      names
          .mutableFields(bound)
          .forEach(
              other -> context.uses().writesOf(other).forEach(site -> provers.add(site.method())));
      if (!bound.holdsByDefault()) {
        provers.addAll(field.owner().methods("<init>"));
      }
    } else if (bound.slot() instanceof BoundTarget.OfMethod slot && documentedBy(bound) == null) {
      boolean parameter = slot instanceof ParameterValue;
      for (InstructionSite call :
          parameter ? callers.calls(slot.method()) : List.<InstructionSite>of()) {
        provers.add(call.method());
      }
      if (slot.method().hasBody()
          && !(parameter && SignatureTranslator.reassigned(slot.method()).isEmpty())) {
        provers.add(slot.method());
      }
    }
    return provers;
  }

  /** The bounds that overriding demands along with this one. */
  List<Bound> relatives(Bound bound) {
    if (bound.slot() instanceof ParameterValue parameter) {
      return context.overrides().overridden(parameter.method()).stream()
          .map(parent -> bound.at(new ParameterValue(parent, parameter.number())))
          .toList();
    }
    MethodInfo documented = documentedBy(bound);
    if (documented != null) {
      // A library's overrider may delegate to any of the inputs'.
      return inputOverriders(documented).stream()
          .map(child -> bound.at(new ResultValue(child)))
          .toList();
    }
    return bound.slot() instanceof ResultValue result
        ? context.overrides().overriders(result.method()).stream()
            .map(child -> bound.at(new ResultValue(child)))
            .toList()
        : List.of();
  }

  private List<MethodInfo> inputOverriders(MethodInfo method) {
    return overriders.computeIfAbsent(
        method,
        unused ->
            context.program().inputMethods().stream()
                .filter(
                    own ->
                        own.name().equals(method.name())
                            && context.hierarchy().overridden(own).contains(method))
                .toList());
  }

  /** Why the visible code is not enough to prove the bound; null if it is. */
  @Nullable BoundFailure unprovable(Bound bound) {
    String cause = documentedBy(bound) != null ? null : unseenCode(bound);
    if (cause != null) {
      return new BoundFailure.Refused(cause);
    }
    return bound.slot() instanceof ParameterValue parameter
            && context.overrides().overridden(parameter.method()).isEmpty()
            && !callers.isCalled(parameter.method())
        ? new BoundFailure.Uncalled(parameter.method())
        : null;
  }

  private @Nullable String unseenCode(Bound bound) {
    if (bound.slot() instanceof FieldValue field) {
      return unseenWriters(bound, field.field());
    }
    MethodInfo method = ((BoundTarget.OfMethod) bound.slot()).method();
    if (context.overrides().hasTooManyOverriders(method)) {
      return "too many classes outside the inputs may override " + method;
    }
    for (Bound relative : relatives(bound)) {
      for (Operand operand : bound.relation().terms().keySet()) {
        if (!operand.isSubject()
            && !Objects.equals(
                names.resolve(bound.slot(), operand), names.resolve(relative.slot(), operand))) {
          return operand.path() + " means something else in " + relative.slot().member();
        }
      }
    }
    if (bound.slot() instanceof ParameterValue) {
      return unseenCallers(bound, method);
    }
    if (method.has(Opcodes.ACC_NATIVE) || method.isIntrinsic()) {
      return "the code of " + method + " cannot be read";
    }
    if (context.externalAccess().mayHaveUnseenOverriders(method) && !isInherited(bound, method)) {
      return "code outside the inputs may override " + method;
    }
    boolean overridden = !context.overrides().overriders(method).isEmpty();
    if (bound.slot() instanceof BoundTarget.OnReturn && overridden) {
      return method + " is overridden";
    }
    return method.isAbstract() && !overridden ? "nothing implements " + method : null;
  }

  /** Whether an overridden method's contract binds every overrider to this already. */
  private boolean isInherited(Bound bound, MethodInfo method) {
    return bound.slot() instanceof ResultValue
        && context.overrides().overridden(method).stream()
            .map(parent -> bound.at(new ResultValue(parent)))
            .anyMatch(
                promised ->
                    written.implying(promised).isPresent() || documentedBy(promised) != null);
  }

  private @Nullable String unseenCallers(Bound bound, MethodInfo method) {
    boolean main =
        method.isStatic()
            && method.name().equals("main")
            && method.descriptor().equals("([Ljava/lang/String;)V");
    if (main || context.externalAccess().mayHaveUnseenCallers(method)) {
      // Those who call it as a library's method are held to the library's contract.
      boolean direct =
          context.options().world() == World.OPEN
              && method.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
              && context.subtypes().of(method.owner()).stream()
                  .anyMatch(context.externalAccess()::isVisible);
      boolean held =
          context.hierarchy().isComplete(method.owner())
              && relatives(bound).stream().anyMatch(parent -> written.implying(parent).isPresent())
              && relatives(bound).stream().noneMatch(parent -> written.isCorrected(parent.slot()));
      if (direct || !held) {
        return "code outside the inputs may call " + method;
      }
    }
    return null;
  }

  private @Nullable String unseenWriters(Bound bound, FieldInfo field) {
    if (context.uses().writesOf(field).isEmpty() || field.node().value != null) {
      return "nothing in the inputs assigns " + field;
    }
    if (bound.isAboutElements()) {
      PrivateArrays.ElementWrites writes = translation.privateArrays().confined().get(field);
      if (writes == null) {
        return "other code may get hold of " + field + " and set its elements";
      }
      return writes.literal() || bound.holdsByDefault()
          ? null
          : "an element of " + field + " may be read before it is set";
    }
    List<FieldInfo> mutable = new ArrayList<>(names.mutableFields(bound));
    mutable.add(0, field);
    for (FieldInfo one : mutable) {
      if (!one.isFinal()
          && (context.externalAccess().mayHaveUnseenUses(one) || mayBeSetIndirectly(one))) {
        return "code outside the inputs may assign " + one;
      }
      if (!one.equals(field) && one.has(Opcodes.ACC_TRANSIENT)) {
        return one + " may be read before it is assigned";
      }
    }
    if (!bound.holdsByDefault()
        && (field.has(Opcodes.ACC_STATIC | Opcodes.ACC_TRANSIENT)
            || translation.superclassMayLeak(field.owner()))) {
      return field + " may be read before it is assigned";
    }
    return null;
  }

  /** By native code, a variable handle, or a framework that an annotation invites. */
  private static boolean mayBeSetIndirectly(FieldInfo field) {
    if (field.has(Opcodes.ACC_VOLATILE) || FrameworkAnnotations.areOn(field)) {
      return true;
    }
    for (MethodInfo method : field.owner().methods()) {
      if (method.has(Opcodes.ACC_NATIVE)) {
        return true;
      }
      // Handles and offsets are looked up by name, once.
      for (AbstractInsnNode insn :
          method.name().equals("<clinit>") ? method.body().instructions : new InsnList()) {
        if (insn instanceof LdcInsnNode constant && constant.cst.equals(field.name())) {
          return true;
        }
      }
    }
    return false;
  }
}
