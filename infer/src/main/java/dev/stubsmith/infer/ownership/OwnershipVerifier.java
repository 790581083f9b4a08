package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.VerdictKind;
import dev.stubsmith.infer.ownership.emit.TrustedCalls;
import dev.stubsmith.infer.ownership.fields.DisposerChooser;
import dev.stubsmith.infer.ownership.fields.OwningCollections;
import dev.stubsmith.infer.ownership.model.MethodGoal;
import dev.stubsmith.infer.ownership.model.MethodGoal.AliasedResult;
import dev.stubsmith.infer.ownership.model.OwnershipClaim;
import dev.stubsmith.infer.ownership.model.OwnershipContext;
import dev.stubsmith.infer.ownership.model.OwnershipProof;
import dev.stubsmith.infer.ownership.model.OwnershipProof.Status;
import dev.stubsmith.infer.ownership.model.ResourceExpression;
import dev.stubsmith.infer.ownership.model.TypeVariableUses;
import dev.stubsmith.infer.ownership.prove.GenericCodeProver;
import dev.stubsmith.infer.ownership.prove.ProofTable;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Target.TargetKind;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.semantics.KnownAnnotation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The check of written ownership annotations against the code.
 *
 * @param proposals the checked facts for which this run has evidence, if it proposes any
 */
