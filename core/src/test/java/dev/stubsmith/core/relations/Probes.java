package dev.stubsmith.core.relations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Target;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Runs generated classes with a test of each claim written into them. It reads annotations as text,
 * so that it shares no mistake with the code under test.
 */
final class Probes {
  private static final String RECORDER =
      """
      public class Seen {
        public static final java.util.Set<String> EVENTS = new java.util.TreeSet<>();
        static void probe(boolean holds, String claim) { EVENTS.add((holds ? "held " : "false ") + claim); }
        public static void caught(Throwable e) { EVENTS.add("out " + e.getStackTrace()[0].getFileName() + ":" + e.getStackTrace()[0].getLineNumber()); }
      }
      """;

  private Probes() {}

  /**
   * Returns {@code held N} or {@code false N} by claim, and {@code out File:line} by bad access.
   */
  static Set<String> run(Map<String, String> programs, List<Claim> claims, Path folder)
      throws IOException, ReflectiveOperationException {
    List<String> texts = new ArrayList<>(List.of(RECORDER));
    programs.forEach((name, text) -> texts.add(instrument(name, text, claims)));
    Path classes = SourceCompiler.compile(folder, texts.toArray(String[]::new));
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      Class<?> seen = loader.loadClass("Seen");
      for (String name : programs.keySet()) {
        exercise(loader.loadClass(name), seen);
      }
      return ((Set<?>) seen.getField("EVENTS").get(null))
          .stream().map(String::valueOf).collect(Collectors.toSet());
    }
  }

  private static void exercise(Class<?> program, Class<?> seen)
      throws ReflectiveOperationException {
    Random random = new Random(1);
    for (int object = 0; object < 40; object++) {
      Object instance = program.getConstructor(int.class).newInstance(random.nextInt(8) - 2);
      for (int call = 0; call < 6; call++) {
        try {
          program
              .getMethod("run", int[].class, int.class, int.class)
              .invoke(
                  instance,
                  new int[random.nextInt(6)],
                  random.nextInt(9) - 2,
                  random.nextInt(9) - 2);
        } catch (InvocationTargetException e) {
          if (e.getCause() instanceof ArrayIndexOutOfBoundsException) {
            seen.getMethod("caught", Throwable.class).invoke(null, e.getCause());
          } else if (!(e.getCause() instanceof IllegalStateException)) {
            throw e;
          }
        }
      }
    }
  }

  private static String instrument(String name, String program, List<Claim> claims) {
    String text = program.replaceAll("/\\*caught (\\w+)\\*/", "Seen.caught($1);");
    for (int number = 0; number < claims.size(); number++) {
      Claim claim = claims.get(number);
      if (claim.member().className().equals(name)) {
        Target target = claim.target();
        String method = claim.member().name();
        String mark =
            target.equals(Target.FIELD)
                ? "fields"
                : (target.equals(Target.RETURN) ? "leave " : "enter ") + method;
        if (claim.annotation().simpleName().equals("EnsuresBounds")) {
          mark = "leave " + method;
        } else if (claim.annotation().simpleName().equals("InvariantBounds")) {
          mark = "leave run";
        }
        String subject =
            target.equals(Target.FIELD)
                ? method
                : target.equals(Target.RETURN) ? "r" : "#" + target.parameter();
        String test =
            condition(claim.annotation(), subject)
                .replace("#1", "a")
                .replace("#2", "p")
                .replace("#3", "q");
        text =
            text.replace(
                "/*" + mark + "*/",
                "/*" + mark + "*/ Seen.probe(" + test + ", \"" + number + "\");");
      }
    }
    return text;
  }

  private static String condition(Annotation annotation, String subject) {
    String name = annotation.simpleName();
    if (name.endsWith("Bounds")) {
      assertThat(annotation.values()).containsOnlyKeys("value");
      return String.join(" && ", annotation.texts("value")).replace("result", "r");
    }
    StringJoiner all = new StringJoiner(" && ");
    switch (name) {
      case "Positive" -> all.add(subject + " > 0");
      case "NonNegative", "IndexFor", "IndexOrHigh" -> all.add(subject + " >= 0");
      case "GTENegativeOne", "IndexOrLow" -> all.add(subject + " >= -1");
      case "MinLen" -> all.add(subject + ".length >= " + annotation.values().get("value"));
      case "ArrayLen" -> all.add(subject + ".length == " + annotation.values().get("value"));
      default -> {}
    }
    List<String> limits = annotation.texts("value");
    for (int i = 0; i < limits.size(); i++) {
      String offset =
          annotation.texts("offset").isEmpty() ? "0" : annotation.texts("offset").get(i);
      all.add(
          switch (name) {
            case "LessThan" -> subject + " < " + limits.get(i);
            case "LTLengthOf", "IndexFor", "IndexOrLow" ->
                subject + " + " + offset + " < " + limits.get(i) + ".length";
            case "LTEqLengthOf", "IndexOrHigh" -> subject + " <= " + limits.get(i) + ".length";
            case "SameLen" -> subject + ".length == " + limits.get(i) + ".length";
            default -> throw new IllegalArgumentException(name);
          });
    }
    return all.toString();
  }
}
