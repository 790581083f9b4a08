package dev.stubsmith.infer.ownership.emit;

import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.flow.MethodFlow;
import dev.stubsmith.infer.flow.ValueOrigins;
import dev.stubsmith.infer.ownership.fields.DisposerChooser;
import dev.stubsmith.infer.ownership.model.DeclaredOwnership;
import dev.stubsmith.infer.ownership.model.InstructionQueries;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.AnnotationGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.CallsMethod;
import dev.stubsmith.infer.ownership.model.MethodGoal.HoldsInBody;
import dev.stubsmith.infer.ownership.model.MethodGoal.NotOwningResult;
import dev.stubsmith.infer.ownership.model.MethodGoal.OwningParameter;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.ClassObligation;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CollectionField;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.CreatesObligation;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.GenericDeclaration;
import dev.stubsmith.infer.ownership.model.OwnershipClaim.OwningField;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.prove.GenericResultReceivers;
import dev.stubsmith.infer.ownership.prove.MustCallAliasProver;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.ownership.track.ExceptionEdges;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The Resource Leak Checker's side conditions: what it asks of an annotation apart from its being
 * true.
 */
final class CheckerRequirements {
  private static final String LEAKS_BY_UNCHECKED =
      "may throw an unchecked exception with the argument open, which a caller that has just made it would not hear of";

  private static final String GETS_GENERIC_RESULT =
      "gets a resource from generic code that may have dropped another, which only the warning at that call shows";

  private final OwnershipContext model;
  private final ProofTable proofs;
  private final DeclaredOwnership written;
  private final GenericResultReceivers receivers;

  CheckerRequirements(OwnershipContext model, ProofTable proofs) {
    this.model = model;
    this.proofs = proofs;
    this.written = model.written();
    this.receivers = new GenericResultReceivers(model, proofs);
  }

  /** Whether the place has the annotation already, or inherits it from one that has. */
  boolean isWritten(OwnershipClaim promise) {
    if (promise instanceof AnnotationGoal goal) {
      return model.stating(goal) != null;
    } else if (promise instanceof OwningField owns) {
      return written.on(owns.field(), KnownAnnotation.OWNING.type()) != null;
    } else if (promise instanceof ClassObligation obliges) {
      return model.resources().basis(Type.getObjectType(obliges.type().name())) == null;
    } else if (promise instanceof CollectionField holds) {
      return written.on(holds.field(), holds.annotation()) != null;
    } else if (promise instanceof GenericDeclaration generic) {
      return written.has(model.context().program(), generic.member(), generic.annotation());
    } else if (promise instanceof HoldsInBody body) {
      Annotation trusted = written.on(body.method(), Target.METHOD, body.annotation());
      return trusted != null
          && trusted.texts(TrustedCalls.element(body)).contains(TrustedCalls.entry(body));
    }
    return promise instanceof CreatesObligation reopens
        && written.hasOrInherits(reopens.method(), KnownAnnotation.CREATES_MUST_CALL_FOR.type());
  }

  /** Whether the promise gets no annotation of its own, and needs none. */
  boolean isImplicit(OwnershipClaim promise) {
    MethodInfo method = methodOf(promise);
    if (method == null) {
      return false;
    }
    if (promise instanceof HoldsInBody) {
      return method.isSynthetic();
    }
    if (promise instanceof CallsMethod each && each.subject().elements()) {
      return each.onThrow()
          || each.subject().field() != null
          || !method.has(Opcodes.ACC_VARARGS)
          || each.subject().argument() != method.argumentTypes().size() - 1;
    }
    if (method.isSynthetic()
        || (promise instanceof MethodGoal && !(promise instanceof AnnotationGoal))
        || (promise instanceof CallsMethod calls && calls.onThrow() && model.isDisposer(method))) {
      return true;
    }
    boolean inherited = promise instanceof CallsMethod || promise instanceof CreatesObligation;
    return method.owner().canonicalName() == null
        && (method.isConstructor()
            || (inherited && !model.hierarchy().overridden(method).isEmpty()));
  }

