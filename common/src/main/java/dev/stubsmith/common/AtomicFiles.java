package dev.stubsmith.common;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Writes files so that a reader, or a crash, sees either the old content or the new. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Writes UTF-8 text; see {@link #write(Path, byte[])}. */
  public static void write(Path file, String text) {
    write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Replaces the file's content, creating its folders. A symbolic link is written through, and the
   * permissions of an existing file are kept.
   */
  public static void write(Path file, byte[] content) {
    try {
      if (Files.isDirectory(file)) {
        throw new InputException("cannot write " + file + ": it is a folder");
      }
      if (!Files.exists(file)) {
        replace(file.toAbsolutePath(), content);
      } else if (Files.isRegularFile(file)) {
        replace(file.toRealPath(), content);
      } else {
        // A device or pipe, such as /dev/stdout, must not be renamed over.
        Files.write(file, content);
      }
    } catch (IOException e) {
      throw InputException.cannot("write", file, e);
    }
  }

  public static void delete(Path file) {
    try {
      Files.delete(file);
    } catch (IOException e) {
      throw InputException.cannot("delete", file, e);
    }
  }

  /** Fails now if a file or folder could not be written later, so that no long job is wasted. */
  public static void requireWritable(Path target) {
    Path existing = target.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    if (!Files.exists(target) && !Files.isDirectory(existing)) {
      throw new InputException("cannot write " + target + ": " + existing + " is in the way");
    }
    if (!Files.isWritable(existing)) {
      throw new InputException("cannot write " + target + ": permission denied");
    }
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Path folder = Objects.requireNonNull(file.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    // Not createTempFile: its owner-only permissions would outlive the rename.
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path temporary = folder.resolve(".stubsmith-" + unique + ".tmp");
    try {
      Files.write(temporary, content, StandardOpenOption.CREATE_NEW);
      if (Files.exists(file)
          && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Files.deleteIfExists(temporary);
      throw e;
    }
  }
}
