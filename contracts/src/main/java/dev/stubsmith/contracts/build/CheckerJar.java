package dev.stubsmith.contracts.build;

import dev.stubsmith.common.Archive;
import dev.stubsmith.contracts.BundledStub;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.read.StubFile;
import dev.stubsmith.stubs.read.StubReader;
import dev.stubsmith.stubs.read.StubText;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Extracts the annotated JDK, the checkers' own stubs and the annotation aliases from the Checker
 * Framework's jar on the build's class path.
 */
final class CheckerJar {
  private static final String CHECKERS = "org.checkerframework.checker.";
  private static final String NULLNESS = CHECKERS + "nullness.";
  private static final String NULLNESS_FACTORY = NULLNESS + "NullnessAnnotatedTypeFactory";

  /** The aliases that checkers register one by one, so that no list can be read for them. */
  private static final Map<String, String> SINGLE_ALIASES =
      Map.ofEntries(
          Map.entry("javax.annotation.Nonnegative", CHECKERS + "index.qual.NonNegative"),
          Map.entry("jdk.jfr.Unsigned", CHECKERS + "signedness.qual.Unsigned"),
          Map.entry("com.sun.istack.internal.Interned", CHECKERS + "interning.qual.Interned"),
          Map.entry(
              "android.support.annotation.IntRange",
              "org.checkerframework.common.value.qual.IntRange"),
          Map.entry(
              CHECKERS + "builder.qual.CalledMethods",
              CHECKERS + "calledmethods.qual.CalledMethods"));

  private final StubReader reader = new StubReader();
  private final Path path;

  CheckerJar() throws ClassNotFoundException, URISyntaxException {
    path =
        Path.of(load(NULLNESS_FACTORY).getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  String version() throws IOException {
    try (JarFile jar = new JarFile(path.toFile())) {
      return Objects.requireNonNull(
          jar.getManifest().getMainAttributes().getValue("Implementation-Version"));
    }
  }

  /** The annotated JDK, and then the stubs that checkers load without being asked to. */
  List<BundledStub> stubs() throws ReflectiveOperationException {
    try (Archive jar = Archive.open(path)) {
      List<BundledStub> stubs =
          new ArrayList<>(
              jar.names(".java").stream()
                  .filter(
                      name -> name.startsWith("annotated-jdk/") && name.contains("/share/classes/"))
                  .sorted()
                  .toList()
                  .parallelStream()
                  .flatMap(name -> read(jar, name, BundledStub.Bundle.ANNOTATED_JDK))
                  .toList());
      for (String name : checkersOwnStubs(jar)) {
        boolean onResources =
            name.contains("/mustcall/") || name.endsWith("/rlccalledmethods/IOUtils.astub");
        read(
                jar,
                name,
                onResources ? BundledStub.Bundle.RESOURCE_STUB : BundledStub.Bundle.CHECKER_STUB)
            .forEach(stubs::add);
      }
      return stubs;
    }
  }

  /** From other libraries' annotations to the type annotations that checkers take them for. */
  Map<String, String> aliases() throws ReflectiveOperationException {
    Map<String, String> aliases = new HashMap<>(SINGLE_ALIASES);
    for (String own : List.of("NonNull", "Nullable", "PolyNull")) {
      Field list =
          load(NULLNESS_FACTORY).getDeclaredField(own.toUpperCase(Locale.ROOT) + "_ALIASES");
      list.setAccessible(true);
      for (Object foreign : (List<?>) list.get(null)) {
        aliases.put(foreign.toString(), NULLNESS + "qual." + own);
      }
    }
    for (String own : List.of("PolyNull", "MonotonicNonNull", "KeyFor")) {
      aliases.put(NULLNESS + "compatqual." + own + "Decl", NULLNESS + "qual." + own);
      aliases.put(NULLNESS + "compatqual." + own + "Type", NULLNESS + "qual." + own);
    }
    return aliases;
  }

  private Stream<BundledStub> read(Archive jar, String name, BundledStub.Bundle origin) {
    StubFile file = reader.read(StubText.decode(jar.locationOf(name), null, jar.read(name)));
    return StubTrimmer.annotatedClasses(file, CheckerJar::mattersToCheckers, origin);
  }

  /** Those that a checker names in {@code @StubFiles}, and its {@code jdk.astub}. */
  private static SortedSet<String> checkersOwnStubs(Archive jar)
      throws ReflectiveOperationException {
    SortedSet<String> names = new TreeSet<>(jar.names("/jdk.astub"));
    for (String entry : jar.names("Checker.class")) {
      String className = entry.substring(0, entry.lastIndexOf('.')).replace('/', '.');
      for (var annotation : load(className).getAnnotations()) {
        if (annotation.annotationType().getSimpleName().equals("StubFiles")) {
          for (String file :
              (String[]) annotation.annotationType().getMethod("value").invoke(annotation)) {
            names.add(entry.substring(0, entry.lastIndexOf('/') + 1) + file);
          }
        }
      }
    }
    names.retainAll(jar.names(".astub"));
    return names;
  }

  private static boolean mattersToCheckers(Annotation annotation) {
    return annotation.type().startsWith("org.checkerframework.")
        && !Set.of("CFComment", "AnnotatedFor").contains(annotation.simpleName())
        && annotation.values().values().stream()
            .flatMap(value -> value.items().stream())
            .noneMatch(CheckerJar::isUnresolved);
  }

  /** A checker drops an annotation that names a constant without importing it. */
  private static boolean isUnresolved(Value value) {
    return value instanceof Value.Expression expression
        && Character.isUpperCase(expression.source().charAt(0));
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(name, false, CheckerJar.class.getClassLoader());
  }
}