  /** The promises without which the checker would reject this one, or see no resource. */
  List<OwnershipClaim> companions(OwnershipClaim promise) {
    List<OwnershipClaim> needs = new ArrayList<>();
    if (promise instanceof AnnotationGoal goal) {
      for (MethodInfo overrider : model.context().overrides().inputOverriders(goal.method())) {
        if (OwnershipContext.isChecked(overrider.owner())) {
          needs.add(goal.on(overrider));
        }
      }
    }
    if (promise instanceof CallsMethod each && each.subject().elements()) {
      // In source, the checker asks for the body to be checked by hand.
      if (model.isNative()
          && !isImplicit(each)
          && each.method().hasBody()
          && OwnershipContext.isChecked(each.method().owner())) {
        needs.add(new HoldsInBody(each));
      }
    } else if (promise instanceof CallsMethod calls) {
      if (calls.onThrow() || model.isDisposer(calls.method())) {
        needs.add(calls.when(!calls.onThrow()));
      }
      List<MethodInfo> parents = model.hierarchy().overridden(calls.method());
      if (calls.method().owner().canonicalName() == null
          && !calls.method().isSynthetic()
          && !parents.isEmpty()) {
        needs.add(calls.on(parents.get(0)));
      }
    }
    typesOf(promise).stream()
        .map(model.resources()::basis)
        .filter(Objects::nonNull)
        .forEach(needs::add);
    return needs;
  }

  private static List<Type> typesOf(OwnershipClaim promise) {
    if (promise instanceof OwningField owns) {
      return List.of(owns.field().type(), typeOf(owns.field().owner()));
    } else if (promise instanceof CollectionField holds) {
      return holds.owning() ? List.of(typeOf(holds.field().owner())) : List.of();
    } else if (promise instanceof ClassObligation obliges) {
      return List.of(typeOf(obliges.type()));
    } else if (promise instanceof NotOwningResult lends) {
      return List.of(lends.method().returnType());
    } else if (promise instanceof CallsMethod calls) {
      return List.of(calls.method().argumentTypes().get(calls.subject().argument()));
    } else if (promise instanceof OwningParameter takes) {
      return List.of(takes.method().argumentTypes().get(takes.argument()));
    } else if (promise instanceof AliasedResult wraps) {
      MethodInfo method = wraps.method();
      Type result = method.isConstructor() ? typeOf(method.owner()) : method.returnType();
      return List.of(result, method.argumentTypes().get(wraps.argument()));
    }
    return promise instanceof CreatesObligation reopens
        ? List.of(typeOf(reopens.method().owner()))
        : List.of();
  }

  private static Type typeOf(ClassInfo type) {
    return Type.getObjectType(type.name());
  }

  /** Why a proved promise cannot be written down; null if it can. */
  @Nullable OwnershipProof objection(OwnershipClaim promise) {
    MethodInfo method = methodOf(promise);
    String why;
    if (method == null) {
      why = null;
    } else if (method.owner().canonicalName() == null) {
      why = "is in an anonymous or local class, which a stub cannot annotate";
    } else if (promise instanceof HoldsInBody body) {
      why =
          written.has(method, Target.METHOD, body.annotation())
              ? "has such an annotation already, and a stub cannot add a second"
              : null;
    } else {
      why = promise instanceof AnnotationGoal goal ? clash(goal, method) : null;
    }
    if (why != null && method != null) {
      return OwnershipProof.of(Status.UNVERIFIABLE, method, why);
    }
    if (promise instanceof OwningField owns) {
      return written.on(owns.field(), KnownAnnotation.NOT_OWNING.type()) != null
          ? objection(owns.field(), "is declared @NotOwning")
          : genericResultIn(owns.field());
    }
    return promise instanceof CollectionField holds && holds.owning()
        ? genericResultIn(holds.field())
        : null;
  }

  private @Nullable OwnershipProof genericResultIn(FieldInfo field) {
    return receivers.includes(field) ? objection(field, GETS_GENERIC_RESULT) : null;
  }

  private static OwnershipProof objection(FieldInfo field, String why) {
    return OwnershipProof.of(Status.UNVERIFIABLE, DisposerChooser.step(field.owner(), why));
  }

