package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private JsonObject firstChecker() throws IOException {
    JsonObject report =
        JsonParser.parseString(Files.readString(folder.resolve("report.json"))).getAsJsonObject();
    assertThat(report.get("format").getAsInt()).isEqualTo(1);
    return report.getAsJsonArray("checkers").get(0).getAsJsonObject();
  }

  private static List<Integer> lines(JsonObject checker, String list) {
    return checker.getAsJsonArray(list).asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(warning -> warning.get("line").getAsInt())
        .toList();
  }

  private Cli verify(Object... options) {
    Stream<Object> common =
        Stream.of(
            "verify",
            folder.resolve("src"),
            "--checker",
            "nullness",
            "--json",
            folder.resolve("report.json"));
    return Cli.run(Stream.concat(common, Stream.of(options)).toArray());
  }

  @Test
  void infersStubsAndListsWhatTheyRemove() throws IOException {
    write(
        "src/shop/Till.java",
        """
        package shop;
        import org.checkerframework.checker.nullness.qual.Nullable;
        class Till {
          static void refuse() { throw new IllegalStateException(); }
          int safe(@Nullable String s) { if (s == null) refuse(); return s.length(); }
          int unsafe(@Nullable String s) { return s.length(); }
        }
        """);

    Cli cli = verify();

    assertThat(cli.exitCode()).as(cli.err()).isZero();
    assertThat(cli.out())
        .startsWith("nullness: 2 warnings before, 1 after (1 removed, 0 added)\n")
        .contains("removed  shop/Till.java:5: [dereference.of.nullable]");
    assertThat(firstChecker())
        .isEqualTo(
            JsonParser.parseString(
                """
                {"checker": "nullness", "before": 2, "after": 1, "added": [],
                 "removed": [{"file": "shop/Till.java", "line": 5, "key": "dereference.of.nullable"}],
                 "remaining": [{"file": "shop/Till.java", "line": 6, "key": "dereference.of.nullable"}]}
                """));
  }

  @Test
  void prunesToWhatHelpsAndWhatThatNeeds() throws IOException {
    write(
        "src/Till.java",
        """
        import org.checkerframework.checker.nullness.qual.Nullable;
        class Till {
          @Nullable String clerk;
          String note = "";
          void greet() {}
          void ring() {}
          int serve() { greet(); if (clerk == null) return 0; ring(); return clerk.length(); }
          void annotate(String text) { note = text; }
          void reset() { annotate(null); }
          String find() { return null; }
          int first() { return find().length(); }
          int second() { return find().length(); }
        }
        """);
    Path stubs =
        write(
            "Till.astub",
            """
            import org.checkerframework.checker.nullness.qual.Nullable;
            import org.checkerframework.dataflow.qual.SideEffectFree;
            class Till {
              @Nullable String note;
              @SideEffectFree void greet();
              @SideEffectFree void ring();
              void annotate(@Nullable String text);
              @Nullable String find();
            }
            """);

    Cli cli = verify("--stubs", stubs, "--prune", folder.resolve("pruned"), "--dialect", "stock");

    assertThat(cli.exitCode()).as(cli.err()).isZero();
    assertThat(folder.resolve("pruned/project/Till.astub"))
        .content()
        .contains("ring()", "annotate(@Nullable String", "@Nullable String note")
        .doesNotContain("greet", "find");
    JsonObject checker = firstChecker();
    assertThat(lines(checker, "removed")).containsExactly(7, 9);
    assertThat(lines(checker, "added")).isEmpty();
    assertThat(lines(checker, "exposed")).containsExactly(11, 12);
    assertThat(cli.out())
        .contains("Kept 3 of 5 annotations", "by @Nullable on return of Till#find()");
  }

  @Test
  void reportsAStubThatMatchesNothingAndAddedWarnings() throws IOException {
    write(
        "src/Till.java", "class Till { String name = \"\"; int size() { return name.length(); } }");
    Path stubs =
        write(
            "Till.astub",
            """
            import org.checkerframework.checker.nullness.qual.Nullable;
            class Till {
              @Nullable String name;
              @Nullable String gone();
            }
            """);

    Cli cli = verify("--stubs", stubs, "--dialect", "stock");

    assertThat(cli.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(cli.out())
        .contains("0 warnings before, 1 after", "added    Till.java:1", "stub problem: " + stubs);
    assertThat(firstChecker().get("stubProblems").toString()).contains("gone()");
  }

  @Test
  void refusesBadInputBeforeRunningAChecker() throws IOException {
    write("src/Till.java", "class Till {}");
    Files.createDirectory(folder.resolve("empty"));

    assertRefused(verify("--stubs", folder.resolve("absent")), "absent: no such file");
    assertRefused(verify("--stubs", folder.resolve("empty")), "no .astub file");
    assertRefused(verify("--stubs", write("Bad.astub", "class {")), "Bad.astub:1");
    assertRefused(verify("--stubs", write("stub.txt", "class Till {}")), "must end in .astub");
    assertRefused(verify("--prune", write("taken", "")), "taken is in the way");
    assertRefused(Cli.run("verify", "jdk:java.sql", "--checker", "index"), "needs sources");
    write("src/Broken.java", "class Broken { Missing field; }");
    assertRefused(verify(), "Broken.java:1");
  }

  private static void assertRefused(Cli cli, String cause) {
    assertThat(cli.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(cli.err()).contains(cause).doesNotContain("\tat ");
  }
}
