package dev.stubsmith.core.report;

import static dev.stubsmith.core.report.Json.object;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A report in SARIF 2.1.0. Section numbers are those of the OASIS standard. */
final class SarifReport {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  private SarifReport() {}

  static String render(DriftReport report) {
    List<Map<String, Object>> rules =
        Stream.of(FindingKind.values())
            .map(kind -> object("id", kind.label(), "shortDescription", message(kind.meaning())))
            .toList();
    List<Map<String, Object>> results =
        report.findings().stream().map(finding -> result(finding, report.failOn())).toList();
    Map<String, Object> run =
        object("tool", object("driver", object("name", "Stubsmith", "rules", rules)));
    run.put("results", results);
    run.put("properties", object("summary", report.summary(), "advice", report.advice()));
    return Json.print(object("$schema", SCHEMA, "version", "2.1.0", "runs", List.of(run)));
  }

  private static Map<String, Object> result(Finding finding, FailOn failOn) {
    FindingKind kind = finding.kind();
    Map<String, Object> result = object("ruleId", kind.label());
    boolean warns = kind == FindingKind.UNPROVED && finding.waiver().isEmpty();
    result.put("level", finding.fails(failOn) ? "error" : warns ? "warning" : "note");
    List<String> text = new ArrayList<>(List.of(finding.headline()));
    text.addAll(finding.notes());
    result.put("message", message(String.join("\n", text)));
    result.put("locations", List.of(location(finding.anchor())));
    if (!finding.anchor().equals(finding.location())) {
      result.put("relatedLocations", List.of(location(finding.location(), "The promise")));
    }
    if (!finding.chains().isEmpty()) {
      result.put("codeFlows", finding.chains().stream().map(SarifReport::codeFlow).toList());
    }
    result.put("partialFingerprints", object("stubsmithId/v1", finding.id()));
    // 3.27.23: either every result of a run has this property, or none has.
    result.put(
        "suppressions",
        finding.waiver().stream()
            .map(reason -> object("kind", "external", "justification", reason))
            .toList());
    return result;
  }

  private static Map<String, Object> codeFlow(List<TraceStep> chain) {
    List<Map<String, Object>> steps = new ArrayList<>();
    for (TraceStep step : chain) {
      steps.add(object("location", location(step.location(), step.member() + " " + step.action())));
    }
    return object("threadFlows", List.of(object("locations", steps)));
  }

  private static Map<String, Object> location(SourceLocation location, String text) {
    Map<String, Object> json = location(location);
    json.put("message", message(text));
    return json;
  }

  private static Map<String, Object> location(SourceLocation location) {
    Map<String, Object> physical = object("artifactLocation", object("uri", uri(location.file())));
    if (location.line() > 0) {
      physical.put("region", object("startLine", location.line()));
    }
    return object("physicalLocation", physical);
  }

  /** 3.11.5 and 3.11.6: single braces would be a placeholder, and {@code [a](b)} a link. */
  private static Map<String, Object> message(String text) {
    return object("text", text.replace("{", "{{").replace("}", "}}").replace("](", "\\]("));
  }

  /** A relative path becomes a relative reference, any other a file URI. */
  private static String uri(String file) {
    boolean hasDrive = file.matches("[A-Za-z]:/.*");
    StringBuilder uri =
        new StringBuilder(hasDrive ? "file:///" : file.startsWith("/") ? "file://" : "");
    for (byte b : file.getBytes(StandardCharsets.UTF_8)) {
      char c = (char) (b & 0xff);
      boolean plain =
          (c < 0x80 && Character.isLetterOrDigit(c))
              || "-._~/$!".indexOf(c) >= 0
              || (c == ':' && hasDrive);
      uri.append(plain ? String.valueOf(c) : String.format("%%%02X", (int) c));
    }
    return uri.toString();
  }
}
