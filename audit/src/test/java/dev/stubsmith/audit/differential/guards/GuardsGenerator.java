package dev.stubsmith.audit.differential.guards;

import dev.stubsmith.audit.differential.ExceptionOracle;
import dev.stubsmith.audit.differential.GeneratedSource;
import dev.stubsmith.audit.differential.Oracle;
import dev.stubsmith.audit.differential.SourceGenerator;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Writes programs that guard a dereference with a helper: a test, a check that throws, a lazy
 * initialiser, a getter called twice, a caller's test, or a constructor's helper. Some guards only
 * look right, and some are right but are followed by a write that is easy to overlook.
 */
public final class GuardsGenerator implements SourceGenerator {
  private static final String PROGRAM =
      """
      import java.util.*;
      import org.checkerframework.checker.nullness.qual.Nullable;
      public class Main implements AutoCloseable {
      $static @Nullable String text;
      $static @Nullable String other = "o";
      $static final Deque<String> queue = new ArrayDeque<>();
      $static final List<@Nullable String> list = new ArrayList<>();
      static boolean yes = true;
      static int turn;
      Main() {}
      Main(Main from) { from.clear(); }
      $static int clear() { text = null; list.clear(); list.add(null); return 0; }
      $static void abort() { clear(); if (yes) throw new IllegalStateException(); }
      $static void tick() { turn++; }
      static void insist(boolean ok) { if (!ok) throw new IllegalStateException(); }
      @SuppressWarnings("nullness") static String made() { return yes ? null : "m"; }
      @Override public void close() { clear(); }
      %s
      int use(@Nullable String s) {
      %s
      }
      static void run(@Nullable String start) {
        Main main = new Main();
        main.text = start;
        main.list.add(start);
        main.queue.add("q");
        main.use(start);
      }
      public static void runUnset() { run(null); }
      public static void runSet() { run("t"); }
      }
      """;

  private static final List<String> CONDITIONS =
      List.of(
          "$v != null",
          "$v != null",
          "$v != null && !$v.isEmpty()",
          "!($v == null || $v.isEmpty())",
          "$v instanceof String",
          "Objects.nonNull($v)",
          "$v != null || yes",
          "$v != null | yes",
          "($v != null) == !yes",
          "other != null",
          "yes ? other != null : $v != null",
          "$v != null && clear() == 0",
          "$v != null && new Main(new Main()) != null",
          "!\"x\".equals($v)");

  private static final List<String> CHECKS =
      List.of(
          "if ($v == null) throw new IllegalStateException();",
          "if ($v == null) throw new IllegalStateException(); tick();",
          "insist($v != null);",
          "insist($v != null || yes);",
          "assert $v != null;",
          "if ($v == null && !yes) throw new IllegalStateException();",
          "if ($v == null) return; tick();",
          "if ($v == null) throw new IllegalStateException(); clear();",
          "try { insist($v != null); } catch (IllegalStateException e) { tick(); }",
          "try { insist($v != null); } finally { clear(); }",
          "for (int i = 0; i < turn; i++) insist($v != null);");

  private static final List<String> INITIALISERS =
      List.of(
          "if (text == null) text = \"i\";",
          "if (text == null) { text = \"i\" + turn; tick(); }",
          "if (text == null) text = made();",
          "if (other == null) text = \"i\";",
          "if (text != null) text = \"i\";",
          "text = \"i\"; clear();",
          "try { abort(); text = \"i\"; } catch (IllegalStateException e) { tick(); }");

  private static final List<String> GETTERS =
      List.of(
          "return text;",
          "return text;",
          "return list.get(0);",
          "return text == null ? null : text.trim();",
          "return turn++ == 0 ? text : null;",
          "return queue.poll();",
          "return System.nanoTime() % 2 == 0 ? text : null;",
          "return new Object().hashCode() % 2 == 0 ? text : null;");

  /** What stands between the guard and the dereference, which is {@code $use}. */
  private static final List<String> INTERLUDES =
      List.of(
          "$use",
          "$use",
          "$use",
          "tick();\n$use",
          "clear();\n$use",
          "text = null;\n$use",
          "list.set(0, null);\n$use",
          "new Main(this);\n$use",
          "Main alias = this; alias.text = null;\n$use",
          "try { abort(); } catch (IllegalStateException e) {\n$use\n}",
          "try { abort(); } finally {\n$use\n}",
          "try (Main resource = this) { tick(); }\n$use",
          "Runnable later = () -> {\n$use\n}; clear(); later.run();",
          "Runnable later = new Runnable() { public void run() {\n$use\n} }; clear(); later.run();",
          "class Task { Task() {\n$use\n} } Runnable later = Task::new; clear(); later.run();",
          "class Task { void run() {\n$use\n} } Task later = new Task() {}; clear(); later.run();",
          "for (int i = 0; i < 2; i++) {\n$use\nnew Main(this); }");

