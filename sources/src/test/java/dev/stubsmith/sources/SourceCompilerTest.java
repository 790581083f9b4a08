package dev.stubsmith.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.Archive;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.Scratch;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceCompilerTest {
  @TempDir Path root;

  @Test
  void annotatedSourcesNeedNoClassPath() {
    SourceCompiler.compile(
        root,
        "package p; class A { @org.checkerframework.dataflow.qual.Pure @dev.stubsmith.qual.ThrowsException int m(int named) { throw new Error(); } }");
    assertThat(root.resolve("p/A.class"))
        .content(StandardCharsets.ISO_8859_1)
        .contains("named", "A.java", "LineNumberTable", "ThrowsException");
  }

  @Test
  void errorsAreJavacsWithAHint() {
    assertThatThrownBy(
            () ->
                SourceCompiler.compile(root, "class A { org.assertj.core.api.Assertions hidden; }"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("A.java:1: error", "org.assertj.core.api", "-cp");
    assertThatThrownBy(
            () ->
                SourceCompiler.compile(
                    SourceSet.ofTexts("class A {}"), new SourceOptions(List.of(), 99, null), root))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("99");
  }

  @Test
  void sourcesOnTheClassPathAreNotCompiled() throws IOException {
    Files.writeString(root.resolve("B.java"), "class B {}");
    SourceOptions options = SourceOptions.DEFAULT.plusClassPath(List.of(root));
    assertThat(
            SourceCompiler.tryCompile(
                SourceSet.ofTexts("class A extends B {}"), options, root.resolve("out")))
        .extracting(CompileError::code)
        .containsExactly("compiler.err.cant.resolve");
  }

  @Test
  void processorsAndPluginsOnTheClassPathDoNotRun() throws IOException {
    Path library =
        SourceCompiler.compile(
            root.resolve("library"),
            """
        import com.sun.source.util.*;
        public class Hook extends javax.annotation.processing.AbstractProcessor implements Plugin {
          public Hook() { throw new Error("ran"); }
          public String getName() { return "Hook"; }
          public void init(JavacTask task, String... arguments) {}
          public boolean process(
              java.util.Set<? extends javax.lang.model.element.TypeElement> types,
              javax.annotation.processing.RoundEnvironment round) { return false; }
        }
        """);
    Path services = Files.createDirectories(library.resolve("META-INF/services"));
    Files.writeString(services.resolve("javax.annotation.processing.Processor"), "Hook");
    Files.writeString(services.resolve("com.sun.source.util.Plugin"), "Hook");
    SourceCompiler.compile(
        SourceSet.ofTexts("class A {}"),
        SourceOptions.DEFAULT.plusClassPath(List.of(library)),
        root);
    assertThat(root.resolve("A.class")).exists();
  }

  @Test
  void aModuleCompilesWithoutItsModulePathEvenIfItSealsAcrossPackages() {
    SourceCompiler.compile(
        root,
        "module m { requires absent.library; requires transitive java.sql; }",
        "package p; public sealed interface A permits q.B { @dev.stubsmith.qual.ThrowsException java.sql.Date m(); }",
        "package q; public non-sealed interface B extends p.A {}");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("p", "q");
  }

  @Test
  void onlyQualifiersAreTakenFromASharedJar() throws IOException {
    Path shaded =
        Jars.write(
            root.resolve("all.jar"),
            "dev/stubsmith/qual/A.class",
            "",
            "org/checkerframework/x/qual/B.class",
            "",
            "org/checkerframework/x/C.class",
            "",
            "picocli/D.class",
            "");
    try (Scratch scratch = new Scratch();
        Archive copy = Archive.open(QualifierClassPath.extract(shaded, scratch))) {
      assertThat(copy.names(""))
          .containsExactly("dev/stubsmith/qual/A.class", "org/checkerframework/x/qual/B.class");
    }
  }
}
