package dev.stubsmith.audit.differential;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The differential test's entry point. It needs javac's internals opened, as any checker does. */
public final class DifferentialMain {
  private DifferentialMain() {}

  /** Exits with 1 if the test fails, and then keeps the programs and their stubs. */
  public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
    DifferentialOptions options;
    try {
      options = DifferentialOptions.parse(List.of(arguments));
    } catch (IllegalArgumentException e) {
      System.err.println("differential: " + e.getMessage());
      System.exit(2);
      return;
    }
    Path folder =
        Files.createTempDirectory(Files.createDirectories(options.work()), "run").toAbsolutePath();
    if (!new DifferentialRun(options, folder, System.out).passes()) {
      System.out.println("differential test FAILED; the programs and their stubs are in " + folder);
      System.exit(1);
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    System.out.println("differential test passed");
    System.exit(0);
  }
}
