package dev.stubsmith.infer.effects.solve;

import dev.stubsmith.infer.analysis.Context;
import dev.stubsmith.infer.contracts.Declared;
import dev.stubsmith.infer.contracts.Source;
import dev.stubsmith.infer.effects.contract.EffectAnnotations;
import dev.stubsmith.infer.effects.heap.Cell;
import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Ref;
import dev.stubsmith.infer.effects.heap.Refs;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.infer.flow.Flow;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Targets;
import dev.stubsmith.infer.solver.Equations;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Starts from "does nothing", so that recursion adds no effects of its own. */
final class EffectEquations implements Equations<Question, Summary> {
  /** A summary with more cells than this is far from any annotation, and slows every caller. */
  private static final int MAX_CELLS = 300;

  private static final int MAX_CALLBACKS = 32;

  private final Knowledge knowledge;
  private final Context context;
  private final boolean skipsUnknown;

  /** With {@code skipsUnknown}, summaries hold the writes that can be seen, and bound nothing. */
  EffectEquations(Knowledge knowledge, boolean skipsUnknown) {
    this.knowledge = knowledge;
    this.context = knowledge.context();
    this.skipsUnknown = skipsUnknown;
  }

  @Override
  public Summary initial(Question question) {
    return Summary.NOTHING;
  }

  @Override
  public Summary evaluate(Question question, Function<Question, Summary> solved) {
    if (question instanceof Question.Dispatched call) {
      return ofTargets(call, solved);
    }
    return question instanceof Question.Body
        ? ofBody(question.method(), solved)
        : bound(question.method(), solved);
  }

  private Summary ofBody(MethodInfo method, Function<Question, Summary> solved) {
    if (method.isIntrinsic()) {
      return unknown(method, "the JVM replaces with code of its own");
    }
    Flow flow = context.flows().of(method);
    if (flow == null) {
      return unknown(
          method,
          method.hasBody()
              ? "is too large or malformed"
              : method.isAbstract() ? "has no body" : "is native");
    }
    return new BodyWalk(flow, new Evaluation(knowledge, method, skips(method)), solved).summarise();
  }

  private boolean skips(MethodInfo method) {
    return skipsUnknown && method.owner().isInput();
  }

  private Summary ofTargets(Question.Dispatched call, Function<Question, Summary> solved) {
    Targets targets = context.dispatch().on(call.receiverType(), call.method());
    if (targets instanceof Targets.Unknown unseen) {
      return unknown(call.method(), unseen.cause());
    }
    Summary all = Summary.NOTHING;
    for (MethodInfo target : ((Targets.Known) targets).methods()) {
      Summary one =
          isHook(target)
              ? unknown(target, "is there to be overridden, perhaps by unseen code")
              : knowledge.callees().ofExactly(target, solved);
      all = one.unknown() != null && skips(call.method()) ? all : all.or(one);
      if (all.unknown() != null) {
        break;
      }
    }
    return all;
  }

  /**
   * A body that is empty or only throws tells nothing of what overriders are meant to do. Nor does
   * a protected one that just hands back a constant or a parameter.
   */
  private boolean isHook(MethodInfo method) {
    if (context.options().world() != World.OPEN || !method.hasBody()) {
      return false;
    }
    boolean placeholder =
        !method.hasReturn()
            || method.instructionCount() == 1
            || (method.has(Opcodes.ACC_PROTECTED) && !usesMembers(method));
    return placeholder && context.exposure().mayHaveUnseenOverriders(method);
  }

  private static boolean usesMembers(MethodInfo method) {
    return Arrays.stream(method.body().instructions.toArray())
        .anyMatch(insn -> insn instanceof FieldInsnNode || insn instanceof MethodInsnNode);
  }

  private Summary bound(MethodInfo method, Function<Question, Summary> solved) {
    Summary open = forAnyReceiver(method, solved);
    boolean runsStream = false;
    for (Cell cell : open.writes().keySet()) {
      runsStream |= cell.location() == Location.Special.PIPELINE;
    }
    if (open.unknown() != null
        || (open.callbacks().isEmpty() && !runsStream && !method.isConstructor())) {
      return open;
    }
    List<Refs> arguments = BodyWalk.argumentsOf(method);
    if (method.isConstructor()) {
      arguments.set(0, Refs.of(new Ref.Made(0, Type.getObjectType(method.owner().name()), false)));
    }
    Evaluation evaluation = new Evaluation(knowledge, method, skips(method));
    evaluation.repeat(
        () -> {
          new Calls(evaluation, solved, false).apply(open, arguments, CallSite.ANYWHERE);
          return false;
        });
    return evaluation.summarise(Refs.NONE);
  }

  /**
   * An input's own annotation is never used for it: its code has to speak. The exception is a JDK
   * method that only a built-in contract bounds, so that a pack covers {@code println}.
   */
  private Summary forAnyReceiver(MethodInfo method, Function<Question, Summary> solved) {
    if (method.owner().isInput() && !hasOnlyBuiltInBound(method)) {
      return byCode(method, solved);
    }
    return method.isOverridable()
        ? knowledge.callees().ofVirtual(method, method.owner(), solved)
        : knowledge.callees().ofExactly(method, solved);
  }

  private boolean hasOnlyBuiltInBound(MethodInfo method) {
    return method.owner().origin().isJdk()
        && !method.isAbstract()
        && !context.contracts().on(method).isEmpty()
        && context.contracts().on(method).stream()
            .filter(declared -> EffectAnnotations.isBound(declared.annotation()))
            .map(Declared::source)
            .collect(Collectors.toSet())
            .equals(Set.of(Source.BUILT_IN));
  }

  private Summary byCode(MethodInfo method, Function<Question, Summary> solved) {
    Summary own = method.isAbstract() ? Summary.NOTHING : solved.apply(new Question.Body(method));
    return method.isOverridable() && own.unknown() == null
        ? own.or(solved.apply(new Question.Dispatched(method, method.owner())))
        : own;
  }

  @Override
  public Summary combine(Question question, Summary known, Summary evaluated) {
    Summary both = known.or(evaluated);
    return both.writes().size() + both.stores().size() > MAX_CELLS
            || both.callbacks().size() > MAX_CALLBACKS
        ? unknown(question.method(), "writes too much to keep track of")
        : both;
  }

  /** The overriders of a JDK method are known only once the whole JDK has been indexed. */
  @Override
  public boolean isCostly(Question question) {
    return question instanceof Question.Dispatched call
        && context.dispatch().needsJdkIndex(call.receiverType());
  }

  @Override
  public Summary unknown(Question question) {
    context.overBudget(question.method());
    return unknown(question.method(), "is over the analysis budget");
  }

  private static Summary unknown(MethodInfo method, String remark) {
    return Summary.unknown(Trail.remark(method, remark, ""));
  }

  @Override
  public boolean isFinal(Summary summary) {
    return summary.unknown() != null;
  }
}
