package dev.stubsmith.audit.differential.nullness;

import dev.stubsmith.audit.differential.ExceptionOracle;
import dev.stubsmith.audit.differential.GeneratedSource;
import dev.stubsmith.audit.differential.Oracle;
import dev.stubsmith.audit.differential.SourceGenerator;
import java.util.List;
import java.util.random.RandomGenerator;

/** Writes programs that test a field for null, make a call, and then dereference the field. */
public final class NullnessGenerator implements SourceGenerator {
  private static final List<String> WRITES =
      List.of(
          "text = null;",
          "Main self = this; self.text = null;",
          "Runnable task = () -> text = null; task.run();");

  @Override
  public GeneratedSource generate(RandomGenerator random) {
    return new GeneratedSource(
        """
        import org.checkerframework.checker.nullness.qual.Nullable;
        public class Main {
          @Nullable String text = "", kept = "";
          void step() { %s }
          void use() {
            if (text == null || kept == null) return;
            step();
            kept.length();
            text.length();
          }
          public static void run() { new Main().use(); }
        }
        """
            .formatted(WRITES.get(random.nextInt(WRITES.size()))));
  }

  @Override
  public Oracle oracle() {
    return ExceptionOracle.NULLNESS;
  }
}
