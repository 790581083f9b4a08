package dev.stubsmith.common;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A temporary folder that is deleted on closing, or when the JVM is interrupted. */
public final class Scratch implements AutoCloseable {
  private final Path root;
  private final Thread onInterrupt = new Thread(this::delete);
  private final AtomicInteger folders = new AtomicInteger();

  public Scratch() {
    try {
      root = Files.createTempDirectory("stubsmith-");
    } catch (IOException e) {
      throw InputException.cannot("write", System.getProperty("java.io.tmpdir"), e);
    }
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  /** A new, empty folder whose name starts with {@code purpose}. */
  public Path newFolder(String purpose) {
    Path folder = root.resolve(purpose + "-" + folders.incrementAndGet());
    try {
      return Files.createDirectory(folder);
    } catch (IOException e) {
      throw InputException.cannot("write", folder, e);
    }
  }

  @Override
  public void close() {
    delete();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running already, and does the same job.
    }
  }

  private void delete() {
    try (Stream<Path> files = Files.walk(root)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException leftBehind) {
      // A leftover temporary file is no reason to fail a finished job.
    }
  }
}
