package dev.stubsmith.audit;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One entry of {@code infer --json}.
 *
 * @param values each annotation element as a list of strings
 * @param contracts the methods whose trusted contracts the proof relied on
 */
record AuditedFact(
    String className,
    String member,
    String target,
    String annotation,
    Map<String, List<String>> values,
    List<String> contracts) {

  /** Proposals are left out, since they need not be true. */
  static List<AuditedFact> parseAll(String json) {
    JsonArray facts = JsonParser.parseString(json).getAsJsonObject().getAsJsonArray("facts");
    return facts.asList().stream()
        .filter(fact -> !fact.getAsJsonObject().has("proposed"))
        .map(fact -> parse(fact.getAsJsonObject()))
        .toList();
  }

  private static AuditedFact parse(JsonObject json) {
    Map<String, List<String>> values = new TreeMap<>();
    if (json.has("values")) {
      json.getAsJsonObject("values").asMap().forEach((k, value) -> values.put(k, strings(value)));
    }
    return new AuditedFact(
        json.get("class").getAsString(),
        json.has("member") ? json.get("member").getAsString() : "",
        json.get("target").getAsString(),
        json.get("annotation").getAsString(),
        values,
        json.has("contracts") ? strings(json.get("contracts")) : List.of());
  }

  private static List<String> strings(JsonElement value) {
    return value.isJsonArray()
        ? value.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList()
        : List.of(value.getAsString());
  }

  List<String> values(String element) {
    return values.getOrDefault(element, List.of());
  }

  boolean restsOnContract() {
    return !contracts.isEmpty();
  }

  boolean isOnParameter() {
    return target.startsWith("parameter ");
  }

  @Override
  public String toString() {
    String arguments = values.isEmpty() ? "" : values.toString();
    return "@" + annotation + arguments + " on " + target + " of " + className + "#" + member;
  }
}
