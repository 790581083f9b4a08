package dev.stubsmith.core.report;

import static dev.stubsmith.core.report.Json.object;

import dev.stubsmith.stubs.claim.Claim;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A {@link DriftReport} as JSON. */
final class JsonReport {
  private static final int FORMAT = 1;

  private JsonReport() {}

  static String render(DriftReport report) {
    Map<String, Object> counts = object("held", report.held());
    for (FindingKind kind : FindingKind.values()) {
      counts.put(kind.label(), report.count(kind));
    }
    counts.put("waived", report.waived());
    counts.put("unjudged", report.unjudged());

    Map<String, Object> document = object("format", FORMAT, "failed", report.failed());
    document.put("counts", counts);
    document.put("findings", report.findings().stream().map(JsonReport::finding).toList());
    document.put("advice", report.advice());
    return Json.print(document);
  }

  private static Map<String, Object> finding(Finding finding) {
    Map<String, Object> json = object("kind", finding.kind().label(), "id", finding.id());
    json.putAll(location(finding.location()));
    if (finding.subject() instanceof FindingSubject.Annotated annotated) {
      Claim claim = annotated.claim();
      json.putAll(Json.placeOf(claim));
      json.put("annotation", claim.annotation().simpleName());
      json.put("promise", claim.annotation().toString());
    } else if (finding.subject() instanceof FindingSubject.Missing missing) {
      json.put("class", missing.className());
      json.put("member", missing.signature());
    }
    json.put("why", finding.why());
    json.put("chains", finding.chains().stream().map(JsonReport::chain).toList());
    json.put("notes", finding.notes());
    finding.waiver().ifPresent(reason -> json.put("waived", reason));
    return json;
  }

  private static List<Map<String, Object>> chain(List<TraceStep> chain) {
    List<Map<String, Object>> steps = new ArrayList<>();
    for (TraceStep step : chain) {
      Map<String, Object> json = object("member", step.member(), "action", step.action());
      json.putAll(location(step.location()));
      steps.add(json);
    }
    return steps;
  }

  private static Map<String, Object> location(SourceLocation location) {
    return object("file", location.file(), "line", location.line());
  }
}
