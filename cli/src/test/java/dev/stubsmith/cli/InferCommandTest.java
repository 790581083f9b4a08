package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.sources.SourceCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InferCommandTest {
  private static final Path EXAMPLE = Path.of("../examples");
  private static final String COUNTER =
      "package p; public class Counter { int n; void tick() { n++; } int read() { return n; } }";

  @TempDir Path folder;

  @Test
  void theExampleShowsAllFourAnnotations() throws IOException {
    Cli run = infer(EXAMPLE);

    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .contains(
            "@WritesFields", "-Astubs=" + output().resolve("project"), "-AmergeStubsWithSource");
    assertThat(output().resolve("project/depot/Depot.astub"))
        .content()
        .contains(
            "@WritesFields(\"parcels\")",
            "@ThrowsException",
            "@NotOwning",
            "@LessThan(\"#2 + 1\")");
  }

  @Test
  void jsonGivesEachFactWithItsReason() throws IOException {
    Path json = folder.resolve("facts.json");
    infer(source("p/Counter.java", COUNTER), "--json", json, "--include", "p.Counter#tick");

    JsonObject report = JsonParser.parseString(Files.readString(json)).getAsJsonObject();
    JsonArray expected =
        JsonParser.parseString(
                """
        [{"class": "p.Counter", "member": "tick()V", "target": "method", "annotation": "WritesFields",
          "values": {"value": ["n"]}, "why": "writes n at Counter.java:1"}]""")
            .getAsJsonArray();
    assertThat(report.get("format").getAsInt()).isEqualTo(1);
    assertThat(report.get("facts")).isEqualTo(expected);
  }

  @Test
  void threadsDoNotChangeTheResult() throws IOException {
    for (int threads : List.of(1, 4)) {
      infer("jdk:java.logging", "--threads", threads, "--json", folder.resolve(threads + ".json"));
    }
    assertThat(folder.resolve("1.json")).content().contains("java.util.logging.Level");
    assertThat(folder.resolve("1.json")).hasSameBinaryContentAs(folder.resolve("4.json"));
  }

  @Test
  void aSecondRunRemovesOnlyItsOwnStaleStubs() throws IOException {
    Path sources = source("p/Counter.java", COUNTER);
    infer(sources);
    Path mine = Files.writeString(output().resolve("project/p/Mine.astub"), "package p;");
    Files.delete(sources.resolve("p/Counter.java"));
    infer(source("p/Other.java", "package p; class Other { int one() { return 1; } }"));

    assertThat(output().resolve("project/p/Counter.astub")).doesNotExist();
    assertThat(output().resolve("project/p/Other.astub")).exists();
    assertThat(mine).hasContent("package p;");
  }

  @Test
  void missingClassesAreUnknownAndCountedOnce() throws IOException {
    Path classes =
        SourceCompiler.compile(
            folder.resolve("classes"),
            "class Gone { static void f() {} }",
            "class Lost { static void f() {} }",
            "class User { void a() { Gone.f(); } void b() { Lost.f(); } int c() { return 1; } }");
    Files.delete(classes.resolve("Gone.class"));
    Files.delete(classes.resolve("Lost.class"));
    Cli run = infer(classes);

    assertThat(run.exitCode()).isZero();
    assertThat(run.err().lines())
        .singleElement()
        .asString()
        .contains("2 classes are missing", "Gone, Lost");
    assertThat(output().resolve("project/User.astub"))
        .content()
        .contains(" c(")
        .doesNotContain(" a(", " b(");
  }

  @Test
  void aMultiReleaseJarIsReadAsOfTheRelease() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.MULTI_RELEASE, "true");
    Path jar = folder.resolve("versions.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      for (String field : List.of("older", "newer")) {
        Path classes =
            SourceCompiler.compile(
                folder.resolve(field),
                "class V { int older, newer; void f() { " + field + "++; } }");
        out.putNextEntry(
            new JarEntry(field.equals("older") ? "V.class" : "META-INF/versions/11/V.class"));
        out.write(Files.readAllBytes(classes.resolve("V.class")));
      }
    }

    infer(jar);
    assertThat(output().resolve("project/V.astub")).content().contains("\"newer\"");
    infer(jar, "--release", 8);
    assertThat(output().resolve("project/V.astub")).content().contains("\"older\"");
  }

  @Test
  void anOverriderOnTheClassPathCounts() throws IOException {
    Path library =
        SourceCompiler.compile(
            folder.resolve("library"),
            COUNTER,
            "package p; class Sly extends Counter { static int peeks; int read() { return peeks++; } }");
    infer(source("p/Counter.java", COUNTER), "-cp", library);

    assertThat(output().resolve("project/p/Counter.astub")).content().contains("p.Sly.peeks");
  }

  @Test
  void aTrustedStubStandsInForNativeCode() throws IOException {
    Path library =
        SourceCompiler.compile(
            folder.resolve("library"),
            "package lib; public class Clock { public static native long now(); }");
    Path trusted =
        Files.writeString(
            folder.resolve("clock.astub"),
            "package lib; import org.checkerframework.dataflow.qual.SideEffectFree; class Clock { @SideEffectFree static long now(); }");
    Path json = folder.resolve("facts.json");
    Path sources = source("Timer.java", "class Timer { long read() { return lib.Clock.now(); } }");

    infer(sources, "-cp", library, "--json", json);
    assertThat(json).content().doesNotContain("read()J");
    infer(sources, "-cp", library, "--json", json, "--trust", trusted);
    assertThat(json)
        .content()
        .containsPattern("read\\(\\)J.*SideEffectFree.*\"contracts\": \\[\"lib.Clock#now\\(\\)\"]");
  }

  @Test
  void anOverriderThatBreaksALibrarysContractIsCounted() throws IOException {
    Cli run =
        infer(
            source(
                "Noisy.java",
                "class Noisy { int n; public int hashCode() { return n++; } static int of(Object o) { return o.hashCode(); } }"));

    assertThat(run.err()).isEmpty();
    assertThat(output().resolve("project/Noisy.astub"))
        .content()
        .containsPattern("@WritesFields\\(\"n\"\\)\\s+static int of");
    assertThat(output().resolve("libraries/java/lang/Object.astub"))
        .content()
        .containsPattern("@WritesFields\\(\"Noisy.n\"\\)[^;]*hashCode");
  }

  @Test
  void sourceThatDoesNotCompileWritesNothing() throws IOException {
    Cli run = infer(source("Broken.java", "class Broken { lib.Absent field; }"));

    assertRefused(run, "Broken.java:1", "-cp");
  }

  @Test
  void badInputIsNamed() throws IOException {
    Path empty = Files.createDirectory(folder.resolve("empty"));
    Path jar = Files.writeString(folder.resolve("corrupt.jar"), "no zip");
    Path classes = Files.createDirectory(folder.resolve("classes"));
    Files.writeString(classes.resolve("Bad.class"), "no class");

    assertRefused(infer(folder.resolve("absent")), "absent");
    assertRefused(infer(empty), "empty");
    assertRefused(infer(jar), "corrupt.jar");
    assertRefused(infer(classes), "Bad.class");
    assertRefused(infer("jdk:java.nothing"), "java.nothing");
    assertRefused(infer(EXAMPLE, "-cp", "absent.jar"), "absent.jar");
    assertRefused(infer(EXAMPLE, "--kinds", "colours"), "colours", "ownership");
    assertRefused(Cli.run("infer", EXAMPLE, "-o", jar.resolve("below")), "corrupt.jar");
    assertRefused(Cli.run("infer"), "INPUT");
    assertRefused(Cli.run(), "infer");
  }

  @Test
  void explainShowsTheChainAndTheObstacle() throws IOException {
    Path sources =
        source(
            "p/Chain.java",
            """
        package p;
        class Chain {
          int n;
          void outer() { inner(); }
          void inner() { n++; }
          void opaque(Runnable task) { task.run(); }
        }""");

    assertThat(Cli.run("explain", sources, "--member", "p.Chain#outer").out())
        .containsSubsequence(
            "@WritesFields(\"n\")",
            "calls p.Chain#inner() at Chain.java:4",
            "writes n at Chain.java:5");
    assertThat(Cli.run("explain", sources, "--member", "Chain#opaque(Runnable)").out())
        .containsSubsequence("no @WritesFields", "java.lang.Runnable#run()", "Chain.java:6");
    assertRefused(Cli.run("explain", sources, "--member", "p.Chain#absent"), "absent", "outer");
  }

  @Test
  void helpHasExamplesAndCompletionKnowsTheOptions() {
    assertThat(Cli.run("infer", "--help").out()).contains("Examples:", "--dialect");
    assertThat(Cli.run("completion").out()).contains("--max-fields", "--fail-on");
  }

  private void assertRefused(Cli run, String... mentions) {
    assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(mentions).doesNotContain("\tat ");
    assertThat(output()).doesNotExist();
  }

  private Cli infer(Object... arguments) {
    return Cli.run(
        Stream.concat(Stream.of("infer", "-o", output()), Arrays.stream(arguments)).toArray());
  }

  private Path output() {
    return folder.resolve("out");
  }

  private Path source(String name, String text) {
    Path root = folder.resolve("src");
    AtomicFiles.write(root.resolve(name), text);
    return root;
  }
}
