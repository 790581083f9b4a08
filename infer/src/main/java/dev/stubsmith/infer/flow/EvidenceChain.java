package dev.stubsmith.infer.flow;

import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A chain of evidence that shares its tail with the callee's. Its text is made only when read. */
public final class EvidenceChain {
  /** Longer chains are shown with their middle left out. */
  private static final int MAX_STEPS = 30;

  private static final int NO_INSTRUCTION = -1;

  private final MethodInfo method;
  private final int index;
  private final String verb;
  private final Object subject;
  private final @Nullable EvidenceChain rest;
  private final EvidenceChain last;
  private final int length;

  /** A callee, with what is known of it without looking inside. */
  private record Clause(MethodInfo callee, EvidenceChain remark) {
    @Override
    public String toString() {
      return name(callee) + " (which " + remark.action() + ")";
    }
  }

  private EvidenceChain(
      MethodInfo method, int index, String verb, Object subject, @Nullable EvidenceChain rest) {
    this.method = method;
    this.index = index;
    this.verb = verb;
    this.subject = subject;
    this.rest = rest;
    this.last = rest == null ? this : rest.last;
    this.length = rest == null ? 1 : rest.length + 1;
  }

  /** The deciding instruction, which reads "{@code verb subject}". */
  public static EvidenceChain at(MethodFlow flow, int index, String verb, Object subject) {
    return new EvidenceChain(flow.method(), index, verb, subject, null);
  }

  /**
   * A remark on a method as a whole, such as "is native". It merges into the call that leads here.
   */
  public static EvidenceChain remark(MethodInfo method, String verb, Object subject) {
    return new EvidenceChain(method, NO_INSTRUCTION, verb, subject, null);
  }

  /** A call that leads to {@code rest}, or is itself the last step if that is null. */
  public static EvidenceChain call(
      MethodFlow flow, int index, MethodInfo callee, @Nullable EvidenceChain rest) {
    return call(flow.method(), index, callee, rest);
  }

  private static EvidenceChain call(
      MethodInfo caller, int index, MethodInfo callee, @Nullable EvidenceChain rest) {
    return rest != null && rest.index == NO_INSTRUCTION
        ? new EvidenceChain(caller, index, "calls", new Clause(rest.method, rest), null)
        : new EvidenceChain(caller, index, "calls", callee, rest);
  }

  /** This chain, which ends at a call, continued inside the callee. */
  public EvidenceChain then(EvidenceChain inside) {
    if (index == NO_INSTRUCTION) {
      return inside;
    }
    MethodInfo callee = lastNamed(inside.method);
    EvidenceChain joined = call(last.method, last.index, callee, inside);
    List<EvidenceChain> before = links();
    for (int i = before.size() - 2; i >= 0; i--) {
      EvidenceChain link = before.get(i);
      joined = new EvidenceChain(link.method, link.index, link.verb, link.subject, joined);
    }
    return joined;
  }

  /** This chain, or if it is a remark on {@code standIn}, the same remark on another method. */
  public EvidenceChain replacing(MethodInfo standIn, MethodInfo other) {
    return index == NO_INSTRUCTION && method.equals(standIn) ? remark(other, verb, subject) : this;
  }

  /** Where the chain starts. */
  public InstructionSite site() {
    return new InstructionSite(method, index);
  }

  /** The method that the last step calls, if the chain ends at a call and not within the callee. */
  public @Nullable MethodInfo lastCallee() {
    return last.subject instanceof MethodInfo callee ? callee : null;
  }

  /** The method that the last step calls, with or without a remark on it, or else the given one. */
  public MethodInfo lastNamed(MethodInfo otherwise) {
    return last.subject instanceof Clause clause
        ? clause.callee()
        : Objects.requireNonNullElse(lastCallee(), otherwise);
  }

  /** The method in which the chain ends. */
  public MethodInfo lastMethod() {
    return last.method;
  }

  /** This chain as the whole of a reason. */
  public Reason reason() {
    return Reason.of(summary(), steps());
  }

  /** One line: the last step, and the first call on the way to it. */
  public String summary() {
    if (index == NO_INSTRUCTION) {
      return name(method) + " " + action();
    }
    return rest == null
        ? step().toString()
        : last.step() + ", through " + name(subject) + " at " + step().position();
  }

  /** The steps, worked out when they are first read. */
  public List<EvidenceStep> steps() {
    return new AbstractList<>() {
      @Override
      public EvidenceStep get(int position) {
        EvidenceChain link = links().get(position);
        boolean cut = length > MAX_STEPS && position == MAX_STEPS - 2;
        return cut
            ? link.step("makes " + (link.length - 1) + " more calls, starting")
            : link.step();
      }

      @Override
      public int size() {
        return index == NO_INSTRUCTION ? 0 : Math.min(length, MAX_STEPS);
      }
    };
  }

  private List<EvidenceChain> links() {
    List<EvidenceChain> links = new ArrayList<>();
    for (EvidenceChain link = this;
        link.rest != null && links.size() < MAX_STEPS - 1;
        link = link.rest) {
      links.add(link);
    }
    links.add(last);
    return links;
  }

  private EvidenceStep step() {
    return step(action());
  }

  private EvidenceStep step(String action) {
    return method.step(method.line(index), action);
  }

  private String action() {
    if (subject instanceof FieldInfo field && field.owner().equals(method.owner())) {
      return verb + " " + field.name();
    }
    return (verb + " " + name(subject)).strip();
  }

  private static String name(Object subject) {
    if (subject instanceof MethodInfo callee && callee.name().startsWith("lambda$")) {
      return "a lambda in " + callee.owner();
    }
    return subject instanceof MethodInfo callee && callee.owner().isLambda()
        ? "a lambda or method reference"
        : subject.toString();
  }
}
