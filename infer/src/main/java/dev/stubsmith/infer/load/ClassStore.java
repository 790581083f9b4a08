package dev.stubsmith.infer.load;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place that holds class files. Names are internal ones, such as {@code shop/Cart$Line}. */
public interface ClassStore extends AutoCloseable {
  /** The most that one class file may hold. Real ones stay below 2 MiB. */
  int MAX_CLASS_BYTES = 64 << 20;

  /**
   * Opens a class folder, a class file or a jar; a multi-release jar is read as of {@code release}.
   */
  static ClassStore open(Path path, int release) {
    return Files.isDirectory(path) || path.toString().endsWith(".class")
        ? new FolderStore(path)
        : new JarStore(path, release);
  }

  /** Every class here, sorted, less module descriptors. */
  List<String> names();

  /** The class file, or null if it is not here. */
  byte @Nullable [] read(String name);

  /** Where the class file is, for messages. */
  String describe(String name);

  @Override
  void close();
}
