import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** Finds and reads the classes of a folder, a jar or {@code jdk:MODULE}. */
final class ClassFiles {
  private ClassFiles() {}

  static List<Path> in(String input) throws IOException {
    try (Stream<Path> files = Files.walk(root(input))) {
      return files.filter(file -> file.toString().endsWith(".class")).toList();
    }
  }

  static ClassNode read(Path file) throws IOException {
    ClassNode node = new ClassNode();
    new ClassReader(Files.readAllBytes(file)).accept(node, 0);
    return node;
  }

  private static Path root(String input) throws IOException {
    if (input.startsWith("jdk:")) {
      return Path.of(URI.create("jrt:/" + input.substring("jdk:".length())));
    }
    Path path = Path.of(input);
    return Files.isDirectory(path) ? path : FileSystems.newFileSystem(path).getPath("/");
  }
}
