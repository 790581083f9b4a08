package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NullnessCommandsTest {
  private static final String SHELF =
      """
      class Shelf {
        private java.util.List<String> titles;
        private String[] labels;
        java.util.List<String> titles() { return titles; }
        int count() { return labels == null ? 0 : labels.length; }
      }
      """;
  private static final String DOOR =
      """
      import org.checkerframework.checker.nullness.qual.Nullable;
      class Door {
        @Nullable String key;
        @Nullable String key() { return key; }
        boolean hasKey() { return key != null; }
      }
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(
        Files.createDirectories(folder.resolve("src")).resolve(name + ".java"), text);
  }

  private Cli run(String command, Object... arguments) {
    return Cli.run(
        Stream.concat(Stream.of(command, folder.resolve("src")), Stream.of(arguments)).toArray());
  }

  @Test
  void appliesJSpecifyWhereJavaWantsItAndThenHasNothingToAdd() throws IOException {
    Path shelf = write("Shelf", SHELF);
    Cli cli = run("apply", "--for", "nullness");
    assertThat(cli.exitCode()).as(cli.err()).isZero();
    assertThat(cli.out() + cli.err()).contains("org.jspecify:jspecify");
    assertThat(shelf)
        .content()
        .contains(
            "import org.jspecify.annotations.Nullable;",
            "private java.util.@Nullable List<String> titles;",
            "private String @Nullable [] labels;",
            "java.util.@Nullable List<String> titles()");
    assertThat(run("apply", "--for", "nullness", "--dry-run").out()).isEmpty();
  }

  @Test
  void appliesTheProjectsOwnNullableOrTheChosenOne() throws IOException {
    write("Shelf", SHELF);
    write("Nullable", "package own; public @interface Nullable {}");
    write("Old", "import own.Nullable; class Old { @Nullable String name; }");
    assertThat(run("apply", "--for", "nullness", "--dry-run").out())
        .contains("+import own.Nullable;")
        .doesNotContain("jspecify", "@Nullable []");
    assertThat(run("apply", "--for", "nullness", "--dry-run", "--nullable", "checker").out())
        .contains("+import org.checkerframework.checker.nullness.qual.Nullable;");
    assertThat(run("apply", "--nullable", "what?").err()).contains("'what?' names no @Nullable");
  }

  @Test
  void explainsThePathOfTheNull() throws IOException {
    write("Shelf", SHELF);
    assertThat(run("explain", "--for", "nullness", "--member", "Shelf#titles()").out())
        .containsSubsequence(
            "@Nullable on return (proposed, not proved)",
            "returns Shelf#titles at Shelf.java:4",
            "leaves Shelf#titles unset at Shelf.java:1");
  }

  @Test
  void writesPureAloneAndChecksItsDeterminismAndTheGuards() throws IOException {
    write("Door", DOOR);
    Path stubs = folder.resolve("stubs");
    run("infer", "-o", stubs);
    assertThat(stubs.resolve("project/Door.astub"))
        .content()
        .containsPattern("\\n\\n  @Pure\\n  @Nullable String key\\(\\)");
    assertThat(run("check", "--stubs", stubs, "--fail-on", "any").exitCode()).isZero();
    write(
        "Door", DOOR.replace("return key;", "return new String();").replace("key != null", "true"));
    Cli broken = run("check", "--stubs", stubs);
    assertThat(broken.exitCode()).isOne();
    assertThat(broken.out())
        .contains("returns a new object", "without having established this.key");
  }

  @Test
  void stubsOfTheOtherKindsGetNoFindingForThisOne() throws IOException {
    write("Door", DOOR);
    Path stubs = folder.resolve("stubs");
    run("infer", "-o", stubs, "--kinds", "writes,throws,ownership,relations");
    Cli cli = run("check", "--stubs", stubs, "--fail-on", "any");
    assertThat(cli.exitCode()).as(cli.out()).isZero();
  }
}
