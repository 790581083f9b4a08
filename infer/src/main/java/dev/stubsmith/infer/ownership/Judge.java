package dev.stubsmith.infer.ownership;

import dev.stubsmith.infer.fact.Verdict;
import dev.stubsmith.infer.fact.Verdict.Outcome;
import dev.stubsmith.infer.ownership.Proof.Status;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** Checks written ownership annotations against the code. */
record Judge(Model model, Proofs proofs) {
  private static final Comparator<Proof> BY_STATUS = Comparator.comparing(Proof::status);

  Optional<Verdict> verdict(Claim claim) {
    Program program = model.context().program();
    Member member = claim.member();
    ClassInfo type = program.classOf(member);
    FieldInfo field = program.field(member);
    MethodInfo method = member.isMethod() ? program.method(member) : null;
    Proof proof = null;
    if (method != null) {
      proof = onMethod(claim, method);
    } else if (field != null) {
      proof = onField(claim.annotation().type(), field);
    } else if (type != null && member.isClass()) {
      proof = onClass(claim.annotation(), type);
    }
    return Optional.ofNullable(proof)
        .map(found -> new Verdict(outcome(found), proofs.reason(found)));
  }

  private static Outcome outcome(Proof proof) {
    return switch (proof.status()) {
      case HOLDS, UNVERIFIABLE -> Outcome.HOLDS;
      case UNPROVED -> Outcome.UNPROVED;
      case BROKEN -> Outcome.BROKEN;
    };
  }

  private @Nullable Proof onMethod(Claim claim, MethodInfo method) {
    Target target = claim.target();
    boolean onArgument = target.kind() == Target.Kind.PARAMETER || target.equals(Target.RECEIVER);
    int argument =
        target.kind() == Target.Kind.PARAMETER ? method.argumentOf(target.parameter()) : 0;
    if (onArgument && argument >= method.argumentTypes().size()) {
      return null;
    }
    return switch (claim.annotation().type()) {
      case Names.NOT_OWNING -> onArgument ? harmless(method) : proofs.of(new Goal.Lends(method));
      case Names.OWNING -> onArgument ? owning(method, argument) : harmless(method);
      case Names.MUST_CALL_ALIAS ->
          onArgument ? proofs.of(new Goal.Wraps(method, argument)) : anyAlias(method);
      case Names.ENSURES -> postcondition(claim.annotation(), method, false);
      case Names.ENSURES_ON_EXCEPTION -> postcondition(claim.annotation(), method, true);
      case Names.CREATES_MUST_CALL_FOR -> harmless(method);
      case Names.MUST_CALL -> method.isConstructor() ? restated(claim, method, argument) : null;
      default -> null;
    };
  }

  private Proof owning(MethodInfo method, int argument) {
    boolean mayBeResource =
        !model.resources().ofArgument(method, argument).isEmpty()
            || TypeVariables.isArgument(method, argument);
    return mayBeResource
        ? proofs.of(new Goal.Takes(method, argument))
        : Proof.of(Status.UNPROVED, method, "takes a type that is not known to be a resource");
  }

  private static Proof harmless(MethodInfo method) {
    return Proof.of(Status.HOLDS, method, "relieves no caller of a duty");
  }

  /** Only the {@code @MustCall} that goes with a wrapper's constructor is this analysis's. */
  private @Nullable Proof restated(Claim claim, MethodInfo method, int argument) {
    List<String> own = model.resources().of(method.argumentTypes().get(argument));
    return !own.isEmpty() && claim.annotation().texts("value").containsAll(own)
        ? harmless(method)
        : null;
  }

  private Proof anyAlias(MethodInfo method) {
    return IntStream.range(method.isConstructor() ? 1 : 0, method.argumentTypes().size())
        .filter(argument -> method.argumentTypes().get(argument).getSort() == Type.OBJECT)
        .mapToObj(argument -> new Goal.Wraps(method, argument))
        .map(proofs::of)
        .min(BY_STATUS)
        .orElseGet(() -> Proof.of(Status.BROKEN, method, "has no parameter to be an alias of"));
  }

