package dev.stubsmith.cli;

import static dev.stubsmith.cli.Shop.edit;
import static dev.stubsmith.cli.Shop.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.Scratch;
import dev.stubsmith.sources.SourceCompiler;
import dev.stubsmith.sources.SourceOptions;
import dev.stubsmith.sources.SourceSet;
import dev.stubsmith.stubs.read.StubFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --for} on each command. What it selects is tested by the fixtures of {@code core}. */
class ForOptionTest {
  /** The private field and method are reached through accessors under {@code --release 8}. */
  private static final String METER =
      """
      package shop;
      import org.checkerframework.checker.nullness.qual.Nullable;
      public class Meter {
        private @Nullable String unit;
        int ticks;
        private void tick() { ticks++; }
        public void reset() { ticks = 0; }
        private static int[] span(int first, int last) { return new int[last - first]; }
        int[] some() { return span(1, 2); }
        class View {
          int width() { if (unit == null) return 0; tick(); return unit.length(); }
        }
      }
      """;

  private static final String LABEL =
      """
      package shop;
      class Label {
        String text = "";
        void clear() { text = null; }
        int size() { return text == null ? 0 : text.length(); }
      }
      """;

  @TempDir Path root;
  private Shop shop;
  private Path source;
  private Path stub;

  @BeforeEach
  void writeProject() {
    shop = new Shop(root);
    shop.source("Meter", METER);
    source = shop.sources.resolve("shop/Meter.java");
    stub = shop.stubs.resolve("project/shop/Meter.astub");
  }

  @Test
  void inferWritesWhatMattersAndListsEveryFact() {
    Path json = root.resolve("facts.json");
    Cli result =
        Cli.run(
            "infer",
            shop.sources,
            "--for",
            "nullness",
            "--release",
            8,
            "-o",
            shop.stubs,
            "--json",
            json);

    assertThat(result.out()).contains("left out since they cannot matter to nullness");
    assertThat(read(stub)).contains("tick()").doesNotContain("reset", "LessThan");
    assertThat(shop.cartStub()).doesNotExist();
    assertThat(read(json).lines().filter(line -> line.contains("\"reset()V\"")))
        .singleElement()
        .asString()
        .contains("\"written\": false");
    assertThat(read(json).lines().filter(line -> line.contains("\"tick()V\"")))
        .singleElement()
        .asString()
        .doesNotContain("written");
  }

  @Test
  void explainSaysWhichLinesAnAnnotationServesOrWhyItIsLeftOut() {
    assertThat(Cli.run("explain", shop.sources, "--for", "nullness", "--member", "Meter").out())
        .contains(
            "- serves Meter.java:11, which relies on what was known of unit before the call of tick",
            "left out: no call in the inputs names this method",
            "left out: no checker of --for nullness reads it",
            "left out: no caller relies on ");
    assertThat(Cli.run("explain", shop.sources, "--for", "index", "--member", "Meter#span").out())
        .contains("- serves Meter.java:8, which uses parameter 1");
  }

  @Test
  void checkTakesItFromTheLedgerAndOffersOnlyWhatComesToMatter() {
    shop.infer("--for", "nullness");
    assertThat(shop.findings()).isEmpty();

    edit(source, "tick(); return", "tick(); reset(); return");
    assertThat(shop.findings()).containsExactly("improvable shop.Meter#reset() @WritesFields");
    shop.check("--update");
    assertThat(read(stub)).contains("reset()");
    assertThat(shop.cartStub()).doesNotExist();
  }

  @Test
  void applyWritesWhatMattersAndThenNothing() {
    assertThat(Cli.run("apply", shop.sources, "--for", "nullness").out())
        .contains("Added 1 annotation to 1 file");
    assertThat(read(source)).contains("@WritesFields(\"ticks\")\n  private void tick()");
    assertThat(Cli.run("apply", shop.sources, "--for", "nullness").out())
        .contains("Nothing to add");
  }

  @Test
  void aPackKeepsWhatUnseenCallersMayRelyOn() {
    Path pack = root.resolve("pack.jar");
    edit(source, "public class", "public final class");
    Cli.run("infer", shop.sources, "--for", "nullness", "--world", "open", "-o", pack);

    assertThat(StubFiles.at(pack)).anyMatch(text -> text.text().contains("reset()"));
  }

  @Test
  void checkReportsAProposalOnlyOnceItsEvidenceIsGone() {
    Path labelStub = shop.stubs.resolve("project/shop/Label.astub");
    shop.infer("--for", "nullness");
    shop.source("Label", LABEL);
    assertThat(shop.findings()).isEmpty();

    shop.check("--update");
    assertThat(read(labelStub)).contains("@Nullable");
    assertThat(shop.findings("--fail-on", "any")).isEmpty();

    shop.source("Label", "package shop; class Label { String text = \"\"; }");
    assertThat(shop.findings()).containsExactly("stale shop.Label#text @Nullable");
    assertThat(shop.check("--fail-on", "promises").exitCode()).isZero();
    shop.check("--update");
    assertThat(labelStub).doesNotExist();
  }

  @Test
  void proposalsAreCountedApartWarnedOfForClassFilesAndKeptOutOfJars() {
    try (Scratch scratch = new Scratch()) {
      Path classes =
          SourceCompiler.compile(
              SourceSet.ofTexts(LABEL), SourceOptions.DEFAULT, scratch.newFolder("classes"));
      Cli toFolder = Cli.run("infer", classes, "--for", "nullness", "-o", shop.stubs);
      assertThat(toFolder.out()).containsPattern("@Nullable +0 +0 +1\n").contains("1 proposed");
      assertThat(toFolder.err())
          .contains("safe only while the sources of these classes are being checked");

      Path jar = root.resolve("stubs.jar");
      assertThat(Cli.run("infer", classes, "--for", "nullness", "-o", jar).err())
          .contains("a jar holds only proved annotations");
      assertThat(StubFiles.at(jar)).noneMatch(text -> text.text().contains("Nullable"));
    }
  }

  @Test
  void aLedgerFromBeforeTheNullnessKindGetsNoFindingOfIt() {
    edit(source, "int ticks;", "int ticks; boolean hasUnit() { return unit != null; }");
    shop.infer("--kinds", "writes,throws,ownership,relations");
    edit(
        source,
        "int ticks;",
        "int ticks; @org.checkerframework.dataflow.qual.Pure Object fresh() { return new Object(); }");

    assertThat(shop.findings()).isEmpty();
    assertThat(shop.findings("--kinds", "nullness")).anyMatch(id -> id.endsWith("#fresh() @Pure"));
  }
}
