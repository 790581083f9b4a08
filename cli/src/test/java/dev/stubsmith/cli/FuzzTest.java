package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonPrimitive;
import dev.stubsmith.common.AtomicFiles;
import dev.stubsmith.sources.SourceCompiler;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives the commands damaged versions of the text that people write or merge. Each must end in a
 * result or in a message, never in a crash; and damage must not hide a broken promise. For a longer
 * search, set {@code -Dfuzz.rounds} and {@code -Dfuzz.seed}.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 60);
  private static final List<String> SCRAPS =
      List.of(
          ".",
          "..",
          "*",
          "#",
          "#0",
          "#1",
          "#99",
          "this",
          "$",
          "[]",
          "(",
          ")",
          ":",
          ",",
          " ",
          "\t",
          "\n",
          "\r",
          "\0",
          "\\",
          "\"",
          "~",
          "-",
          "+",
          "/",
          ";",
          "é",
          "\u2028",
          "\uFEFF",
          "shop",
          "Cart",
          "count",
          "length",
          "int",
          "Object",
          "<init>",
          "format 2",
          "99999999999999999999",
          "<<<<<<< HEAD");

  private final Random random = new Random(Long.getLong("fuzz.seed", 1));
  private Shop shop;
  private Path classes;

  @BeforeEach
  void compile(@TempDir Path root, @TempDir Path output) {
    shop = new Shop(root);
    shop.infer();
    String drifted = Shop.CART.replace("return count; // size", "return calls++;");
    classes = SourceCompiler.compile(output, drifted);
  }

  private String damaged(String text) {
    StringBuilder result = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(result.length() + 1);
      String scrap = random.nextInt(4) == 0 ? "" : SCRAPS.get(random.nextInt(SCRAPS.size()));
      result.replace(at, at + random.nextInt(4), scrap);
    }
    return result.toString();
  }

  private Cli check(Object... options) {
    Stream<Object> start = Stream.of("check", classes, "--stubs", shop.stubs, "--kinds", "writes");
    return Cli.run(Stream.concat(start, Stream.of(options)).toArray());
  }

  @Test
  void aDamagedLedgerIsRefusedOrStillShowsTheDrift() {
    fuzz(shop.stubs.resolve("stubsmith.ledger"), Shop.read(shop.stubs.resolve("stubsmith.ledger")));
  }

  @Test
  void aDamagedStubIsRefusedOrRead() {
    String stub = Shop.read(shop.cartStub());
    for (int round = 0; round < ROUNDS; round++) {
      AtomicFiles.write(shop.cartStub(), damaged(stub));
      Cli result = check(round % 2 == 0 ? "--update" : "--quiet");
      assertThat(result.exitCode()).as(result.err()).isBetween(0, 2);
      assertThat(result.exitCode() < 2 || result.err().contains("Cart.astub"))
          .as(result.err())
          .isTrue();
    }
  }

  @Test
  void aDamagedWaiverOfAnotherFindingDoesNotHideTheDrift() {
    fuzz(
        shop.stubs.resolve("waivers.txt"),
        "format 1\n# why\nbroken shop.Cart#add(int) @WritesFields: a cache\nstale shop.Gone: soon\n");
  }

  private void fuzz(Path file, String text) {
    Set<Integer> seen = new HashSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      String damaged = damaged(text);
      AtomicFiles.write(file, damaged);
      Cli result = check();
      seen.add(result.exitCode());
      assertThat(result.exitCode() == 2 ? result.err() : result.out())
          .as("%s%s", damaged, result.err())
          .contains(result.exitCode() == 2 ? file.toString() : "broken shop.Cart#size()");
    }
    assertThat(seen).containsExactlyInAnyOrder(1, 2);
  }

  @Test
  void anyTextMayStandInAnAnnotation(@TempDir Path root) {
    Map<String, String> forms = new TreeMap<>();
    forms.put("@dev.stubsmith.qual.WritesFields(%s) void add(int g);", "shop.Cart.count");
    forms.put(
        "@org.checkerframework.dataflow.qual.SideEffectsOnly(%s) void add(int g);", "this.count");
    forms.put("@dev.stubsmith.qual.WritesFields(%s) static int scale();", "shop.Cart.*");
    forms.put(
        "@org.checkerframework.dataflow.qual.SideEffectsOnly(%s) static int scale();",
        "Cart.calls");
    forms.put(
        "void weigh(@org.checkerframework.checker.index.qual.LessThan(%s) int g);",
        "this.count + 1");
    forms.put("@org.checkerframework.checker.index.qual.LTLengthOf(%s) int round(int g);", "#1");
    forms.put(
        "@org.checkerframework.checker.calledmethods.qual.EnsuresCalledMethods(value = %s, methods = \"close\") int size();",
        "this.weight");
    Path stub = root.resolve("Mine.astub");
    for (int round = 0; round < ROUNDS; round++) {
      StringBuilder text = new StringBuilder();
      forms.forEach(
          (form, value) ->
              text.append("package shop; class Cart { ")
                  .append(form.replace("%s", new JsonPrimitive(damaged(value)).toString()))
                  .append(" }\n"));
      AtomicFiles.write(stub, text.toString());
      Cli result =
          Cli.run(
              "check", classes, "--stubs", stub, round % 2 == 0 ? "--trust=" + stub : "--quiet");
      assertThat(result.exitCode()).as("%s%s", text, result.err()).isBetween(0, 1);
    }
  }

  @Test
  void anyTextMayNameAMember() {
    Set<Integer> seen = new HashSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      String member = round == 0 ? "Cart#add(int)" : damaged("shop.Cart#add(int)");
      Cli result =
          Cli.run(
              "explain",
              classes,
              "--kinds=throws",
              "--member=" + member,
              "--exclude=" + damaged("shop.*#size").replace("\"", ""));
      seen.add(result.exitCode());
      assertThat(result.exitCode()).as("%s%s", member, result.err()).isIn(0, 2);
    }
    assertThat(seen).containsExactlyInAnyOrder(0, 2);
  }
}