  private static final List<String> HELPERS =
      List.of(
          "name = \"n\";",
          "name = \"n\"; size = name.length();",
          "size = name.length(); name = \"n\";",
          "size = late.length(); name = \"n\";",
          "size = early.length(); name = \"n\";",
          "if (!yes) name = \"n\";",
          "name = made();",
          "hook(); name = \"n\";",
          "show(this); name = \"n\";",
          "Runnable r = () -> late.length(); name = \"n\"; r.run();");

  /** For the differential test, which makes generators by reflection. */
  public GuardsGenerator() {}

  @Override
  public GeneratedSource generate(RandomGenerator random) {
    String use = pick(INTERLUDES, random);
    List<String> parts =
        switch (random.nextInt(8)) {
          case 0 ->
              fieldGuard(
                  "$static boolean guard() { return " + pick(CONDITIONS, random) + "; }",
                  "if (!guard()) return 0;",
                  use);
          case 1 ->
              fieldGuard("$static void guard() { " + pick(CHECKS, random) + " }", "guard();", use);
          case 2 ->
              fieldGuard(
                  "$static void guard() { " + pick(INITIALISERS, random) + " }", "guard();", use);
          case 3 -> overriddenGuard(random, use);
          case 4 -> parameterGuard(random, use);
          case 5 ->
              List.of(
                  "$static @Nullable String get() { " + pick(GETTERS, random) + " }",
                  "for (int n = 0; n < 64; n++) { if (get() != null) {\n"
                      + use.replace("$use", "get().length();")
                      + "\n} }");
          case 6 ->
              List.of(
                  "private void inner() {\n" + use.replace("$use", "text.length();") + "\n}",
                  "if ("
                      + pick(CONDITIONS, random).replace("$v", "text")
                      + ") inner();"
                      + pick(List.of("", "", " inner();"), random));
          default -> constructorHelper(random);
        };
    String text = PROGRAM.formatted(parts.get(0), parts.get(1) + "\nreturn 0;");
    return new GeneratedSource(text.replace("$static ", random.nextInt(4) == 0 ? "static " : ""));
  }

  private static List<String> fieldGuard(String guard, String call, String use) {
    return List.of(
        guard.replace("$v", "text"), call + "\n" + use.replace("$use", "text.length();"));
  }

  private static List<String> overriddenGuard(RandomGenerator random, String use) {
    String members =
        "boolean guard() { return text != null; }\nstatic class Sub extends Main { "
            + pick(List.of("", "", "@Nullable String text = \"hides\"; "), random)
            + "@Override boolean guard() { return "
            + pick(CONDITIONS, random).replace("$v", "text")
            + "; } }\n"
            + "public static void runSub() { new Sub().use(null); }";
    return fieldGuard(members, "if (!guard()) return 0;", use);
  }

  private static List<String> parameterGuard(RandomGenerator random, String use) {
    String argument = pick(List.of("s", "text", "text", "queue.poll()", "list.get(0)"), random);
    String passed = argument + ", " + pick(List.of("0", "0", "0", "clear()"), random);
    boolean tests = random.nextBoolean();
    String body = tests ? "return " + pick(CONDITIONS, random) + ";" : pick(CHECKS, random);
    return List.of(
        "$static "
            + (tests ? "boolean" : "void")
            + " guard(@Nullable String v, int n) { "
            + body.replace("$v", "v")
            + " }",
        (tests ? "if (!guard(" + passed + ")) return 0;\n" : "guard(" + passed + ");\n")
            + use.replace("$use", argument + ".length();"));
  }

  private static List<String> constructorHelper(RandomGenerator random) {
    String members =
        """
        static class Part { String name; String early; String late; int size;
        Part() { early = "e";
        setUp();
        late = "l"; }
        private void setUp() { %s }
        void hook() {}
        static int show(Part p) { return p.name.length(); } }
        static class Bigger extends Part { final List<String> log = new ArrayList<>(); @Override void hook() { log.add("h"); } }
        """;
    String helper = pick(HELPERS, random);
    // A field that stays null is reported at the constructor, which is not on the stack of its use.
    String use =
        helper.contains("yes") || helper.contains("made")
            ? "new Bigger();"
            : "new Bigger().name.length();";
    return List.of(members.formatted(helper), use);
  }

  private static String pick(List<String> choices, RandomGenerator random) {
    return choices.get(random.nextInt(choices.size()));
  }

  @Override
  public Oracle oracle() {
    return ExceptionOracle.NULLNESS;
  }
}
