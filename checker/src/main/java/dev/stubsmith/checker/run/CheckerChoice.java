package dev.stubsmith.checker.run;

import dev.stubsmith.common.InputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * A checker that the user selected: its name and its annotation processor classes.
 *
 * @param stockClass its processor in the Checker Framework
 * @param nativeClass the processor that also honours Stubsmith's annotations; the stock one where
 *     there is none
 */
public record CheckerChoice(String name, String stockClass, String nativeClass) {
  public static final CheckerChoice NULLNESS = bundled("nullness", "Nullness");
  public static final CheckerChoice INDEX = bundled("index", "Index");
  public static final CheckerChoice RESOURCE_LEAK = bundled("resourceleak", "ResourceLeak");

  private static CheckerChoice bundled(String name, String prefix) {
    return new CheckerChoice(
        name,
        "org.checkerframework.checker." + name + "." + prefix + "Checker",
        "dev.stubsmith.checker." + name + ".Stubsmith" + prefix + "Checker");
  }

  /** The checker with this short name or class name. */
  public static CheckerChoice named(String name) {
    for (CheckerChoice known : List.of(NULLNESS, INDEX, RESOURCE_LEAK)) {
      if (name.equalsIgnoreCase(known.name)) {
        return known;
      }
      if (name.equals(known.stockClass) || name.equals(known.nativeClass)) {
        return new CheckerChoice(name, known.stockClass, known.nativeClass);
      }
    }
    if (!name.contains(".") || !SourceVersion.isName(name)) {
      throw new InputException(
          "unknown checker '"
              + name
              + "': give nullness, index, resourceleak or a checker's qualified class name");
    }
    return new CheckerChoice(name, name, name);
  }

  /** The checkers with these names, each once. */
  public static List<CheckerChoice> allNamed(List<String> names) {
    Map<String, CheckerChoice> byClass = new LinkedHashMap<>();
    for (String name : names) {
      CheckerChoice checker = named(name.strip());
      byClass.putIfAbsent(checker.stockClass, checker);
    }
    return List.copyOf(byClass.values());
  }

  /** Whether the checker knows {@code @WritesFields} and {@code @ThrowsException}. */
  public boolean hasNativeForm() {
    return !nativeClass.equals(stockClass);
  }

  /** The name that {@code --checker} has for one of the three bundled checkers. */
  public String shortName() {
    return Stream.of(NULLNESS, INDEX, RESOURCE_LEAK)
        .filter(known -> known.stockClass.equals(stockClass))
        .findFirst()
        .orElse(this)
        .name;
  }
}
