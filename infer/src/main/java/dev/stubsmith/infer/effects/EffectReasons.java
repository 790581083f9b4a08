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

/** Puts the evidence for a bound into words. */
final class EffectReasons {
  private EffectReasons() {}

  static Reason of(EffectSummary bound) {
    Map<HeapLocation, EvidenceChain> trails = new LinkedHashMap<>();
    bound.writes().forEach((cell, trail) -> trails.putIfAbsent(cell.location(), trail));
    String summary =
        trails.isEmpty()
            ? "writes nothing that existed before the call"
            : trails.values().iterator().next().summary();
    if (trails.size() > 1) {
      summary += " (and " + (trails.size() - 1) + " more)";
    }
    List<List<EvidenceStep>> chains =
        trails.values().stream()
            .map(EvidenceChain::steps)
            .filter(chain -> !chain.isEmpty())
            .toList();
    return new Reason(
        summary, chains, bound.contracts().stream().map(MethodInfo::toString).sorted().toList());
  }
}
