package dev.stubsmith.stubs.claim;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An annotation with its values. Two are equal whatever the order of their elements, and whether or
 * not a lone value stands in braces.
 *
 * @param type the canonical name
 */
public record Annotation(String type, Map<String, Value> values) {
  private static final Pattern IDENTIFIER = Pattern.compile("\\p{javaJavaIdentifierPart}+");

  public Annotation {
    values = values.isEmpty() ? Map.of() : Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  public static Annotation of(String type) {
    return new Annotation(type, Map.of());
  }

  /** An annotation whose {@code value} is an array of strings. */
  public static Annotation of(String type, Collection<String> value) {
    return of(type).with("value", Value.texts(value));
  }

  public Annotation with(String element, Value value) {
    Map<String, Value> more = new LinkedHashMap<>(values);
    more.put(element, value);
    return new Annotation(type, more);
  }

  /** The words in all its strings: the names that its expressions may use. */
  public List<String> identifiers() {
    return values.keySet().stream()
        .flatMap(element -> texts(element).stream())
        .flatMap(text -> IDENTIFIER.matcher(text).results().map(MatchResult::group))
        .toList();
  }

  public String simpleName() {
    return type.substring(type.lastIndexOf('.') + 1);
  }

  /** The strings given for an element; none if it is absent. */
  public List<String> texts(String element) {
    List<String> texts = new ArrayList<>();
    Value value = values.get(element);
    for (Value item : value == null ? List.<Value>of() : value.items()) {
      if (item instanceof Value.StringValue text) {
        texts.add(text.text());
      }
    }
    return texts;
  }

  /** The strings and numbers given for an element, as plain text; anything else as its source. */
  public List<String> literals(String element) {
    List<String> texts = new ArrayList<>();
    Value value = values.get(element);
    for (Value item : value == null ? List.<Value>of() : value.items()) {
      texts.add(
          item instanceof Value.StringValue text
              ? text.text()
              : item instanceof Value.IntegerValue whole
                  ? Long.toString(whole.number())
                  : item.toString());
    }
    return texts;
  }

  /** The source that follows the annotation's name: nothing, or its values in parentheses. */
  public String arguments() {
    if (values.isEmpty()) {
      return "";
    }
    boolean named = values.size() > 1 || !values.containsKey("value");
    StringJoiner source = new StringJoiner(", ", "(", ")");
    values.forEach((element, value) -> source.add((named ? element + " = " : "") + value));
    return source.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (this == other) {
      return true;
    }
    if (!(other instanceof Annotation that)
        || !type.equals(that.type)
        || values.size() != that.values.size()) {
      return false;
    }
    for (Map.Entry<String, Value> element : values.entrySet()) {
      Value theirs = that.values.get(element.getKey());
      if (theirs == null || !theirs.items().equals(element.getValue().items())) {
        return false;
      }
    }
    return true;
  }

  /** Without the values, which are slow to hash and seldom all that tells two keys apart. */
  @Override
  public int hashCode() {
    return type.hashCode();
  }

  @Override
  public String toString() {
    return "@" + simpleName() + arguments();
  }
}
