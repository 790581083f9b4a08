package dev.stubsmith.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Progress;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputTest {
  @TempDir Path root;

  private Path folder(String name, String... files) throws IOException {
    Path folder = Files.createDirectories(root.resolve(name));
    for (String file : files) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.createFile(folder.resolve(file));
    }
    return folder;
  }

  private static Input classify(Path path) {
    return Input.of(path.toString());
  }

  private static void assertRefused(Path path, String cause) {
    assertThatThrownBy(
            () -> SourceSet.read(List.of(classify(path)), SourceOptions.DEFAULT, Progress.SILENT))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(path.toString(), cause);
  }

  @Test
  void contentDecidesTheKind() throws IOException {
    assertThat(classify(folder("a", "p/A.java", "p/A.class", "p/A$1.class")))
        .isInstanceOf(Input.Sources.class);
    assertThat(classify(root.resolve("a/p/A.java"))).isInstanceOf(Input.Sources.class);
    assertThat(classify(folder("b", "A.class", ".git/B.java")))
        .isInstanceOf(Input.ClassFiles.class);
    assertThat(classify(folder("c", "pom.xml", "src/A.java")))
        .isInstanceOf(Input.MavenProject.class);
    assertThat(classify(Jars.write(root.resolve("d.zip"), "A.java", "")))
        .isInstanceOf(Input.SourcesJar.class);
    assertThat(classify(Jars.write(root.resolve("e.jar"), "A.java", "", "A.class", "")))
        .isInstanceOf(Input.ClassFiles.class);
    assertThat(classify(Jars.write(root.resolve("e-sources.jar"), "A.java", "", "A.class", "")))
        .isInstanceOf(Input.SourcesJar.class);
    assertThat(Input.of("jdk:java.sql")).isEqualTo(new Input.JdkModule("java.sql"));
  }

  @Test
  void aTemplateAmongManyClassesIsAResource() throws IOException {
    folder("out", IntStream.range(0, 12).mapToObj(n -> "C" + n + ".class").toArray(String[]::new));
    assertThat(classify(folder("out", "Template.java"))).isInstanceOf(Input.ClassFiles.class);
  }

  @Test
  void anUnusableInputIsNamed() throws IOException {
    assertRefused(root.resolve("missing"), "no such file");
    assertRefused(folder("empty"), "holds no .java or .class");
    assertRefused(folder("lib", "a.jar"), "name each jar");
    assertRefused(Files.writeString(root.resolve("bad.jar"), "text"), "corrupt");
    assertRefused(Jars.write(root.resolve("fat.jar"), "lib/inner.jar", ""), "not opened");
  }

  @Test
  void archivesOverALimitAreRefused() throws IOException {
    assertRefused(
        Jars.write(root.resolve("deep.jar"), "a/".repeat(101) + "A.java", ""), "100 deep");
    assertRefused(Jars.write(root.resolve("slip.jar"), "../A.java", ""), "outside its archive");
    assertRefused(statingSize(65 << 20, "A.class"), "more than 64 MiB");
    assertRefused(statingSize(3, "A.java"), "not the one that the archive states");
  }

  /** A jar whose directory states a false size for its one entry. */
  private Path statingSize(int size, String entry) throws IOException {
    Path jar = Jars.write(root.resolve(size + ".jar"), entry, "class A {}");
    byte[] bytes = Files.readAllBytes(jar);
    int directory = new String(bytes, StandardCharsets.ISO_8859_1).indexOf("PK\1\2");
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(directory + 24, size);
    return Files.write(jar, bytes);
  }

  @Test
  void aDamagedJarIsReadOrRefused() throws IOException {
    byte[] whole =
        Files.readAllBytes(
            Jars.write(
                root.resolve("a.jar"),
                "p/A.java",
                "package p; class A {}",
                "B.java",
                "class B {}"));
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 400; round++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      Path jar = Files.write(root.resolve(round + ".jar"), damaged);
      try {
        SourceSet.read(List.of(classify(jar)), SourceOptions.DEFAULT, Progress.SILENT);
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(jar.toString());
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }
}
