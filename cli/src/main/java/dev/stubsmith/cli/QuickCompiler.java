package dev.stubsmith.cli;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * Turns off HotSpot's optimising compiler for a run that {@code java -jar} started. Stubsmith has
 * much warm code and little hot code: while that waits to be optimised it runs with profiling
 * counters, which the threads fight over, and a run takes twice as long. The launcher says the same
 * with a flag; a jar cannot carry flags.
 */
final class QuickCompiler {
  /** Reaching the JVM's commands costs more than a shorter run would gain. */
  private static final long DELAY_MILLIS = 400;

  private static final String DIRECTIVE = "[{match: \"*.*\", c2: {Exclude: true}}]";

  private QuickCompiler() {}

  /** Returns at once. */
  static void preferSoon() {
    // HotSpot calls itself this when it has been told to use the quick compiler alone.
    if (!System.getProperty("java.vm.info", "").contains("emulated-client")) {
      Thread thread = new Thread(QuickCompiler::preferAfterDelay, "stubsmith-tuning");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void preferAfterDelay() {
    try {
      Thread.sleep(DELAY_MILLIS);
      prefer();
    } catch (InterruptedException | IOException | JMException | RuntimeException | LinkageError e) {
      // Another kind of JVM, or no temporary folder: the run is only slower.
    }
  }

  /** Returns the JVM's answer. */
  static String prefer() throws IOException, JMException {
    var server = ManagementFactory.getPlatformMBeanServer();
    Path file = Files.createTempFile("stubsmith-", ".json");
    try {
      file.toFile().deleteOnExit();
      Files.writeString(file, DIRECTIVE);
      return String.valueOf(
          server.invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "compilerDirectivesAdd",
              new Object[] {new String[] {'"' + file.toString() + '"'}},
              new String[] {String[].class.getName()}));
    } finally {
      Files.delete(file);
    }
  }
}
