package dev.stubsmith.cli;

import static dev.stubsmith.cli.Shop.edit;
import static dev.stubsmith.cli.Shop.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.common.AtomicFiles;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckUpdateTest {
  @TempDir Path root;
  private Shop shop;

  @BeforeEach
  void writeProject() {
    shop = new Shop(root);
  }

  @Test
  void anUpdateSaysWhatInferWouldAndKeepsWhatPeopleAdded() {
    shop.source("Old", "package shop; class Old { int f() { return 1; } }");
    shop.infer();
    String ours = "  // Reviewed.\n  @SideEffectFree static int scale();\n";
    edit(shop.cartStub(), "class Cart {\n", "class Cart {\n" + ours);
    edit(shop.cartSource(), "return grams / 10 * 10;", "return calls++;");
    edit(shop.cartSource(), "int size()", "int length()");
    edit(shop.cartSource(), "throw new IllegalStateException(why);", "scale();");
    shop.source("Old", "package shop; class New { void f() { Cart.calls = 0; } }");

    Cli result = shop.check("--update");

    assertThat(result.exitCode()).isZero();
    assertThat(shop.findings()).containsExactly("unproved shop.Cart#scale() @SideEffectFree");
    assertThat(read(shop.cartStub()))
        .contains(ours, "  @WritesFields({\"calls\", \"count\", \"weight\"})\n  void add(")
        .doesNotContain("size", "refuse", "ThrowsException");
    assertThat(shop.stubs.resolve("project/shop/Old.astub")).doesNotExist();
    assertThat(shop.stubs.resolve("project/shop/New.astub")).exists();
    assertThat(shop.check("--update").out()).contains("Updated 0 stub files.");

    // What the update wrote is Stubsmith's from now on.
    edit(shop.cartSource(), "return count;", "return scale();");
    assertThat(shop.findings()).contains("broken shop.Cart#length() @SideEffectFree");
  }

  @Test
  void anUpdateOfUntouchedStubsGivesTheTextThatInferWould() {
    shop.infer();
    edit(
        shop.cartSource(),
        "int size()",
        "final int base = 1; class Tag { int f() { return 1; } } Cart(int n) {} void clear() { count = 0; } int zero()");
    edit(
        shop.cartSource(),
        "private static int round",
        "void sum(int... n) { n[0]++; } static int round");

    shop.check("--update");
    String updated = read(shop.cartStub());
    String ledger = read(shop.stubs.resolve("stubsmith.ledger"));
    shop.infer();

    assertThat(updated).contains("class Tag").isEqualTo(read(shop.cartStub()));
    assertThat(ledger).isEqualTo(read(shop.stubs.resolve("stubsmith.ledger")));
  }

  @Test
  void whatAPersonPrunedStaysOutUnlessEveryFindingCounts() {
    shop.infer();
    edit(shop.cartStub(), "  @SideEffectFree\n  int size();\n", "");
    edit(shop.cartSource(), "count++;", "");

    shop.check("--update");
    assertThat(read(shop.cartStub())).doesNotContain("size", "count");

    assertThat(shop.check("--update", "--fail-on", "any").exitCode()).isZero();
    assertThat(read(shop.cartStub())).contains("int size();");
  }

  @Test
  void aPersonsEntriesBecomeCommentsAndTheirFileKeepsItsForm() {
    Path file = shop.stubs.resolve("mine.astub");
    String before =
        """
        \uFEFFimport org.checkerframework.dataflow.qual.*;
        package shop;
        class Cart {
        \t@SideEffectFree
        \tvoid weigh(int n) { /* light */ }
        \t@Pure int gone();
        \t@SideEffectsOnly({"this.count", "this.weight", "shop.Cart.calls"}) void add(int n);
        \t@TerminatesExecution int size();
        }
        """;
    AtomicFiles.write(file, before.replace("\n", "\r\n"));
    AtomicFiles.write(
        shop.stubs.resolve("waivers.txt"), "broken shop.Cart#size() @TerminatesExecution: soon");

    assertThat(shop.check("--update").exitCode()).isZero();

    String after =
        before
            .replace(
                "@SideEffectFree",
                "// Broken: @SideEffectFree\n\t@SideEffectsOnly(\"this.weight\")")
            .replace("@Pure", "// Stale: @Pure");
    assertThat(read(file)).isEqualTo(after.replace("\n", "\r\n"));
    assertThat(shop.stubs.resolve("project")).doesNotExist();
  }

  @Test
  void theSourceIsNeverChanged() {
    edit(shop.cartSource(), "void add", "@dev.stubsmith.qual.WritesFields(\"count\") void add");
    shop.infer();
    String source = read(shop.cartSource());

    assertThat(shop.check("--update").exitCode()).isEqualTo(1);
    assertThat(read(shop.cartSource())).isEqualTo(source);
  }

  @Test
  void theLowestLevelPassesARenamedMemberAndFailsABrokenPromise() {
    shop.infer();
    edit(shop.cartSource(), "int size()", "int length()");

    assertThat(shop.check().exitCode()).isOne();
    Cli renamed = shop.check("--fail-on", "promises");
    assertThat(renamed.exitCode()).isZero();
    assertThat(renamed.out()).contains("stale: shop.Cart#size()");

    edit(shop.cartSource(), "return grams / 10 * 10;", "return calls++;");
    Cli broken = shop.check("--fail-on", "promises");
    assertThat(broken.exitCode()).isOne();
    assertThat(broken.out()).contains("--fail-on promises --update");
  }
}
