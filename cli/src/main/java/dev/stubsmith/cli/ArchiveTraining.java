package dev.stubsmith.cli;

import java.io.OutputStream;
import java.nio.file.Path;

/**
 * The run from which the launcher makes its class-data archive. A later run maps the classes and
 * lambdas that this one loaded, and spends seconds on those that it did not. So this one uses each
 * analysis, and both writes stubs and reads them.
 */
public final class ArchiveTraining {
  /** A small module whose code is varied enough to reach most of each analysis. */
  private static final String MODULE = "jdk:java.logging";

  private ArchiveTraining() {}

  /** Takes a source folder, and a folder to write in. */
  public static void main(String[] arguments) {
    String sources = arguments[0];
    String stubs = Path.of(arguments[1], "stubs").toString();
    String json = Path.of(arguments[1], "facts.json").toString();
    String checkers = "--for=nullness,index,resourceleak";
    run("infer", sources, MODULE, checkers, "--no-cache", "-o", stubs, "--json", json);
    run("infer", sources, "--no-cache", "-o", stubs);
    run("check", sources, "--no-cache", "--stubs", stubs);
  }

  private static void run(String... command) {
    if (Main.run(OutputStream.nullOutputStream(), System.err, false, command) != 0) {
      throw new IllegalStateException(String.join(" ", command) + " failed");
    }
  }
}
