package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.flow.DeferredCode;
import dev.stubsmith.infer.flow.MethodFlow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * What the local and anonymous classes of one method read. A checker gives their code the
 * refinements from where they are declared, and any write may come before that code runs.
 */
final class LocalClassReads {

  /** A read, with the range of instructions at which its class may be declared. */
  private record Read(RefinedExpression expression, int first, int last) {}

  private final List<Read> reads = new ArrayList<>();

  LocalClassReads(AnalysisContext context, MethodFlow flow) {
    DeferredCode deferred = context.deferredCode();
    for (int index = 0; index < flow.size(); index++) {
      if (flow.insn(index) instanceof TypeInsnNode made) {
        for (MethodFlow body : deferred.madeBy(made)) {
          add(body, context, index, index);
        }
      }
    }
    for (MethodFlow body : deferred.declaredIn(flow.method())) {
      add(body, context, 0, flow.size() - 1);
    }
  }

  private void add(MethodFlow body, AnalysisContext context, int first, int last) {
    for (int index = 0; index < body.size(); index++) {
      RefinedExpression read = RefinedExpression.at(body, index, context.hierarchy());
      if (read != null) {
        reads.add(new Read(read, first, last));
      }
      new ContractExpressions(context)
          .namedAt(body.insn(index), ContractExpressions.PRECONDITION)
          .forEach(required -> reads.add(new Read(required, first, last)));
    }
  }

  List<RefinedExpression> expressions() {
    return reads.stream().map(Read::expression).toList();
  }

  boolean isEmpty() {
    return reads.isEmpty();
  }

  /** The instructions at which a class that may read the expression may be declared. */
  BitSet declaring(RefinedExpression expression) {
    BitSet places = new BitSet();
    reads.stream()
        .filter(read -> read.expression().resembles(expression))
        .forEach(read -> places.set(read.first(), read.last() + 1));
    return places;
  }
}