  private @Nullable String clash(AnnotationGoal goal, MethodInfo method) {
    if (goal instanceof CallsMethod calls) {
      FieldInfo field = calls.subject().field();
      if (field != null && !OwnershipContext.isChecked(method.owner())) {
        return "is a library's, whose fields its users cannot name";
      }
      if (field != null && !field.equals(model.hierarchy().field(method.owner(), field.name()))) {
        return "cannot name the field " + field.name() + " of " + field.owner();
      }
      if (calls.subject().equals(ResourceExpression.RECEIVER)
          && !method.isStatic()
          && reopens(method)) {
        return "opens its receiver again";
      }
      if (field == null && leaksByUnchecked(method, calls.subject(), List.of(calls.name()))) {
        return LEAKS_BY_UNCHECKED;
      }
      if (field == null && receivers.includes(method, calls.subject().argument())) {
        return GETS_GENERIC_RESULT;
      }
      return written.hasOrInherits(method, goal.annotation())
          ? "has such an annotation already, and a stub cannot add a second"
          : null;
    }
    if (goal.target().kind() == Target.TargetKind.PARAMETER && goal.target().parameter() < 1) {
      return "gets the resource through a parameter that the source does not show";
    }
    if (goal.target().equals(Target.RECEIVER)) {
      return "would need @MustCallAlias on its receiver, which does not work from a stub";
    }
    boolean annotated =
        hasOwnership(method, goal.target())
            || (goal instanceof AliasedResult && hasOwnership(method, Target.METHOD));
    if (annotated) {
      return "has another ownership annotation there";
    }
    if (goal instanceof NotOwningResult
        && !OwnershipContext.isChecked(method.owner())
        && TypeVariableUses.isResult(method)
        && model.isCalledWith(
            method,
            (flow, index) ->
                model.yieldsResource(flow, index) && model.readsUntracked(flow, index))) {
      return "is also called for a resource that the checker has not seen before";
    }
    if (goal instanceof AliasedResult wraps
        && model.context().options().dialect() == Dialect.STOCK
        && mayGetFalseAlias(wraps)) {
      return "may wrap an accepted channel, which the stock checker takes for its server's alias";
    }
    int argument =
        goal instanceof AliasedResult wraps
            ? wraps.argument()
            : goal instanceof OwningParameter takes ? takes.argument() : -1;
    if (argument >= 0
        && leaksByUnchecked(
            method,
            ResourceExpression.of(argument),
            model.resources().ofArgument(method, argument))) {
      return LEAKS_BY_UNCHECKED;
    }
    if (receivers.includes(method, argument)) {
      return GETS_GENERIC_RESULT;
    }
    if (goal instanceof AliasedResult wraps && givesAway(wraps)) {
      return "also passes the parameter as @Owning, which the checker does not allow an alias";
    }
    if (goal instanceof OwningParameter takes
        && holds(new AliasedResult(method, takes.argument()))) {
      return "makes the argument one resource with its result, which @MustCallAlias says";
    }
    return goal instanceof NotOwningResult && isAlias(method)
        ? "returns one resource with its argument, which @MustCallAlias says"
        : null;
  }

  /**
   * The checker leaves an argument with the caller if the call throws, but follows no unchecked
   * exception there.
   */
  private boolean leaksByUnchecked(
      MethodInfo method, ResourceExpression subject, List<String> names) {
    Stream<MethodInfo> bodies =
        Stream.concat(
            Stream.of(method), model.context().overrides().inputOverriders(method).stream());
    return bodies
            .filter(body -> ExceptionEdges.mayThrowUnchecked(model, body))
            .anyMatch(
                body ->
                    names.stream()
                        .anyMatch(
                            name ->
                                !proofs
                                    .of(new MethodGoal.CallsDespiteUnchecked(body, subject, name))
                                    .isTrue()))
        && (subject.elements() || isGivenNew(method, subject.argument(), new HashSet<>()));
  }

