package dev.stubsmith.audit.differential.leaks;

import dev.stubsmith.audit.differential.GeneratedSource;
import dev.stubsmith.audit.differential.LeakOracle;
import dev.stubsmith.audit.differential.Oracle;
import dev.stubsmith.audit.differential.SourceGenerator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes programs that own, wrap, keep, lend and hand over in-memory resources. Each entry point
 * makes another step fail, so that opens and closes are counted on exceptional paths too.
 */
public class LeaksGenerator implements SourceGenerator {
  private static final int RUNS = 8;

  private static final String PROGRAM =
      """
      import java.io.*;
      import java.util.*;
      import java.util.concurrent.atomic.*;
      import java.util.function.*;
      public class Main {
        static int opened, closed, steps, failing;
        static boolean fails() { return ++steps == failing; }
        static void step() throws IOException { if (fails()) throw new IOException(); }
        static void check() { if (fails()) throw new IllegalStateException(); }
        static Res open() { return new Res(); }
        static Res open(String name) { return new Res(); }
        static void quietly(Res r) { try { if (r != null) r.close(); } catch (IOException e) { } }
        static void quietlyAll(Res... all) { for (Res r : all) quietly(r); }
        interface Action { void run() throws IOException; }
        static void attempt(Action action) { try { action.run(); } catch (IOException e) { } }
        static class Res extends OutputStream {
          boolean done;
          Res() { opened++; }
          void use() throws IOException { step(); }
          public void write(int b) throws IOException { step(); }
          public void close() throws IOException { if (!done) { done = true; closed++; step(); } }
        }
      %s
        static void run(int which) {
          failing = which;
          try { scenario(); } catch (IOException | RuntimeException e) { }
        }
      %s}
      """;

  @Override
  public GeneratedSource generate(RandomGenerator random) {
    Choices choices = new Choices(random);
    String scenario =
        switch (random.nextInt(10)) {
          case 0, 1, 2, 3 -> new OwnerPrograms(choices).program();
          case 4, 5 -> new CollectionPrograms(choices).program();
          case 6 -> new HandOverPrograms(choices).wrapper();
          case 7 -> new HandOverPrograms(choices).taker();
          case 8 -> new HandOverPrograms(choices).lender();
          default -> new HandOverPrograms(choices).generic();
        };
    String entries =
        IntStream.range(0, RUNS)
            .mapToObj(run -> "  public static void run%d() { run(%d); }\n".formatted(run, run))
            .collect(Collectors.joining());
    // A library stub holds for a whole world, so one program's unseen elements would cost the
    // others theirs.
    return new GeneratedSource(
        PROGRAM.formatted(scenario.indent(2), entries),
        scenario.contains("Main::open") ? "references" : "");
  }

  @Override
  public Oracle oracle() {
    return new LeakOracle();
  }

  @Override
  public List<String> inferOptions() {
    return List.of("--kinds", "ownership,throws");
  }
}
