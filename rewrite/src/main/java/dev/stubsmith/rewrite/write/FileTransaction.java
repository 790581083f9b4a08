package dev.stubsmith.rewrite.write;

import dev.stubsmith.common.InputException;
import dev.stubsmith.sources.SourceFile;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An all-or-nothing replacement of several files. Each new text is first written beside its file,
 * with a backup of the old, so that both commit and rollback consist of renames.
 */
public final class FileTransaction {
  /** Renames a file over another. */
  public interface Renamer {
    void rename(Path from, Path to) throws IOException;
  }

  /** A file with its new text beside it, and its old text unless it is new. */
  private record Staged(FileChange change, Path file, Path replacement, @Nullable Path backup) {}

  private final Renamer renamer;
  private final List<Staged> staged = new ArrayList<>();
  private final Set<Path> temporary = new HashSet<>();
  private final Deque<Path> newFolders = new ArrayDeque<>();
  private boolean interrupted;

  public FileTransaction(Renamer renamer) {
    this.renamer = renamer;
  }

  /** Writes the changes; after an {@code InputException}, the files are as they were. */
  public static void commit(List<FileChange> changes) {
    new FileTransaction((from, to) -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE))
        .run(changes);
  }

  public void run(List<FileChange> changes) {
    // The hook takes this object's lock, so an interrupt comes before all the renaming or after it.
    Thread onInterrupt = new Thread(this::abandon);
    Runtime.getRuntime().addShutdownHook(onInterrupt);
    try {
      changes.forEach(this::stage);
      replaceAll();
    } finally {
      abandon();
      try {
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      } catch (IllegalStateException shuttingDown) {
        // The hook finds nothing left to do.
      }
    }
  }

  private synchronized void stage(FileChange change) {
    if (interrupted) {
      return;
    }
    Path file = change.realPath();
    try {
      staged.add(
          change.createsFile()
              ? new Staged(change, file, writeNew(file, change.after().bytes()), null)
              : new Staged(
                  change,
                  file,
                  writeBeside(file, change.after().bytes()),
                  writeBeside(file, change.before().bytes())));
    } catch (IOException e) {
      throw untouched(InputException.cannot("write", change.before(), e));
    }
  }

  /** Not by {@code createTempFile}, whose owner-only permissions would outlive the rename. */
  private Path writeNew(Path file, byte[] content) throws IOException {
    createFolder(Objects.requireNonNull(file.getParent()));
    Path copy = file.resolveSibling(".stubsmith-" + UUID.randomUUID() + ".tmp");
    temporary.add(copy);
    return Files.write(copy, content, StandardOpenOption.CREATE_NEW);
  }

  private void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(Objects.requireNonNull(folder.getParent()));
      newFolders.push(Files.createDirectory(folder));
    }
  }

  private Path writeBeside(Path file, byte[] content) throws IOException {
    Path copy = Files.createTempFile(file.getParent(), ".stubsmith-", ".tmp");
    temporary.add(copy);
    Files.write(copy, content);
    PosixFileAttributeView view = Files.getFileAttributeView(copy, PosixFileAttributeView.class);
    if (view != null) {
      PosixFileAttributes original = Files.readAttributes(file, PosixFileAttributes.class);
      try {
        view.setGroup(original.group());
        view.setOwner(original.owner());
      } catch (FileSystemException notPermitted) {
        // Only root may give a file away; for others it becomes theirs, as in an editor.
      }
      view.setPermissions(original.permissions());
    }
    return copy;
  }

  private synchronized void replaceAll() {
    if (interrupted) {
      return;
    }
    staged.forEach(FileTransaction::requireUnchanged);
    for (int done = 0; done < staged.size(); done++) {
      Staged next = staged.get(done);
      try {
        renamer.rename(next.replacement(), next.file());
      } catch (IOException e) {
        throw rollBack(
            staged.subList(0, done), InputException.cannot("write", next.change().before(), e));
      }
    }
  }

  private static void requireUnchanged(Staged each) {
    SourceFile before = each.change().before();
    if (each.backup() == null) {
      if (Files.exists(each.file())) {
        throw untouched(new InputException(before + " was created in the meantime"));
      }
      return;
    }
    try {
      if (!Arrays.equals(Files.readAllBytes(each.file()), before.bytes())) {
        throw untouched(
            new InputException(
                before
                    + " was modified after it was read, or does not survive decoding as "
                    + before.charset()));
      }
      Files.setLastModifiedTime(each.backup(), Files.getLastModifiedTime(each.file()));
    } catch (IOException e) {
      throw untouched(InputException.cannot("read", before, e));
    }
  }

  private InputException rollBack(List<Staged> replaced, InputException failure) {
    StringBuilder stranded = new StringBuilder();
    for (Staged each : replaced) {
      try {
        if (each.backup() == null) {
          Files.delete(each.file());
        } else {
          renamer.rename(each.backup(), each.file());
        }
      } catch (IOException e) {
        temporary.remove(each.backup());
        stranded
            .append("\ncannot restore ")
            .append(each.file())
            .append(
                each.backup() == null ? "; delete it" : "; its old text is in " + each.backup());
      }
    }
    return stranded.isEmpty()
        ? untouched(failure)
        : new InputException(failure.getMessage() + stranded, failure);
  }

  private static InputException untouched(InputException failure) {
    return new InputException(failure.getMessage() + "; no file was changed", failure);
  }

  private synchronized void abandon() {
    interrupted = true;
    temporary.forEach(file -> file.toFile().delete());
    // Those that hold a file now stay.
    newFolders.forEach(folder -> folder.toFile().delete());
  }
}
