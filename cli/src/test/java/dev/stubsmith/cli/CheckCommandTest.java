package dev.stubsmith.cli;

import static dev.stubsmith.cli.Shop.edit;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.sources.SourceCompiler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final String IMPORTS =
      "import dev.stubsmith.qual.*; import org.checkerframework.dataflow.qual.*;\n";

  @TempDir Path root;
  private Shop shop;

  @BeforeEach
  void writeProject() {
    shop = new Shop(root);
  }

  private void stub(String members) {
    AtomicFiles.write(
        shop.stubs.resolve("mine.astub"),
        IMPORTS + "package shop;\nclass Cart {\n" + members + "}\n");
  }

  @Test
  void freshStubsPassInEitherDialectWhateverTheLayout() {
    for (String dialect : List.of("stock", "native")) {
      shop.infer("--dialect", dialect);
      assertThat(shop.findings()).isEmpty();
    }
    shop.source("Cart", Shop.CART.replace("grams", "g").replace("\n", "\r\n\r\n"));
    edit(shop.cartStub(), "{\"count\", \"weight\"}", "value = {\n\"weight\", /* ! */ \"count\"}");

    Cli result = shop.check("--fail-on", "any");

    assertThat(result.out()).startsWith("No drift: ");
    assertThat(result.err()).isEmpty();
    assertThat(result.exitCode()).isZero();
  }

  @Test
  void aBreakThreeCallsDeepIsShownWithItsChainAndTheCommand() {
    shop.infer();
    edit(shop.cartSource(), "return grams / 10 * 10;", "return calls++;");

    Cli result = shop.check("--format=text");

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.out())
        .containsPattern("Cart.astub:\\d+: broken: @WritesFields.* on shop.Cart#add\\(int\\)")
        .containsSubsequence(
            "Cart.java:10: shop.Cart#add(int) calls shop.Cart#weigh(int)",
            "Cart.java:14: shop.Cart#weigh(int) calls shop.Cart#round(int)",
            "Cart.java:18: shop.Cart#round(int) writes",
            "now: @WritesFields({\"calls\", \"count\", \"weight\"})")
        .endsWith("stubsmith check " + shop.sources + " --stubs '" + shop.stubs + "' --update\n");
  }

  @Test
  void breaksOfTheOtherAnnotationsAreCaughtAndAccepted() {
    shop.source(
        "Till",
        """
        package shop;
        class Till {
          java.io.Reader in;
          java.io.Reader in() { return in; }
          private static byte[] roll(int from, int to) { return new byte[to - from]; }
          static byte[] paper(int a, int b) { return a <= b ? roll(a, b) : null; }
        }
        """);
    shop.infer();
    Path till = shop.sources.resolve("shop/Till.java");
    edit(
        till,
        "return in;",
        "return new java.io.InputStreamReader(new java.io.PipedInputStream());");
    edit(till, "a <= b ?", "a != b ?");
    edit(shop.cartSource(), "throw new", "if (why != null) throw new");

    assertThat(shop.findings())
        .contains(
            "broken shop.Cart#refuse(String) @ThrowsException",
            "broken shop.Till#in() @NotOwning",
            "broken shop.Till#roll(int, int) parameter 1 @LessThan");
    assertThat(shop.check("--update", "--fail-on", "any").exitCode()).isZero();
  }

  @Test
  void aFailedProofBreaksOurEntryButLeavesAPersonsUnproved() {
    shop.infer();
    edit(shop.cartStub(), "class Cart {", "class Cart { @SideEffectFree static int scale();");
    assertThat(shop.findings()).containsExactly("unproved shop.Cart#scale() @SideEffectFree");
    assertThat(shop.check().exitCode()).isZero();
    assertThat(shop.check("--fail-on", "any").exitCode()).isEqualTo(1);

    edit(shop.cartSource(), "return count;", "return scale();");
    assertThat(shop.findings()).contains("broken shop.Cart#size() @SideEffectFree");
  }

  @Test
  void aPartialSetOfLooserPromisesPasses() {
    stub(
        """
        @WritesFields({"count", "weight", "calls"}) void add(int n) {}
        @SideEffectsOnly("this.weight") void weigh(int n);
        @Pure int size();
        @TerminatesExecution void refuse(java.lang.String s);
        """);

    assertThat(shop.check().exitCode()).isZero();
    assertThat(shop.findings())
        .contains(
            "improvable shop.Cart#add(int) @WritesFields",
            "improvable shop.Cart#round(int) @SideEffectFree")
        .noneMatch(id -> id.matches("broken.*|stale.*|improvable.*(#weigh|#size|@Throws).*"));
  }

  @Test
  void overridersAreHeldToAPromiseAndCoveredByIt() {
    stub("@SideEffectFree int size();\n");
    shop.source("Box", "package shop; class Box extends Cart { int size() { return 1; } }");
    assertThat(shop.findings()).noneMatch(id -> id.contains("#size"));

    edit(shop.sources.resolve("shop/Box.java"), "return 1", "return calls++");
    assertThat(shop.check().out())
        .contains("broken shop.Cart#size() @SideEffectFree", "Box.java:1: shop.Box#size() writes");
  }

  @Test
  void goneMembersAndClassesAreStaleUnlessExcluded() {
    stub("@SideEffectFree int size(long n);\nint total;\nclass Line { void f(); }\n");

    assertThat(shop.check().exitCode()).isEqualTo(1);
    assertThat(shop.findings())
        .startsWith("stale shop.Cart#size(long)", "stale shop.Cart#total", "stale shop.Cart$Line");
    assertThat(shop.findings("--exclude", "shop.Cart")).isEmpty();
  }

  @Test
  void anInheritedMethodMayBeRepeatedForItsTypesButNotForAPromise() {
    stub(
        "@org.checkerframework.checker.nullness.qual.Nullable String toString();\n@Pure int hashCode();\n");

    assertThat(shop.findings())
        .filteredOn(id -> id.startsWith("stale"))
        .containsExactly("stale shop.Cart#hashCode()");
  }

  @Test
  void annotationsInTheSourceAreCheckedWithoutStubs() {
    edit(shop.cartSource(), "package shop;", "package shop;" + IMPORTS.strip());
    edit(shop.cartSource(), "  void add(", "  @Pure\n\n  void add(");
    edit(shop.cartSource(), "int size()", "@TerminatesExecution int size()");
    edit(shop.cartSource(), "private void weigh", "@SideEffectsOnly(\"this.count\") void weigh");

    Cli result = Cli.run("check", shop.sources);

    assertThat(result.exitCode()).isEqualTo(1);
    assertThat(result.out())
        .contains(
            "Cart.java:8: broken: @Pure on shop.Cart#add(int)",
            "Cart.java:15: broken: @SideEffectsOnly",
            "Cart.java:23: broken: @TerminatesExecution",
            "change them by hand");
    assertThat(result.err()).contains("only the annotations in the inputs are checked");
  }

  @Test
  void annotationsOfOtherTypeSystemsAreLeftAloneAndUnimportedOnesAreWarnedOf() {
    stub(
        "void refuse(@org.checkerframework.checker.nullness.qual.Nullable String s);\n@Owning int size();\n");

    Cli result = shop.check();

    assertThat(result.out())
        .contains("1 of other kinds left to the checkers")
        .doesNotContain("unproved");
    assertThat(result.err()).contains("mine.astub:5: @Owning has no import");
  }

  @Test
  void aDifferenceInTheJdkNamesBothVersions() {
    shop.infer();
    edit(shop.stubs.resolve("stubsmith.ledger"), "java " + Runtime.version().feature(), "java 11");
    AtomicFiles.write(
        shop.stubs.resolve("old.astub"), "package java.lang; class Thread { void destroy(); }");

    assertThat(shop.check().out())
        .contains("stale java.lang.Thread#destroy()")
        .contains("the JDK is the cause: the stubs were inferred on Java 11, and this is Java ");
  }

  @Test
  void aPackIsComparedWithAnotherVersionOfItsLibrary() {
    Path pack = root.resolve("lib-stubs.jar");
    String first =
        "package lib; public class L { int n; public int a() { return n; } public static void b() {} int c() { return 1; } }";
    Path one = SourceCompiler.compile(root.resolve("1"), first);
    Path two =
        SourceCompiler.compile(
            root.resolve("2"),
            first.replace("n; } public static void b", "n++; } public static void d"));
    Cli.run("infer", one, "--world", "open", "--dialect", "stock", "-o", pack);

    assertThat(Cli.run("check", one, "--stubs", pack, "--fail-on", "any").exitCode()).isZero();
    assertThat(Cli.run("check", two, "--stubs", pack).out())
        .contains("lib-stubs.jar!/project/lib/L.astub:", "broken lib.L#a()", "stale lib.L#b()")
        .contains("improvable: @SideEffectFree on lib.L#d()")
        .doesNotContain("#c()");
    assertBadInput(Cli.run("check", two, "--stubs", pack, "--update"), "cannot update " + pack);
  }

  @Test
  void aWaiverLetsOneFindingStand() {
    stub("@SideEffectFree void add(int n);\n@SideEffectFree void weigh(int n);\n");
    Path waivers = shop.stubs.resolve("waivers.txt");
    AtomicFiles.write(
        waivers,
        "\uFEFF# Ours\r\n broken shop.Cart#add( int ) @SideEffectFree : see: a cache\r\nstale a.B: old\r\n");

    assertThat(shop.findings())
        .contains("broken shop.Cart#weigh(int) @SideEffectFree")
        .noneMatch(id -> id.contains("#add"));
    assertThat(shop.check().err()).contains("waivers.txt:3: no finding is stale a.B");

    edit(waivers, "stale a.B", "broken shop.Cart#weigh(int) @SideEffectFree");
    assertThat(shop.check().exitCode()).isZero();

    edit(waivers, ": old", ":");
    assertBadInput(shop.check(), "waivers.txt:3: this waiver needs a reason");
  }

  @Test
  void nothingToCompareWithIsAnErrorAndNotAPass() throws IOException {
    assertBadInput(shop.check(), shop.stubs + ": no such file or folder");
    assertBadInput(Cli.run("check", shop.sources), "nothing to check");
    Files.createDirectories(shop.stubs);
    assertBadInput(shop.check(), "holds no .astub file");
    stub("\nvoid add(int n;\n");
    assertBadInput(shop.check(), "mine.astub:");
    AtomicFiles.write(shop.stubs.resolve("stubsmith.ledger"), "format 2\n");
    assertBadInput(shop.check(), "needs a later version");
  }

  private static void assertBadInput(Cli result, String message) {
    assertThat(result.err()).contains(message).doesNotContain("\tat ");
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(2);
  }
}
