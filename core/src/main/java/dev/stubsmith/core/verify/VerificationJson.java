package dev.stubsmith.core.verify;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.stubsmith.checker.run.CheckerCrash;
import dev.stubsmith.checker.run.Warning;
import java.util.List;
import java.util.function.Function;

/** A verification as JSON, format 1. */
final class VerificationJson {
  private static final int FORMAT = 1;

  private VerificationJson() {}

  static String of(Verification verification) {
    JsonObject json = new JsonObject();
    json.addProperty("format", FORMAT);
    json.add("checkers", array(verification.comparisons(), each -> checker(each, verification)));
    Verification.PruningResult pruning = verification.pruning();
    if (pruning != null) {
      JsonObject counts = new JsonObject();
      counts.addProperty("kept", pruning.kept());
      counts.addProperty("total", pruning.total());
      json.add("pruned", counts);
    }
    return new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(json) + "\n";
  }

  private static JsonObject checker(WarningComparison comparison, Verification verification) {
    JsonObject json = new JsonObject();
    json.addProperty("checker", comparison.checker().name());
    json.addProperty("before", comparison.before().size());
    json.addProperty("after", comparison.after().size());
    json.add("removed", array(comparison.removed(), VerificationJson::warning));
    json.add("added", array(comparison.added(), VerificationJson::warning));
    json.add("remaining", array(comparison.remaining(), VerificationJson::warning));
    if (verification.pruning() != null) {
      List<Verification.Exposed> exposed = verification.exposedBy(comparison.checker());
      json.add("exposed", array(exposed, each -> warning(each.warning())));
    }
    if (!comparison.stubProblems().isEmpty()) {
      json.add("stubProblems", array(comparison.stubProblems(), JsonPrimitive::new));
    }
    JsonArray crashes = array(comparison.crashesBefore(), crash -> crash("before", crash));
    crashes.addAll(array(comparison.crashesAfter(), crash -> crash("after", crash)));
    if (!crashes.isEmpty()) {
      json.add("crashes", crashes);
    }
    return json;
  }

  private static JsonObject warning(Warning warning) {
    JsonObject json = new JsonObject();
    json.addProperty("file", warning.file());
    json.addProperty("line", warning.line());
    json.addProperty("key", warning.key());
    return json;
  }

  private static JsonObject crash(String run, CheckerCrash crash) {
    JsonObject json = new JsonObject();
    json.addProperty("run", run);
    json.addProperty("file", crash.file());
    json.addProperty("line", crash.line());
    json.addProperty("trace", crash.trace());
    return json;
  }

  private static <T> JsonArray array(List<T> items, Function<T, JsonElement> toJson) {
    JsonArray array = new JsonArray();
    items.forEach(item -> array.add(toJson.apply(item)));
    return array;
  }
}
