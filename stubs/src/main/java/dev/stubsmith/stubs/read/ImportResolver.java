package dev.stubsmith.stubs.read;

import dev.stubsmith.stubs.model.AnnotationTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Resolves names as the Checker Framework does in a stub: through the imports alone. */
final class ImportResolver {
  private final AnnotationTypes annotationTypes;
  private final Map<String, String> single = new HashMap<>();
  private final List<String> onDemand = new ArrayList<>();

  ImportResolver(List<StubFile.Import> imports, AnnotationTypes annotationTypes) {
    this.annotationTypes = annotationTypes;
    for (StubFile.Import declaration : imports) {
      String name = declaration.name();
      if (name.endsWith(".*")) {
        onDemand.add(name.substring(0, name.length() - 1));
      } else {
        single.putIfAbsent(name.substring(name.lastIndexOf('.') + 1), name);
      }
    }
    onDemand.add("java.lang.");
  }

  /** The canonical name of an annotation; empty if nothing imports it. */
  Optional<String> annotation(String written) {
    String first = firstPart(written);
    if (single.containsKey(first)) {
      return Optional.of(expand(written));
    }
    boolean qualified = !first.equals(written);
    if (qualified && Character.isLowerCase(first.charAt(0))) {
      return Optional.of(written);
    }
    return onDemand.stream()
        .map(prefix -> prefix + written)
        .filter(annotationTypes::exists)
        .findFirst()
        .or(() -> qualified ? Optional.of(written) : Optional.empty());
  }

  /** The name of a type in a signature, qualified if it is imported by name. */
  String type(String written) {
    String imported = single.get(firstPart(written));
    return imported == null || annotationTypes.exists(imported) ? written : expand(written);
  }

  /** The name in a class literal, qualified as far as the imports and the JDK tell. */
  String classLiteral(String written) {
    if (single.containsKey(firstPart(written))) {
      return expand(written);
    }
    return onDemand.stream()
        .map(prefix -> prefix + written)
        .filter(name -> annotationTypes.exists(name) || isInJdk(name))
        .findFirst()
        .orElse(written);
  }

  /** A name with its first part replaced by the import that ends in it, if there is one. */
  String expand(String written) {
    String first = firstPart(written);
    return single.getOrDefault(first, first) + written.substring(first.length());
  }

  private static boolean isInJdk(String name) {
    String file = name.replace('.', '/') + ".class";
    return ClassLoader.getPlatformClassLoader().getResource(file) != null;
  }

  private static String firstPart(String name) {
    int dot = name.indexOf('.');
    return dot < 0 ? name : name.substring(0, dot);
  }
}
