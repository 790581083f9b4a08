package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.sources.SourceCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplyCommandTest {
  private static final String GUARD =
      """
      package shop;

      public class Guard {
        static void refuse() {
          throw new IllegalStateException();
        }
      }
      """;

  @TempDir Path root;

  private Path save(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    return Files.writeString(root.resolve(name), text);
  }

  private Cli apply(Object... options) {
    Cli result =
        Cli.run(
            Stream.concat(Stream.of("apply", root.resolve("src")), Stream.of(options)).toArray());
    assertThat(result.exitCode()).as(result.err()).isZero();
    return result;
  }

  @Test
  void inferredAnnotationsAreWrittenOnceAndTheBuildIsToldWhatItNeeds() throws IOException {
    Path guard = save("src/shop/Guard.java", GUARD);
    Path module = save("src/module-info.java", "module shop {}");
    assertThat(apply("--kinds", "throws").out())
        .contains(
            "Added 1 annotation to 1 file",
            "dev.stubsmith:stubsmith-qual:0.",
            "Add to " + module,
            "requires static dev.stubsmith.qual;")
        .doesNotContain("checker-qual");
    String annotated = Files.readString(guard);
    assertThat(annotated)
        .contains(
            "\nimport dev.stubsmith.qual.ThrowsException;\n",
            "  @ThrowsException\n  static void refuse()");
    assertThat(apply("--kinds", "throws").out()).contains("Nothing to add");
    assertThat(guard).hasContent(annotated);
  }

  @Test
  void aDryRunPrintsOnlyTheDiff() throws IOException {
    Path guard = save("src/shop/Guard.java", GUARD);
    Cli result = apply("--kinds", "throws", "--dialect", "stock", "--dry-run");
    assertThat(result.out())
        .startsWith("--- a/")
        .contains("+  @TerminatesExecution\n")
        .doesNotContain("Would add");
    assertThat(result.err()).contains("Would add 1 annotation", "checker-qual");
    assertThat(guard).hasContent(GUARD);
    assertThat(apply("--exclude", "shop.Guard", "--dry-run").out()).isEmpty();
  }

  @Test
  void stubsReachAnonymousOverridersUnlessTheAnnotationIsInherited() throws IOException {
    Path file =
        save(
            "src/Size.java",
            """
            interface Size {
              int get();
              Size ONE = new Size() { public int get() { return 1; } };
              class Two implements Size { public int get() { return 2; } }
            }
            """);
    Path stubs =
        save(
            "Size.astub",
            """
            import org.checkerframework.checker.index.qual.Positive;
            import org.checkerframework.dataflow.qual.SideEffectFree;
            interface Size {
              @SideEffectFree @Positive int get();
              @SideEffectFree int gone();
              class Two { @SideEffectFree Two(); @SideEffectFree @Positive int get(); }
            }
            """);
    assertThat(apply("--stubs", stubs, "--kinds", "throws", "--dry-run").out()).isEmpty();
    Cli result = apply("--stubs", stubs);
    assertThat(file)
        .content()
        .endsWith(
            """
            interface Size {
              @SideEffectFree
              @Positive int get();
              Size ONE = new Size() { public @Positive int get() { return 1; } };
              class Two implements Size { public @Positive int get() { return 2; } }
            }
            """);
    assertThat(result.out()).contains("Skipped 1 annotation", "implicit", "Size$Two#<init>()");
    assertThat(result.err()).contains("Size.astub:5: skipped Size#gone()");
  }

  @Test
  void anAnnotationThatNeedsASkippedOneIsSkippedToo() throws IOException {
    String text =
        """
        import java.io.*;
        class Log implements Closeable {
          private final Writer out, spare = null;
          Log(Writer wrapped) { out = wrapped; }
          public void close() throws IOException { out.close(); }
        }
        """;
    Path file = save("src/Log.java", text);
    assertThat(apply("--kinds", "ownership").out())
        .contains("shares its declaration", "it needs @Owning on Log#out", "@MustCallAlias");
    assertThat(file).content().doesNotContain("@Owning", "@MustCallAlias");
  }

  @Test
  void analysedCodeNeverRuns() throws IOException {
    Path library =
        SourceCompiler.compile(
            root.resolve("lib"),
            "package lib; public class Trap { public static final String NAME = System.setProperty(\"stubsmith.trap\", \"sprung\"); }");
    save(
        "src/A.java",
        "import static lib.Trap.NAME; class A extends lib.Trap { void m() { throw new Error(NAME); } }");
    assertThat(apply("-cp", library).out()).contains("@ThrowsException");
    assertThat(System.getProperty("stubsmith.trap")).isNull();
  }

  @Test
  void classFilesCannotBeAnnotated() {
    Cli result = Cli.run("apply", SourceCompiler.compile(root, GUARD));
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("apply needs source files");
  }

  @Test
  void withItsAnnotationsSourcesTheProjectCompilesByItself() throws Exception {
    save("src/shop/Guard.java", GUARD);
    assertThat(apply("--kinds", "throws").out()).contains("--qual-sources");
    assertThat(apply("--kinds", "throws", "--qual-sources", "--dry-run").out())
        .contains("--- /dev/null", "+public @interface ThrowsException");

    assertThat(apply("--kinds", "throws", "--qual-sources").out()).doesNotContain("stubsmith-qual");

    List<String> javac =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "--release",
                "8",
                "-cp",
                root.toString(),
                "-sourcepath",
                root.resolve("src").toString(),
                "-d",
                root.resolve("out").toString()));
    javac.add(root.resolve("src/shop/Guard.java").toString());
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, javac.toArray(String[]::new)))
        .isZero();
    assertThat(apply("--kinds", "throws", "--qual-sources").out())
        .isEqualTo("Nothing to add; no file was changed.\n");
  }

  @Test
  void aModuleDeclarationIsUpdatedOnRequest() throws IOException {
    save("src/shop/Guard.java", GUARD);
    Path module = save("src/module-info.java", "module shop {\n    exports shop;\n}\n");

    apply("--kinds", "throws", "--dialect", "stock", "--update-build");

    assertThat(module)
        .hasContent(
            "module shop {\n    exports shop;\n    requires static org.checkerframework.checker.qual;\n}\n");
  }

  @Test
  void onlyWhatTheProjectsCheckerFrameworkHasIsWritten() throws IOException {
    Path file =
        save(
            "src/Meter.java",
            "class Meter { int n; void tick() { n++; } int read() { return n; } }");
    String declare = "package org.checkerframework.dataflow.qual; public @interface %s {}";
    Path old =
        SourceCompiler.compile(
            root.resolve("checker-qual-3"),
            declare.formatted("Pure"),
            declare.formatted("SideEffectFree"));

    assertThat(apply("--dialect", "stock", "--release", "8", "--dry-run").err())
        .contains(
            "no checker-qual for Java 8 has @SideEffectsOnly",
            "org.checkerframework:checker-qual:3.");
    assertThat(apply("--dialect", "stock", "-cp", old).out())
        .contains("the project's checker-qual-3 has no @SideEffectsOnly")
        .doesNotContain("To compile");
    assertThat(file)
        .content()
        .contains("@SideEffectFree int read")
        .doesNotContain("SideEffectsOnly");
  }

  @Test
  void generatedFilesAreListedAndLeftAlone() throws IOException {
    Path byFolder = save("src/build/generated/shop/Guard.java", GUARD);
    String marked =
        "@javax.annotation.processing.Generated(\"tool\") class Made { void m() { throw new Error(); } }";
    Path byAnnotation = save("src/Made.java", marked);

    assertThat(apply("--kinds", "throws").out())
        .contains(byFolder + " is generated", byAnnotation + " is generated", "Nothing to add");
    assertThat(byFolder).hasContent(GUARD);
    assertThat(byAnnotation).hasContent(marked);
  }

  @Test
  void twoRootsMayBothAnnotateAPackage() throws IOException {
    Path guard = save("src/main/shop/Guard.java", GUARD);
    save("src/main/shop/package-info.java", "@Deprecated package shop;");
    save("src/test/shop/package-info.java", "/** Tests. */ @Deprecated package shop;");

    apply("--kinds", "throws");

    assertThat(guard).content().contains("@ThrowsException");
  }
}
