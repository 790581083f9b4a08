package dev.stubsmith.core.report;

import com.google.gson.FormattingStyle;
import com.google.gson.stream.JsonWriter;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Value;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The writer of all JSON output. A document is a tree of maps, lists, strings, numbers, booleans
 * and annotation {@link Value}s.
 */
public final class Json {
  private Json() {}

  /** A mutable, ordered object with these alternating keys and values. */
  public static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  /** A mutable object that names the member and the target of a claim. */
  public static Map<String, Object> placeOf(Claim claim) {
    Member member = claim.member();
    String name = member.name() + member.descriptor();
    return object("class", member.className(), "member", name, "target", claim.target().label());
  }

  /** An indented document that ends in a line break. */
  public static String print(Map<String, Object> document) {
    return print(document, FormattingStyle.PRETTY) + "\n";
  }

  public static String printOnOneLine(Map<String, Object> object) {
    return print(object, FormattingStyle.COMPACT.withSpaceAfterSeparators(true));
  }

  private static String print(Object tree, FormattingStyle style) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      json.setFormattingStyle(style);
      write(tree, json);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  private static void write(Object tree, JsonWriter json) throws IOException {
    if (tree instanceof Map<?, ?> object) {
      json.beginObject();
      for (Map.Entry<?, ?> entry : object.entrySet()) {
        write(entry.getValue(), json.name((String) entry.getKey()));
      }
      json.endObject();
    } else if (tree instanceof List<?> items) {
      json.beginArray();
      for (Object item : items) {
        write(item, json);
      }
      json.endArray();
    } else if (tree instanceof Value value) {
      write(unwrap(value), json);
    } else if (tree instanceof Number || tree instanceof Boolean) {
      json.jsonValue(tree.toString());
    } else {
      json.value((String) tree);
    }
  }

  private static Object unwrap(Value value) {
    if (value instanceof Value.ArrayValue array) {
      return array.items();
    } else if (value instanceof Value.BooleanValue bool) {
      return bool.truth();
    } else if (value instanceof Value.IntegerValue integer) {
      return integer.number();
    } else if (value instanceof Value.ClassLiteral literal) {
      return literal.name();
    }
    return value instanceof Value.StringValue string ? string.text() : value.toString();
  }
}
