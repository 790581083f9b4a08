package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.stubsmith.common.AtomicFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A small project on disk, with a stub folder, for tests that change its code and check again. */
final class Shop {
  static final String CART =
      """
      package shop;

      public class Cart {
        private int count;
        private int weight;
        static int calls;

        void add(int grams) {
          count++;
          weigh(grams);
        }

        private void weigh(int grams) {
          weight += round(grams);
        }

        private static int round(int grams) {
          return grams / 10 * 10; // round
        }

        int size() {
          return count; // size
        }

        static void refuse(String why) {
          throw new IllegalStateException(why);
        }

        static native int scale();
      }
      """;

  final Path sources;
  final Path stubs;

  Shop(Path root) {
    sources = root.resolve("src");
    stubs = root.resolve("the stubs");
    source("Cart", CART);
  }

  void source(String name, String text) {
    AtomicFiles.write(sources.resolve("shop/" + name + ".java"), text);
  }

  Path cartSource() {
    return sources.resolve("shop/Cart.java");
  }

  Path cartStub() {
    return stubs.resolve("project/shop/Cart.astub");
  }

  void infer(String... options) {
    assertThat(run("infer", "-o", options).exitCode()).isZero();
  }

  Cli check(String... options) {
    return run("check", "--stubs", options);
  }

  private Cli run(String command, String stubOption, String... options) {
    Stream<Object> start = Stream.of(command, sources, stubOption, stubs);
    return Cli.run(Stream.concat(start, Stream.of(options)).toArray());
  }

  /** The ids of the findings that are not waived. */
  List<String> findings(String... options) {
    Stream<String> json = Stream.of("--format", "json");
    Cli result = check(Stream.concat(json, Stream.of(options)).toArray(String[]::new));
    assertThat(result.exitCode()).as(result.err()).isLessThan(2);
    return JsonParser.parseString(result.out())
        .getAsJsonObject()
        .getAsJsonArray("findings")
        .asList()
        .stream()
        .map(finding -> finding.getAsJsonObject())
        .filter(finding -> !finding.has("waived"))
        .map(finding -> finding.get("id").getAsString())
        .toList();
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void edit(Path file, String old, String replacement) {
    assertThat(read(file)).contains(old);
    AtomicFiles.write(file, read(file).replace(old, replacement));
  }
}
