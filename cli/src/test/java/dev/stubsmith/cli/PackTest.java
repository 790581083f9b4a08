package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.core.pack.PackInfo;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.fact.World;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.stubs.read.StubFiles;
import dev.stubsmith.stubs.read.StubText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PackTest {
  private static final String LIBRARY =
      """
      package lib;
      public final class Counter {
        private int count;
        public static int twice(int n) { return hidden(n) * 2; }
        public static int unused() { return 0; }
        public static void fail() { throw new IllegalStateException(); }
        public void tick() { count++; }
        static int hidden(int n) { return n; }
        public interface Optional { default void remove() { throw new UnsupportedOperationException(); } }
        static class Internal { public static int internal() { return 0; } }
      }
      """;

  @TempDir Path folder;

  private static String text(Path jar) {
    return StubFiles.at(jar).stream().map(StubText::text).collect(Collectors.joining());
  }

  private Path compileLibrary() throws IOException {
    return SourceCompiler.compile(Files.createDirectory(folder.resolve("classes")), LIBRARY);
  }

  @Test
  void aJdkPackIsReproducibleAndRecordsItsMaking() {
    Path pack = folder.resolve("pack.jar");
    Path again = folder.resolve("again.jar");
    Cli run = Cli.run("jdk", "--modules", "java.transaction.xa", "--dialect", "stock", "-o", pack);
    Cli.run(
        "jdk",
        "--modules",
        "java.transaction.xa",
        "--dialect",
        "stock",
        "-o",
        again,
        "--threads",
        1,
        "--java-home",
        System.getProperty("java.home"));
    assertThat(run.out()).contains("-Astubs=" + pack);
    assertThat(pack).hasSameBinaryContentAs(again);
    assertThat(text(pack))
        .contains("@SideEffectFree\n  public XAException(int ")
        .doesNotContain("interface XAResource", "package java.lang");
    PackInfo info = PackInfo.read(pack).orElseThrow();
    assertThat(info.jdk()).startsWith(Integer.toString(Runtime.version().feature()));
    assertThat(info.checkerFramework()).matches("\\d+\\.\\d+\\.\\d+");
    assertThat(info)
        .extracting(PackInfo::modules, PackInfo::dialect, PackInfo::world)
        .containsExactly(List.of("java.transaction.xa"), Dialect.STOCK, World.OPEN);
  }

  @Test
  void aBuiltInContractBoundsAJdkInputWhereItsCodeCannot() {
    // As for println, whose module is too large for a test: the code reaches unknown callbacks.
    Cli run =
        Cli.run(
            "explain",
            "jdk:java.logging",
            "--world",
            "open",
            "--kinds",
            "writes",
            "--member",
            "java.util.logging.Logger#getLogger");
    assertThat(run.out()).contains("Logger#getLogger(String, Class)\n  @SideEffectFree\n");
  }

  @Test
  void aLibrarysPackHoldsItsApiOnly() throws IOException {
    Path classes = compileLibrary();
    Path jar = folder.resolve("stubs.jar");
    Cli.run("infer", classes, "--world", "open", "-o", jar);
    assertThat(text(jar))
        .contains("twice(", "fail(", "tick(")
        .doesNotContain("hidden(", "Internal", "remove(", "package java.");
    Cli.run("infer", classes, "-o", jar);
    assertThat(text(jar)).contains("hidden(", "Internal");
  }

  @Test
  void trustingAPackCutsOutWhatTheProjectCalls() throws IOException {
    Path jar = folder.resolve("stubs.jar");
    Cli.run("infer", compileLibrary(), "--world", "open", "-o", jar);
    // With native methods in its place, nothing but the pack can tell what the library does.
    Path opaque =
        SourceCompiler.compile(
            Files.createDirectory(folder.resolve("opaque")),
            """
        package lib;
        public final class Counter {
          private int count;
          public static native int twice(int n);
          public static native int unused();
          public static native void fail();
          public native void tick();
        }
        """);
    Path app =
        Files.writeString(
            folder.resolve("App.java"),
            "class App { void run(lib.Counter c) { c.tick(); if (lib.Counter.twice(1) < 0) lib.Counter.fail(); } }");
    Cli.run("infer", app, "-cp", opaque, "--trust", jar, "-o", folder.resolve("out"));
    assertThat(folder.resolve("out/libraries/lib/Counter.astub"))
        .content()
        .contains("@SideEffectFree\n  public static int twice(", "@ThrowsException", "tick(")
        .doesNotContain("unused(");
  }

  @Test
  void anotherJarIsNeverReplaced() throws IOException {
    Path jar = folder.resolve("library.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("precious.txt"));
    }
    byte[] before = Files.readAllBytes(jar);
    Cli run = Cli.run("infer", compileLibrary(), "-o", jar);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(jar + ": it is not from Stubsmith");
    assertThat(jar).hasBinaryContent(before);
  }

  @Test
  void badArgumentsAreNamed() {
    Path pack = folder.resolve("pack.jar");
    assertThat(Cli.run("jdk", "--modules", "java.nope", "-o", pack).err()).contains("java.nope");
    assertThat(Cli.run("jdk", "--java-home", folder, "-o", pack).err())
        .contains(folder + " is not the home of a JDK");
    assertThat(Cli.run("jdk", "-o", folder).err()).contains("*.jar");
    assertThat(pack).doesNotExist();
  }
}
