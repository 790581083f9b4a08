package dev.stubsmith.stubs.claim;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The value of an annotation's element. Each prints as Java source. */
public sealed interface Value {
  /** The items of an array, or else this value alone, as Java reads a lone value for an array. */
  default List<Value> items() {
    return List.of(this);
  }

  /** An array of strings. */
  static Value texts(Collection<String> texts) {
    return new ArrayValue(texts.stream().<Value>map(StringValue::new).toList());
  }

  /** A string. */
  record StringValue(String text) implements Value {
    @Override
    public String toString() {
      StringBuilder literal = new StringBuilder("\"");
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c == '"' || c == '\\') {
          literal.append('\\').append(c);
        } else if (c < ' ') {
          // Octal, since javac would turn a Unicode escape for a line end back into one.
          literal.append(String.format("\\%03o", (int) c));
        } else if (Character.isSurrogate(c) || Character.isISOControl(c)) {
          literal.append(String.format("\\u%04x", (int) c));
        } else {
          literal.append(c);
        }
      }
      return literal.append('"').toString();
    }
  }

  /** A boolean. */
  record BooleanValue(boolean truth) implements Value {
    @Override
    public String toString() {
      return Boolean.toString(truth);
    }
  }

  /** A byte, short, int or long. */
  record IntegerValue(long number) implements Value {
    @Override
    public String toString() {
      return number == (int) number ? Long.toString(number) : number + "L";
    }
  }

  /** A class literal; the name is canonical where it is known. */
  record ClassLiteral(String name) implements Value {
    @Override
    public String toString() {
      return name + ".class";
    }
  }

  /** Any other expression, as source: an enum constant, a char, a fraction, a nested annotation. */
  record Expression(String source) implements Value {
    @Override
    public String toString() {
      return source;
    }
  }

  /** An array. */
  record ArrayValue(List<Value> items) implements Value {
    public ArrayValue {
      items = List.copyOf(items);
    }

    @Override
    public String toString() {
      return items.size() == 1
          ? items.get(0).toString()
          : items.stream().map(Value::toString).collect(Collectors.joining(", ", "{", "}"));
    }
  }
}
