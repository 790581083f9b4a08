package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.effects.heap.EffectSummary;
import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.flow.EvidenceChain;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The explanation of a method's write set, for {@code explain} and the JSON. */
final class EffectReasons {
  private EffectReasons() {}

  static Reason of(EffectSummary bound) {
    Map<HeapLocation, EvidenceChain> byLocation = new LinkedHashMap<>();
    bound.writes().forEach((cell, evidence) -> byLocation.putIfAbsent(cell.location(), evidence));
    String summary =
        byLocation.isEmpty()
            ? "writes nothing that existed before the call"
            : byLocation.values().iterator().next().summary();
    if (byLocation.size() > 1) {
      summary += " (and " + (byLocation.size() - 1) + " more)";
    }
    List<List<EvidenceStep>> chains =
        byLocation.values().stream()
            .map(EvidenceChain::steps)
            .filter(chain -> !chain.isEmpty())
            .toList();
    return new Reason(
        summary, chains, bound.contracts().stream().map(MethodInfo::toString).sorted().toList());
  }
}
