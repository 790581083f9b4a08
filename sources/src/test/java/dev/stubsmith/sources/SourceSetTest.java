package dev.stubsmith.sources;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceSetTest {
  @TempDir Path root;
  private final List<String> warnings = new ArrayList<>();

  private SourceSet read(Path... paths) {
    Progress progress =
        new Progress() {
          @Override
          public void step(String activity) {}

          @Override
          public void warn(String message) {
            warnings.add(message);
          }
        };
    return SourceSet.read(
        Stream.of(paths).map(path -> Input.of(path.toString())).toList(),
        SourceOptions.DEFAULT,
        progress);
  }

  @Test
  void eachFileIsReadOnceAndNamedByItsPackage() throws IOException {
    Path file =
        Files.writeString(
            root.resolve("B.java"), "/* package x; */ package shop\n.cart; class B {}");
    Files.writeString(root.resolve("A.java"), "class A { String s = \"package y;\"; }");
    Files.createSymbolicLink(root.resolve("loop"), root);
    Files.createSymbolicLink(root.resolve(".#A.java"), Path.of("lock"));
    assertThat(read(root, file).files())
        .extracting(SourceFile::name)
        .containsExactly("A.java", "shop/cart/B.java");
  }

  @Test
  void laterReleasesOfAClassAreLeftOut() throws IOException {
    Path jar =
        Jars.write(
            root.resolve("a.jar"),
            "p/A.java",
            "package p; class A {}",
            "META-INF/versions/11/p/A.java",
            "package p; class A { B b; }",
            "META-INF/versions/11/p/B.java",
            "package p; class B {}",
            "java17/p/C.java",
            "package p; class C {}");
    assertThat(read(jar).files())
        .extracting(SourceFile::location)
        .containsExactly(jar + "!/p/A.java", jar + "!/java17/p/C.java");
    assertThat(warnings).singleElement().asString().contains("versions/11");
  }

  @Test
  void copiesAreCleanAndStayInTheirFolder() throws IOException {
    Path jar =
        Jars.write(
            root.resolve("a.jar"),
            "/etc/A.java",
            "\uFEFFpackage ../..; class A {}",
            "other/A.java",
            "class B {}",
            "module-info.java",
            "module m {}");
    Path folder = root.resolve("copies");
    assertThat(read(jar).copyTo(folder).keySet())
        .containsExactly(folder.resolve("A.java"), folder.resolve("root-1/A.java"));
    assertThat(folder.resolve("A.java")).hasContent("package ../..; class A {}");
  }
}
