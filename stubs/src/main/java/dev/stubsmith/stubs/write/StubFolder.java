package dev.stubsmith.stubs.write;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.common.InputException;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * An output folder. Each stub that Stubsmith writes names its own path in a comment; only such
 * files are ever replaced or deleted.
 */
public final class StubFolder {
  private final Path root;

  public StubFolder(Path root) {
    this.root = root;
  }

  public Path project() {
    return root.resolve(StubTree.PROJECT);
  }

  public Path libraries() {
    return root.resolve(StubTree.LIBRARIES);
  }

  /**
   * Makes these the folder's stubs, deleting those of an earlier run. If a person's file is in the
   * way, nothing is changed.
   */
  public void replace(StubTree stubs) {
    Map<String, String> files = stubs.files();
    for (String path : files.keySet()) {
      if (Files.exists(root.resolve(path), LinkOption.NOFOLLOW_LINKS) && !isOurs(path)) {
        throw new InputException(
            "cannot write "
                + root.resolve(path)
                + ": it is not from Stubsmith; rename it to keep it");
      }
    }
    List<String> earlier = new ArrayList<>(prepare(StubTree.PROJECT));
    earlier.addAll(prepare(StubTree.LIBRARIES));
    files.forEach((path, text) -> AtomicFiles.write(root.resolve(path), text));
    for (String path : earlier) {
      if (!files.containsKey(path) && isOurs(path)) {
        delete(root.resolve(path));
      }
    }
  }

  /** Creates a subfolder if need be, and lists the stubs in it without following links. */
  private List<String> prepare(String name) {
    Path folder = root.resolve(name);
    try {
      Path real =
          (Files.isDirectory(folder) ? folder : Files.createDirectories(folder)).toRealPath();
      try (Stream<Path> files = Files.walk(real)) {
        return files
            .map(
                file ->
                    name + "/" + real.relativize(file).toString().replace(File.separatorChar, '/'))
            .filter(path -> path.endsWith(".astub") && path.chars().allMatch(c -> c < 128))
            .toList();
      }
    } catch (IOException e) {
      throw InputException.cannot("write", folder, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("write", folder, Objects.requireNonNull(e.getCause()));
    }
  }

  private boolean isOurs(String path) {
    Path file = root.resolve(path);
    try {
      return Files.isRegularFile(file)
          && Files.readString(file, StandardCharsets.ISO_8859_1).contains(StubTree.marker(path));
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }

  /** Deletes a stub, and the package folders that this leaves empty. */
  private void delete(Path file) {
    AtomicFiles.delete(file);
    Path folder = file.getParent();
    while (folder != null
        && !folder.equals(project())
        && !folder.equals(libraries())
        && folder.toFile().delete()) {
      folder = folder.getParent();
    }
  }
}
