package dev.stubsmith.audit.differential.nullness;

import dev.stubsmith.audit.differential.ExceptionOracle;
import dev.stubsmith.audit.differential.GeneratedSource;
import dev.stubsmith.audit.differential.Oracle;
import dev.stubsmith.audit.differential.SourceGenerator;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Writes programs that test a place for null, clear it in a roundabout way, and dereference it. The
 * place, the control flow, the callback, its wrappers, where it is kept and what sets it off are
 * drawn independently from a {@link Grammar}.
 */
public final class NullnessGenerator implements SourceGenerator {
  private static final int MAX_LENGTH = 2000;

  /** Fields weigh most, since they are what annotations keep refined. */
  private static final List<String> PLACES =
      List.of(
          "field",
          "field",
          "field",
          "field",
          "field",
          "field",
          "member",
          "member",
          "member",
          "member",
          "element",
          "element",
          "element",
          "getter",
          "key",
          "key",
          "lookup",
          "mutableKey",
          "head",
          "reference");

  private static final String PROGRAM =
      """
      import java.io.*; import java.text.*; import java.util.*; import java.util.concurrent.*;
      import java.util.concurrent.atomic.*; import java.util.function.*;
      import java.util.logging.*; import java.util.stream.*;
      import org.checkerframework.checker.nullness.qual.Nullable;
      // %s
      public class Main {
      static boolean yes = true;
      $static @Nullable String kept = "k";
      %s
      %s
      $static void start() { %s }
      public static void run() { %s }
      }
      """;

  private final Grammar grammar =
      new Grammar(List.of("program", "places", "objects", "collections", "io", "unexpected"));

  @Override
  public GeneratedSource generate(RandomGenerator random) {
    while (true) {
      String place = PLACES.get(random.nextInt(PLACES.size()));
      boolean isStatic = random.nextInt(3) == 0;
      Derivation derivation = new Derivation(grammar, random, place);
      String declarations = derivation.expand("Declare");
      String start = derivation.expand("Body");
      String members = String.join("\n", derivation.members());
      if (members.length() <= MAX_LENGTH) {
        String text =
            PROGRAM.formatted(
                place + " " + derivation.roles(),
                declarations,
                members,
                start,
                isStatic ? "start();" : "new Main().start();");
        return new GeneratedSource(
            text.replace("\\n", "\n").replace("$static ", isStatic ? "static " : ""),
            group(place, derivation.roles()));
      }
    }
  }

  /**
   * Another program's callback adds its own fields to a bound, which is harmless. But it can also
   * add all arrays or all of the JDK's state, or cost a library method its stub.
   */
  private static String group(String place, List<String> roles) {
    return switch (place) {
      case "field", "member" -> "field " + roles.stream().findFirst().orElse("");
      default -> place;
    };
  }

  @Override
  public Oracle oracle() {
    return ExceptionOracle.NULLNESS;
  }
}
