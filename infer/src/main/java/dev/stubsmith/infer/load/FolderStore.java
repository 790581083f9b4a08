package dev.stubsmith.infer.load;

import dev.stubsmith.common.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes below a folder of any file system, or one class file alone. */
final class FolderStore implements ClassStore {
  private final Path start;
  private final Path root;

  FolderStore(Path start) {
    this.start = start.toAbsolutePath().normalize();
    this.root =
        Files.isDirectory(start) ? this.start : Objects.requireNonNull(this.start.getParent());
  }

  @Override
  public List<String> names() {
    String separator = root.getFileSystem().getSeparator();
    try (Stream<Path> files = Files.walk(start, FileVisitOption.FOLLOW_LINKS)) {
      return ClassNames.among(
          files.map(file -> root.relativize(file).toString().replace(separator, "/")));
    } catch (IOException e) {
      throw InputException.cannot("read", start, e);
    } catch (UncheckedIOException e) {
      throw InputException.cannot("read", start, Objects.requireNonNull(e.getCause()));
    }
  }

  @Override
  public byte @Nullable [] read(String name) {
    try {
      // The name may come from a class file, so it is kept from leading out of the folder.
      Path file = root.resolve(name + ClassNames.SUFFIX).normalize();
      if (!file.startsWith(start) || !Files.isRegularFile(file)) {
        return null;
      }
      if (Files.size(file) > MAX_CLASS_BYTES) {
        throw new InputException(file + ": a class file may hold at most 64 MiB");
      }
      return Files.readAllBytes(file);
    } catch (InvalidPathException noSuchFile) {
      return null;
    } catch (IOException e) {
      throw InputException.cannot("read", describe(name), e);
    }
  }

  @Override
  public String describe(String name) {
    return root + "/" + name + ClassNames.SUFFIX;
  }

  @Override
  public void close() {}
}