  /** Whether a caller passes what it has just made, or a parameter for which that is so. */
  private boolean isGivenNew(MethodInfo method, int argument, Set<OwningParameter> seen) {
    return seen.add(new OwningParameter(method, argument))
        && Stream.concat(Stream.of(method), model.hierarchy().overridden(method).stream())
            .anyMatch(
                named ->
                    model.isCalledWith(
                        named,
                        (flow, call) ->
                            !isGuarded(flow, call, argument)
                                && flow.operand(call, argument).stream()
                                    .anyMatch(
                                        origin ->
                                            ValueOrigins.isArgument(origin)
                                                ? isGivenNew(
                                                    flow.method(),
                                                    ValueOrigins.argument(origin),
                                                    seen)
                                                : isNew(flow, origin))));
  }

  private boolean isNew(MethodFlow flow, int origin) {
    MethodInfo maker = model.callee(flow.insn(origin));
    boolean isMade =
        InstructionQueries.opcode(flow, origin) == Opcodes.NEW
            || (maker != null
                && model.stating(new AliasedResult(maker, 0)) == null
                && !proofs.of(new NotOwningResult(maker)).isTrue());
    return isMade && model.yieldsResource(flow, origin);
  }

  /** Whether a handler for any unchecked exception goes on to use the argument, as to close it. */
  private static boolean isGuarded(MethodFlow flow, int call, int argument) {
    return flow.handlers(call).stream()
            .anyMatch(
                block ->
                    block.type == null
                        || block.type.matches("java/lang/(Throwable|(Runtime)?Exception)"))
        && flow.operand(call, argument).stream()
            .allMatch(
                origin ->
                    InstructionQueries.uses(flow, origin).stream()
                        .anyMatch(
                            use -> use > call && !InstructionQueries.normalPaths(flow).get(use)));
  }

  /**
   * Such a channel has no obligation in the checker's eyes, so its wrapper would have none either.
   */
  private boolean mayGetFalseAlias(AliasedResult goal) {
    ClassInfo parameter =
        model.hierarchy().classOf(goal.method().argumentTypes().get(goal.argument()));
    return parameter != null
        && parameter.origin().isJdk()
        && model.context().uses().calleesNamed("accept").stream()
            .anyMatch(
                accept ->
                    written.isFalseAlias(accept)
                        && model.isCalledWith(
                            accept,
                            (flow, call) ->
                                InstructionQueries.uses(flow, call).stream()
                                    .anyMatch(use -> flow.insn(use) instanceof MethodInsnNode)));
  }

  private boolean reopens(MethodInfo method) {
    CreatesObligation promise = new CreatesObligation(method);
    return proofs.find(promise) != null || isWritten(promise);
  }

  private boolean givesAway(AliasedResult goal) {
    MethodInfo method = goal.method();
    MethodFlow flow =
        OwnershipContext.isChecked(method.owner()) ? model.context().flows().of(method) : null;
    for (int index = 0; flow != null && index < flow.size(); index++) {
      MethodInfo callee = model.callee(flow.insn(index));
      for (int position = 0; callee != null && position < flow.operandCount(index); position++) {
        if (flow.operand(index, position).contains(ValueOrigins.ofArgument(goal.argument()))
            && callee.parameterOf(position) >= 1
            && !holds(new AliasedResult(callee, position))
            && model.stating(new AliasedResult(callee, position)) == null
            && proofs.of(new OwningParameter(callee, position)).isWitnessed()) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean hasOwnership(MethodInfo method, Target target) {
    return Stream.of(
            KnownAnnotation.OWNING.type(),
            KnownAnnotation.NOT_OWNING.type(),
            KnownAnnotation.MUST_CALL_ALIAS.type())
        .anyMatch(annotation -> written.has(method, target, annotation));
  }

  private boolean isAlias(MethodInfo method) {
    return IntStream.range(method.argumentOf(1), method.argumentTypes().size())
        .mapToObj(argument -> new AliasedResult(method, argument))
        .anyMatch(this::holds);
  }

  /** An alias says more than the others: it also serves a caller who borrowed the argument. */
  private boolean holds(AliasedResult goal) {
    return MustCallAliasProver.isPossible(model, goal) && proofs.of(goal).holds();
  }

  static @Nullable MethodInfo methodOf(OwnershipClaim promise) {
    if (promise instanceof CreatesObligation reopens) {
      return reopens.method();
    }
    return promise instanceof MethodGoal goal ? goal.method() : null;
  }
}