  private Proof postcondition(Annotation annotation, MethodInfo method, boolean onThrow) {
    List<Proof> parts = new ArrayList<>();
    for (String expression : annotation.texts("value")) {
      Subject subject = Subject.parse(expression, method, model.hierarchy());
      if (subject == null) {
        boolean simple = expression.matches("#\\d+|this\\.[\\p{javaJavaIdentifierPart}]+");
        boolean gone = simple && model.hierarchy().isComplete(method.owner());
        String action = (gone ? "has no " : "is not analysed for the expression ") + expression;
        parts.add(Proof.of(gone ? Status.BROKEN : Status.UNPROVED, method, action));
        continue;
      }
      for (String name : annotation.texts("methods")) {
        parts.add(proofs.of(new Goal.Calls(method, subject, name, onThrow)));
      }
    }
    return parts.stream().max(BY_STATUS).orElseGet(() -> harmless(method));
  }

  private @Nullable Proof onField(String annotation, FieldInfo field) {
    ClassInfo type = field.owner();
    if (annotation.equals(Names.NOT_OWNING)) {
      return Proof.of(Status.HOLDS, Disposers.step(type, "relieves nobody of a duty"));
    }
    if (!annotation.equals(Names.OWNING)) {
      return null;
    }
    Proof decided = proofs.find(new Promise.Owns(field));
    if (decided != null && (decided.holds() || field.isStatic())) {
      return decided;
    }
    if (field.isStatic() || model.resources().of(field).isEmpty()) {
      return Proof.of(Status.UNPROVED, Disposers.step(type, "is not known to hold a resource"));
    }
    // The obligation may stand in the very stubs that are being checked, so any method may be it.
    List<String> disposers = model.resources().of(type);
    if (disposers.isEmpty()) {
      disposers = Disposers.eligible(type).stream().map(MethodInfo::name).toList();
    }
    return disposers.isEmpty()
        ? Proof.of(Status.BROKEN, Disposers.step(type, "has no method that could dispose of it"))
        : Disposers.disposal(model, proofs, field, disposers);
  }

  /** An obligation is a wish, not a statement about the code; it only has to be possible. */
  private @Nullable Proof onClass(Annotation annotation, ClassInfo type) {
    if (!annotation.type().equals(Names.INHERITABLE_MUST_CALL)) {
      return null;
    }
    for (String name : annotation.texts("value")) {
      if (model.hierarchy().supertypes(type).stream().allMatch(t -> t.methods(name).isEmpty())) {
        Status status = model.hierarchy().isComplete(type) ? Status.BROKEN : Status.UNPROVED;
        return Proof.of(status, Disposers.step(type, "has no method " + name));
      }
    }
    return Proof.of(Status.HOLDS, Disposers.step(type, "has the methods that must be called"));
  }

  boolean implies(Claim promise, Claim fact) {
    Annotation promised = promise.annotation();
    Annotation found = fact.annotation();
    if (!declaration(promise.target()).equals(declaration(fact.target()))) {
      return false;
    }
    if (promised.type().equals(Names.MUST_CALL_ALIAS)) {
      return found.type().equals(Names.MUST_CALL_ALIAS) || found.type().equals(Names.MUST_CALL);
    }
    if (!promised.type().equals(found.type())) {
      return false;
    }
    return switch (found.type()) {
      case Names.ENSURES, Names.ENSURES_ON_EXCEPTION ->
          expressions(promised).containsAll(expressions(found))
              && promised.texts("methods").containsAll(found.texts("methods"));
      case Names.CREATES_MUST_CALL_FOR ->
          promised.texts("value").isEmpty() || promised.equals(found);
      case Names.NOT_OWNING, Names.OWNING, Names.MUST_CALL, Names.INHERITABLE_MUST_CALL ->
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
