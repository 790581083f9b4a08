package dev.stubsmith.core.infer;

import com.google.gson.FormattingStyle;
import com.google.gson.stream.JsonWriter;
import dev.stubsmith.infer.fact.Fact;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Value;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes facts as JSON, format 1, one fact to a line so that diffs stay readable. */
final class FactsJson {
  private static final int FORMAT = 1;

  private FactsJson() {}

  static String of(List<Fact> facts) {
    StringWriter text = new StringWriter();
    text.write("{\"format\": " + FORMAT + ", \"facts\": [");
    String separator = "\n  ";
    for (Fact fact : facts) {
      text.write(separator);
      separator = ",\n  ";
      try (JsonWriter json = new JsonWriter(text)) {
        json.setFormattingStyle(FormattingStyle.COMPACT.withSpaceAfterSeparators(true));
        write(fact, json);
      } catch (IOException impossible) {
        throw new UncheckedIOException(impossible);
      }
    }
    return text.append("\n]}\n").toString();
  }

  private static void write(Fact fact, JsonWriter json) throws IOException {
    Claim claim = fact.claim();
    json.beginObject();
    json.name("class").value(claim.member().className());
    json.name("member").value(claim.member().name() + claim.member().descriptor());
    json.name("target").value(claim.target().label());
    if (!claim.target().typePath().isEmpty()) {
      json.name("typePath").value(claim.target().typePath());
    }
    json.name("annotation").value(claim.annotation().simpleName());
    json.name("values").beginObject();
    for (Map.Entry<String, Value> element : claim.annotation().values().entrySet()) {
      write(element.getValue(), json.name(element.getKey()));
    }
    json.endObject();
    json.name("why").value(fact.reason().summary());
    if (!fact.reason().contracts().isEmpty()) {
      write(Value.texts(fact.reason().contracts()), json.name("contracts"));
    }
    if (fact.standing() == Fact.Standing.DECLARED) {
      json.name("new").value(false);
    } else if (fact.standing() == Fact.Standing.FROM_WPI) {
      json.name("source").value("wpi");
    }
    json.endObject();
  }

  private static void write(Value value, JsonWriter json) throws IOException {
    if (value instanceof Value.ArrayValue array) {
      json.beginArray();
      for (Value item : array.items()) {
        write(item, json);
      }
      json.endArray();
    } else if (value instanceof Value.BooleanValue bool) {
      json.value(bool.truth());
    } else if (value instanceof Value.IntegerValue whole) {
      json.value(whole.number());
    } else if (value instanceof Value.ClassLiteral literal) {
      json.value(literal.name());
    } else {
      json.value(value instanceof Value.StringValue text ? text.text() : value.toString());
    }
  }
}