record OwnershipVerifier(
    OwnershipContext model, ProofTable proofs, Map<Member, List<Fact>> proposals) {
  private static final Comparator<OwnershipProof> BY_STATUS =
      Comparator.comparing(OwnershipProof::status);

  Optional<Verdict> verdict(Claim claim) {
    Program program = model.context().program();
    Member member = claim.member();
    ClassInfo type = program.classOf(member);
    FieldInfo field = program.field(member);
    MethodInfo method = member.isMethod() ? program.method(member) : null;
    OwnershipProof proof = null;
    if (method != null) {
      proof = onMethod(claim, method);
    } else if (field != null) {
      proof = onField(claim.annotation(), field);
    } else if (type != null && member.isClass()) {
      proof = onClass(claim.annotation(), type);
    }
    if (proof != null && !proof.isTrue()) {
      proof = Objects.requireNonNullElse(evidence(claim), proof);
    }
    return Optional.ofNullable(proof)
        .map(found -> new Verdict(outcome(found), proofs.reason(found)));
  }

  /** A proposal stands for as long as there is evidence for it, and the checker judges the rest. */
  private @Nullable OwnershipProof evidence(Claim claim) {
    for (Fact fact : proposals.getOrDefault(claim.member(), List.of())) {
      if (implies(fact.claim(), claim) || fact.claim().equals(claim)) {
        List<List<EvidenceStep>> chains = fact.reason().chains();
        return OwnershipProof.of(
            Status.HOLDS,
            chains.isEmpty()
                ? new EvidenceStep(claim.member(), "", 0, fact.reason().summary())
                : chains.get(0).get(0));
      }
    }
    return null;
  }

  private static VerdictKind outcome(OwnershipProof proof) {
    return switch (proof.status()) {
      case HOLDS, UNVERIFIABLE -> VerdictKind.HOLDS;
      case UNPROVED -> VerdictKind.UNPROVED;
      case BROKEN -> VerdictKind.BROKEN;
    };
  }

  private @Nullable OwnershipProof onMethod(Claim claim, MethodInfo method) {
    Target target = claim.target();
    boolean onArgument = target.kind() == TargetKind.PARAMETER || target.equals(Target.RECEIVER);
    int argument =
        target.kind() == TargetKind.PARAMETER ? method.argumentOf(target.parameter()) : 0;
    if (onArgument && argument >= method.argumentTypes().size()) {
      return null;
    }
    return switch (KnownAnnotation.of(claim.annotation())) {
      case NOT_OWNING ->
          onArgument ? harmless(method) : proofs.of(new MethodGoal.NotOwningResult(method));
      case OWNING -> onArgument ? owning(method, argument) : harmless(method);
      case MUST_CALL_ALIAS ->
          onArgument ? proofs.of(new AliasedResult(method, argument)) : anyAlias(method);
      case ENSURES_CALLED_METHODS -> postcondition(claim.annotation(), method, false);
      case ENSURES_CALLED_METHODS_ON_EXCEPTION -> postcondition(claim.annotation(), method, true);
      case ENSURES_CALLED_METHODS_VARARGS -> varargs(claim.annotation(), method);
      case ALWAYS_CALLS -> trustedCalls(claim.annotation(), method);
      case ALLOWS_RESOURCES -> GenericCodeProver.prove(model, proofs, method);
      case CREATES_MUST_CALL_FOR -> harmless(method);
      case MUST_CALL -> method.isConstructor() ? restated(claim, method, argument) : null;
      default -> null;
    };
  }

  private OwnershipProof owning(MethodInfo method, int argument) {
    boolean mayBeResource =
        !model.resources().ofArgument(method, argument).isEmpty()
            || TypeVariableUses.isArgument(method, argument);
    return mayBeResource
        ? proofs.of(new MethodGoal.OwningParameter(method, argument))
        : OwnershipProof.of(
            Status.UNPROVED, method, "takes a type that is not known to be a resource");
  }

  private static OwnershipProof harmless(MethodInfo method) {
    return OwnershipProof.of(Status.HOLDS, method, "relieves no caller of a duty");
  }

  /** Only the {@code @MustCall} that goes with a wrapper's constructor is this analysis's. */
  private @Nullable OwnershipProof restated(Claim claim, MethodInfo method, int argument) {
    List<String> own = model.resources().of(method.argumentTypes().get(argument));
    return !own.isEmpty() && claim.annotation().texts("value").containsAll(own)
        ? harmless(method)
        : null;
  }

  private OwnershipProof anyAlias(MethodInfo method) {
    return IntStream.range(method.isConstructor() ? 1 : 0, method.argumentTypes().size())
        .filter(argument -> method.argumentTypes().get(argument).getSort() == Type.OBJECT)
        .mapToObj(argument -> new AliasedResult(method, argument))
        .map(proofs::of)
        .min(BY_STATUS)
        .orElseGet(
            () -> OwnershipProof.of(Status.BROKEN, method, "has no parameter to be an alias of"));
  }

  private OwnershipProof postcondition(Annotation annotation, MethodInfo method, boolean onThrow) {
    List<OwnershipProof> parts = new ArrayList<>();
    for (String expression : annotation.texts("value")) {
      ResourceExpression subject = ResourceExpression.parse(expression, method, model.hierarchy());
      if (subject == null) {
        boolean simple = expression.matches("#\\d+|this\\.[\\p{javaJavaIdentifierPart}]+");
        boolean gone = simple && model.hierarchy().isComplete(method.owner());
        String action = (gone ? "has no " : "is not analysed for the expression ") + expression;
        parts.add(OwnershipProof.of(gone ? Status.BROKEN : Status.UNPROVED, method, action));
        continue;
      }
      for (String name : annotation.texts("methods")) {
        parts.add(proofs.of(new MethodGoal.CallsMethod(method, subject, name, onThrow)));
      }
    }
    return parts.stream().max(BY_STATUS).orElseGet(() -> harmless(method));
  }

  private OwnershipProof varargs(Annotation annotation, MethodInfo method) {
    if (!method.has(Opcodes.ACC_VARARGS)) {
      return OwnershipProof.of(Status.BROKEN, method, "has no variable arguments");
    }
    ResourceExpression each =
        ResourceExpression.of(method.argumentTypes().size() - 1).eachElement();
    return annotation.texts("value").stream()
        .map(name -> proofs.of(new MethodGoal.CallsMethod(method, each, name, false)))
        .max(BY_STATUS)
        .orElseGet(() -> harmless(method));
  }

  private OwnershipProof trustedCalls(Annotation annotation, MethodInfo method) {
    return TrustedCalls.ELEMENTS.stream()
        .flatMap(
            element ->
                annotation.texts(element).stream()
                    .map(
                        entry ->
                            TrustedCalls.goal(method, element, entry, model.hierarchy())
                                .map(proofs::of)
                                .orElseGet(
                                    () ->
                                        OwnershipProof.of(
                                            Status.BROKEN,
                                            method,
                                            "has nothing that the entry "
                                                + entry
                                                + " could mean"))))
        .max(BY_STATUS)
        .orElseGet(() -> harmless(method));
  }

  private OwnershipProof onCollection(Annotation annotation, FieldInfo field) {
    if (model.confined().calls(field).isEmpty()) {
      return OwnershipProof.of(
          Status.UNPROVED,
          DisposerChooser.step(
              field.owner(), "holds a container that may be filled or emptied unseen"));
    }
    if (KnownAnnotation.NOT_OWNING_COLLECTION.matches(annotation)) {
      return OwnershipProof.of(
          Status.HOLDS,
          DisposerChooser.step(
              field.owner(), "gets elements only where the checker sees them added"));
    }
    if (new Value.BooleanValue(true).equals(annotation.values().get("newKeys"))
        && !new OwningCollections(model, proofs, field).hasNewKeys()) {
      return OwnershipProof.of(
          Status.UNPROVED, DisposerChooser.step(field.owner(), "may displace an element with put"));
    }
    return Objects.requireNonNullElseGet(
        proofs.find(new OwnershipClaim.CollectionField(field, true)),
        () ->
            OwnershipProof.of(
                Status.UNPROVED,
                DisposerChooser.step(field.owner(), "is not known to hold resources")));
  }

  private @Nullable OwnershipProof onField(Annotation written, FieldInfo field) {
    ClassInfo type = field.owner();
    String annotation = written.type();
    if (KnownAnnotation.OWNING_COLLECTION.matches(written)
        || KnownAnnotation.NOT_OWNING_COLLECTION.matches(written)) {
      return onCollection(written, field);
    }
    if (annotation.equals(KnownAnnotation.NOT_OWNING.type())) {
      return OwnershipProof.of(
          Status.HOLDS, DisposerChooser.step(type, "relieves nobody of a duty"));
    }
    if (!annotation.equals(KnownAnnotation.OWNING.type())) {
      return null;
    }
    OwnershipProof decided = proofs.find(new OwnershipClaim.OwningField(field));
    if (decided != null && (decided.holds() || field.isStatic())) {
      return decided;
    }
    if (field.isStatic() || model.resources().of(field).isEmpty()) {
      return OwnershipProof.of(
          Status.UNPROVED, DisposerChooser.step(type, "is not known to hold a resource"));
    }
    // The obligation may stand in the very stubs that are being checked, so any method may be it.
    List<String> disposers = model.resources().of(type);
    if (disposers.isEmpty()) {
      disposers = DisposerChooser.eligible(type).stream().map(MethodInfo::name).toList();
    }
    return disposers.isEmpty()
        ? OwnershipProof.of(
            Status.BROKEN, DisposerChooser.step(type, "has no method that could dispose of it"))
        : DisposerChooser.disposal(model, proofs, field, disposers);
  }

  /** An obligation is a wish, not a statement about the code; it only has to be possible. */
  private @Nullable OwnershipProof onClass(Annotation annotation, ClassInfo type) {
    if (KnownAnnotation.ALLOWS_RESOURCES.matches(annotation)) {
      return GenericCodeProver.prove(model, proofs, type);
    }
    if (!KnownAnnotation.INHERITABLE_MUST_CALL.matches(annotation)
        && !KnownAnnotation.MUST_CALL_ONE_OF.matches(annotation)) {
      return null;
    }
    for (String name : annotation.texts("value")) {
      if (model.hierarchy().supertypes(type).stream().allMatch(t -> t.methods(name).isEmpty())) {
        Status status = model.hierarchy().isComplete(type) ? Status.BROKEN : Status.UNPROVED;
        return OwnershipProof.of(status, DisposerChooser.step(type, "has no method " + name));
      }
    }
    return OwnershipProof.of(
        Status.HOLDS, DisposerChooser.step(type, "has the methods that must be called"));
  }

  boolean implies(Claim promise, Claim fact) {
    Annotation promised = promise.annotation();
    Annotation found = fact.annotation();
    if (!declaration(promise.target()).equals(declaration(fact.target()))) {
      return false;
    }
    if (KnownAnnotation.MUST_CALL_ALIAS.matches(promised)) {
      return KnownAnnotation.MUST_CALL_ALIAS.matches(found)
          || KnownAnnotation.MUST_CALL.matches(found);
    }
    if (!promised.type().equals(found.type())) {
      return false;
    }
    return switch (KnownAnnotation.of(found)) {
      case ENSURES_CALLED_METHODS, ENSURES_CALLED_METHODS_ON_EXCEPTION ->
          expressions(promised).containsAll(expressions(found))
              && promised.texts("methods").containsAll(found.texts("methods"));
      case CREATES_MUST_CALL_FOR -> promised.texts("value").isEmpty() || promised.equals(found);
      case ALWAYS_CALLS ->
          TrustedCalls.ELEMENTS.stream()
              .allMatch(element -> promised.texts(element).containsAll(found.texts(element)));
      case MUST_CALL_ONE_OF ->
          Set.copyOf(promised.texts("value")).equals(Set.copyOf(found.texts("value")));
      case OWNING_COLLECTION, NOT_OWNING_COLLECTION, ALLOWS_RESOURCES ->
          promised.equals(found) || found.values().isEmpty();
      case NOT_OWNING, OWNING, MUST_CALL, INHERITABLE_MUST_CALL, ENSURES_CALLED_METHODS_VARARGS ->
          promised.texts("value").containsAll(found.texts("value"));
      default -> false;
    };
  }

  /** An annotation before a method's name may be read as the method's or as its result's. */
  private static Target declaration(Target target) {
    return target.equals(Target.RETURN) ? Target.METHOD : target;
  }

  private static List<String> expressions(Annotation annotation) {
    return annotation.texts("value").stream()
        .map(text -> text.strip().replaceFirst("^this\\.", ""))
        .toList();
  }
}
