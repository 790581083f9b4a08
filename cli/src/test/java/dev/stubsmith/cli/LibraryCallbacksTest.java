package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What users see of the callback model: in stored stubs, trusted files and open worlds. */
class LibraryCallbacksTest {
  private static final String LOUD =
      """
      class Loud {
        static String last;
        static void install() {
          System.setOut(new java.io.PrintStream(new java.io.OutputStream() {
            public void write(int b) { last = null; }
          }));
        }
        static void greet() { System.out.println("hello"); }
      }
      """;
  private static final String PRINTLN =
      """
      import dev.stubsmith.qual.WritesFields;
      package java.io;
      class PrintStream { @WritesFields("java.io.PrintStream.*") void println(String x); }
      """;

  @TempDir Path folder;

  @Test
  void aStoredBoundThatLeavesOutACallbackIsBroken() throws IOException {
    Path source = write("src/Loud.java", LOUD);
    write("stubs/PrintStream.astub", PRINTLN);
    write(
        "stubs/Loud.astub",
        "import dev.stubsmith.qual.WritesFields;\nclass Loud { @WritesFields(\"java.io.PrintStream.*\") static void greet(); }");

    Cli run = Cli.run("check", source, "--stubs", folder.resolve("stubs"), "--kinds", "writes");

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.out())
        .containsPattern("broken.*Loud#greet")
        .containsPattern("broken.*PrintStream#println")
        .contains("last");
  }

  @Test
  void aTrustedEntryThatTheProjectMakesFalseIsReportedAndCorrected() throws IOException {
    Cli run = infer(write("src/Loud.java", LOUD), "--trust", write("pack.astub", PRINTLN));

    assertThat(run.err()).contains("java.io.PrintStream#println(String) is false in this project");
    assertThat(folder.resolve("out/libraries/java/io/PrintStream.astub"))
        .content()
        .containsPattern("Loud.last[^;]*println");
  }

  @Test
  void noStubNamesTheJdksInternals() throws IOException {
    infer(
        write(
            "src/Timer.java",
            """
        class Timer {
          Object now() { return java.time.Instant.now(); }
          void close(java.net.Socket socket) throws Exception { socket.close(); }
          void fill(java.io.ByteArrayOutputStream bytes) { bytes.write(1); }
          void call(java.lang.reflect.Method any) throws Exception { any.invoke(this); }
        }
        """));

    assertThat(folder.resolve("out/project/Timer.astub"))
        .content()
        .containsPattern("@WritesFields\\(\"jdk:\\*\"\\)\\s+Object now")
        .containsPattern("@WritesFields\\(\"jdk:\\*\"\\)\\s+void close")
        .doesNotContain("Clock", "byte[]", "call(");
  }

  @Test
  void inAnOpenWorldAClientsCodeIsAnUnknownCallback() throws IOException {
    infer(
        write(
            "src/Feed.java",
            """
        public class Feed {
          public interface Listener { default boolean hears(String text) { return text.isEmpty(); } }
          private final java.io.Writer own = new java.io.StringWriter();
          public boolean accepts(String text) { return true; }
          public final void tell(Listener listener) { listener.hears(""); }
          public final void ask() { accepts(""); }
          public final void send(java.io.Writer theirs) throws Exception { theirs.write(1); }
          public final void note() throws Exception { own.write(1); }
        }
        """),
        "--world",
        "open");

    assertThat(folder.resolve("out/project/Feed.astub"))
        .content()
        .contains("note(")
        .doesNotContain("tell(", "ask(", "send(");
  }

  private Cli infer(Path source, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of("infer", source, "--kinds", "writes", "-o", folder.resolve("out")),
                Stream.of(options))
            .toArray());
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
