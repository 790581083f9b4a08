package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import dev.stubsmith.common.AtomicFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** One run of {@code verify --html}: its needless suppressions, and its page in a real browser. */
class ReviewPageTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)><!-- {{data}} $1";
  private static final String ODD_NAME = "script><img src=x onerror=alert(2)>&#%.java";

  private static final String METER =
      """
      package shop;
      import org.checkerframework.checker.nullness.qual.Nullable;
      class Meter {
        @Nullable String unit;
        int ticks;
        void tick() { count(); }
        void count() { ticks++; }
        static native void log();
        int width() { if (unit == null) return 0; tick(); return unit.length(); }
        int height() { if (unit == null) return 0; log(); return unit.length(); }
        int depth() { if (unit == null) return 0; log(); return unit.length(); }
        static int size(@Nullable String s) { return s.length(); }
        private static int[] span(int first, int last) { return new int[last - first]; }
        int[] some() { return span(1, 2); }
        static String label() { return null; }
      }
      """;

  private static final String QUIET =
      """
      package shop.quiet;
      import org.checkerframework.checker.nullness.qual.Nullable;
      class Quiet {
        @Nullable String unit;
        static void refuse() { throw new IllegalStateException(); }
        @SuppressWarnings("nullness")
        int needless() { if (unit == null) refuse(); return unit.length(); }
        @SuppressWarnings({"unchecked", "return",
            "nullness:dereference.of.nullable", "index"})
        String half() { if (unit == null) refuse(); unit.length(); return null; }
        @SuppressWarnings("nullness")
        int needed() { return unit.length(); }
        @SuppressWarnings("nullness")
        int neverNeeded() { return 0; }
        @SuppressWarnings("argument")
        void neededByAnother(int n) { if (unit == null) refuse(); "".concat(unit); "".repeat(n); "".charAt(n); }
        static class Field {
          @SuppressWarnings("initialization.fields.uninitialized") String unset;
          Field() {}
        }
      }
      """;

  @TempDir static Path folder;
  private static Cli result;

  @BeforeAll
  static void verify() {
    Path sources = folder.resolve("src");
    AtomicFiles.write(sources.resolve("Meter.java"), METER.replace("\n", "\r\n"));
    AtomicFiles.write(sources.resolve("Quiet.java"), QUIET);
    AtomicFiles.write(
        sources.resolve("<").resolve(ODD_NAME),
        "package shop.text;\nclass Odd {\n  int f() { return (\"\".isEmpty() ? null : \""
            + MARKUP
            + "\").length(); }\n}\n");
    result =
        Cli.run(
            "verify",
            sources,
            "--checker",
            "nullness,index",
            "--for",
            "nullness,index",
            "--exclude",
            "shop.quiet.Quiet#half,shop.quiet.Quiet.Field",
            "--json",
            folder.resolve("report.json"),
            "--html",
            folder.resolve("review.html"));
    assertThat(result.exitCode()).as(result.err()).isZero();
  }

  @Test
  void listsOnlyTheStringsThatTheAnnotationsMakeNeedless() {
    assertThat(result.out().lines().filter(line -> line.contains("needless")))
        .containsExactly(
            "  needless shop/quiet/Quiet.java:6: @SuppressWarnings(\"nullness\")",
            "  needless shop/quiet/Quiet.java:9: @SuppressWarnings(\"nullness:dereference.of.nullable\")");
    assertThat(
            JsonParser.parseString(Shop.read(folder.resolve("report.json")))
                .getAsJsonObject()
                .getAsJsonArray("checkers")
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("needlessSuppressions")
                .get(0))
        .isEqualTo(
            JsonParser.parseString("{file: 'shop/quiet/Quiet.java', line: 6, string: 'nullness'}"));
  }

  @Test
  void theUsersTextOpensNoTag() {
    assertThat(Shop.read(folder.resolve("review.html")))
        .doesNotContain("<img", "<!--")
        .contains("{{data}} $1");
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class InABrowser {
    private ChromeDriver browser;

    @BeforeAll
    void start() {
      browser = Browser.start(folder.resolve("profile"));
    }

    @AfterAll
    void quit() {
      if (browser != null) {
        browser.quit();
      }
    }

    @BeforeEach
    void open() {
      browser.get("about:blank");
      browser.get(folder.resolve("review.html").toUri().toString());
    }

    @AfterEach
    void loadedNothingAndLoggedNoError() {
      assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
      assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
          .isEqualTo(0L);
    }

    private List<String> texts(String selector) {
      // The page handles a new address in a task of its own.
      browser.executeAsyncScript("requestAnimationFrame(() => setTimeout(arguments[0]))");
      return browser.findElements(By.cssSelector(selector)).stream()
          .map(one -> one.getText().replace('\n', ' ').strip())
          .toList();
    }

    private WebElement find(String selector) {
      assertThat(texts(selector)).as(selector).isNotEmpty();
      return browser.findElement(By.cssSelector(selector));
    }

    /** Presses keys, and returns the text that then has the focus. */
    private String press(CharSequence... keys) {
      new Actions(browser).sendKeys(keys).perform();
      return String.join("", texts(":focus"));
    }

    private void click(String selector, String text) {
      browser.findElements(By.cssSelector(selector)).get(texts(selector).indexOf(text)).click();
    }

    @Test
    void showsTheCountsAndTheChart() {
      assertThat(texts(".card"))
          .containsExactly("nullness 6 → 4 2 removed, 0 added", "index 1 → 0 1 removed, 0 added");
      assertThat(texts(".package")).containsExactly("shop 6 → 3", "shop.text 1 → 1");
      assertThat(find(".package .left").getSize().width)
          .isCloseTo(3 * find(".package + .package .left").getSize().width, within(3));
    }

    @Test
    void showsAnnotationsAndWarningsInTheCode() {
      assertThat(texts(".line, .note"))
          .containsSequence("@WritesFields(\"ticks\")", "void tick() { count(); }")
          .containsSequence(
              METER.lines().toList().get(8).strip(),
              "removed[dereference.of.nullable] dereference of possibly-null reference unit");
      assertThat(find("[data-line='13']").getText())
          .containsPattern("span\\(@LessThan\\(.*\\) int first, ");
      assertThat(texts(".note.left")).hasSize(3);
    }

    @Test
    void anAnnotationOpensItsEvidenceWhichLinksToLines() {
      click(".line .annotation", "@WritesFields(\"ticks\")");
      assertThat(find(".evidence").getText())
          .contains(
              "Proved",
              "calls shop.Meter#count() at Meter.java:6",
              "writes ticks at Meter.java:7",
              "Meter.java:9, which relies on what was known of unit");

      click(".evidence a", "Meter.java:7");
      assertThat(texts(".target")).containsExactly("void count() { ticks++; }");
    }

    @Test
    void aProposalLooksDifferentAndSaysThatItIsNotProved() {
      WebElement proposal = find(".line .annotation.proposed");
      assertThat(proposal.getText()).isEqualTo("@Nullable");
      assertThat(proposal.getCssValue("border-style")).isEqualTo("dashed");
      assertThat(proposal.getCssValue("color"))
          .isNotEqualTo(find(".line .annotation.proved").getCssValue("color"));

      proposal.click();
      assertThat(find(".evidence").getText()).contains("Proposed, not proved", "Meter.java:15");
    }

    @Test
    void groupsTheWarningsThatAreLeftByTheirObstacle() {
      press("2");
      assertThat(texts(".group > summary"))
          .containsExactly(
              "2No @WritesFields or @SideEffectFree on shop.Meter#log() nullness",
              "2dereference.of.nullable nullness");

      press("j", Keys.ENTER);
      assertThat(find(".group[open]").getText())
          .contains("native", "Meter.java:10", "Meter.java:11", "int depth()");
    }

    @Test
    void listsNeedlessSuppressions() {
      press("3");
      assertThat(texts(".entry"))
          .hasSize(2)
          .contains("Quiet.java:6 @SuppressWarnings(\"nullness\") nullness");

      press("j", Keys.ENTER);
      assertThat(texts(".target + .needless")).hasSize(1);
    }

    @Test
    void filtersByCheckerAnnotationAndFile() {
      click("#checker-filter option", "index");
      assertThat(texts(".note")).singleElement().asString().contains("array.length.negative");
      click("#checker-filter option", "nullness");
      assertThat(texts(".line .annotation"))
          .isNotEmpty()
          .noneMatch(text -> text.contains("LessThan"));

      click("#annotation-filter option", "@ThrowsException");
      assertThat(texts("#content h2, .line .annotation"))
          .containsExactly("shop/quiet/Quiet.java", "@ThrowsException");

      click("#annotation-filter option", "all");
      find("#file-filter").sendKeys("METER");
      assertThat(texts("#files a > :first-child")).containsExactly("Meter.java");
      find("#file-filter").sendKeys("s");
      assertThat(texts("#content")).containsExactly("Nothing here passes the filters.");
    }

    @Test
    void worksByKeyboard() {
      String first = press("j");
      assertThat(first).startsWith("@");
      press(Keys.ENTER);
      assertThat(press(Keys.TAB)).startsWith("Meter.java:");
      assertThat(press(Keys.ESCAPE)).isEqualTo(first);
      assertThat(texts(".evidence")).isEmpty();

      press("n");
      assertThat(texts("#content h2")).containsExactly("shop/quiet/Quiet.java");
      press("p");
      assertThat(texts("#content h2")).containsExactly("shop/Meter.java");
      press("/quiet", Keys.ENTER);
      assertThat(texts("#content h2")).containsExactly("shop/quiet/Quiet.java");
    }

    @Test
    void followsTheSystemsThemeUntilItIsSwitched() {
      browser.executeCdpCommand(
          "Emulation.setEmulatedMedia",
          Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
      assertThat(find("body").getCssValue("background-color")).isEqualTo("rgba(20, 23, 28, 1)");
      press("t");
      assertThat(find("body").getCssValue("background-color")).isEqualTo("rgba(255, 255, 255, 1)");
    }

    @Test
    void theUsersTextStaysText() {
      click("#files a > :first-child", ODD_NAME);
      find(".note summary").click();

      assertThat(texts("#content h2")).containsExactly("shop/text/" + ODD_NAME);
      assertThat(find("[data-line='3']").getText()).contains(MARKUP);
      assertThat(find(".note").getText()).contains("</script><img");
      assertThat(browser.findElements(By.tagName("img"))).isEmpty();
    }
  }
}
