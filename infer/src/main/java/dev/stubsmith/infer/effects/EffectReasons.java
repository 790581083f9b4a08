package dev.stubsmith.infer.effects;

import dev.stubsmith.infer.effects.heap.Location;
import dev.stubsmith.infer.effects.heap.Summary;
import dev.stubsmith.infer.fact.Reason;
import dev.stubsmith.infer.fact.Step;
import dev.stubsmith.infer.flow.Trail;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts the evidence for a bound into words. */
final class EffectReasons {
  private EffectReasons() {}

  static Reason of(Summary bound) {
    Map<Location, Trail> trails = new LinkedHashMap<>();
    bound.writes().forEach((cell, trail) -> trails.putIfAbsent(cell.location(), trail));
    String summary =
        trails.isEmpty()
            ? "writes nothing that existed before the call"
            : trails.values().iterator().next().summary();
    if (trails.size() > 1) {
      summary += " (and " + (trails.size() - 1) + " more)";
    }
    List<List<Step>> chains =
        trails.values().stream().map(Trail::steps).filter(chain -> !chain.isEmpty()).toList();
    return new Reason(
        summary, chains, bound.contracts().stream().map(MethodInfo::toString).sorted().toList());
  }
}
