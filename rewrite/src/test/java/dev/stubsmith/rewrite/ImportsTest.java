package dev.stubsmith.rewrite;

import static dev.stubsmith.rewrite.Fixture.FREE;
import static dev.stubsmith.rewrite.Fixture.THROWS;
import static dev.stubsmith.stubs.claim.Target.METHOD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ImportsTest {
  private static final String FREE_IMPORT =
      "import org.checkerframework.dataflow.qual.SideEffectFree;";
  private static final String THROWS_IMPORT = "import dev.stubsmith.qual.ThrowsException;";

  /** Each class gets both annotations on its method m; F and T stand for their imports. */
  private static void check(List<String> classes, String... files) {
    Fixture fixture =
        new Fixture(
            Stream.of(files)
                .map(
                    file ->
                        file.replace("$F", FREE_IMPORT)
                            .replace("$T", THROWS_IMPORT)
                            .replace("$M", "«@ThrowsException @SideEffectFree »void m() {}"))
                .toArray(String[]::new));
    classes.forEach(
        name -> fixture.claim(name + "#m()V", METHOD, FREE).claim(name + "#m()V", METHOD, THROWS));
    assertThat(fixture.check()).isEmpty();
  }

  @Test
  void importsJoinOneSortedList() {
    check(
        List.of("p.A", "p.B", "p.C", "D", "p.E", "p.F"),
        "package p;\n\n«$T\n»import java.util.List; // why«\n$F»\nimport org.w3c.dom.Node;\n\nclass A { $M }",
        "package p;«\n\n$T\n$F»\n\n/** Doc. */\nclass B { $M }\n",
        "package p;\n\nimport static java.lang.Math.abs;«\n\n$T\n$F»\n\nclass C { $M }\n",
        "/* Licence. */\n\n«$T\n$F\n\n»/** Doc. */\nclass D { $M }\n",
        "package p;« $T $F» class E { $M }",
        "package p;« $T $F» /* a\n b */\nclass F { $M }",
        "/** Doc. */\npackage p;\n",
        "module m {}");
  }

  @Test
  void importsFollowTheProjectsBlocks() {
    check(
        List.of("A", "B"),
        "import java.util.List;\n\n«$T\n$F\n»import org.w3c.dom.Node;\n\nclass A { $M }",
        "import java.util.List;«\n\n$T\n$F»\n\nclass B { $M }");
  }

  @Test
  void lineEndsAndTabsAreTheFilesOwn() {
    String file =
        "package p;«\n\n$T\n$F»\n\nclass A {\n«\t@ThrowsException\n\t@SideEffectFree\n»\tvoid m() {}\n}";
    check(
        List.of("p.A", "p.B"),
        file.replace("\n", "\r\n"),
        file.replace("\n", "\r").replace("class A", "class B"));
  }

  @Test
  void aClashingNameIsQualified() {
    String method =
        "«@ThrowsException @org.checkerframework.dataflow.qual.SideEffectFree »void m() {}";
    check(
        List.of("p.Inherits", "p.Uses", "q.Imports", "p.Wildcard"),
        "package p; public class SideEffectFree {}",
        "package q; public class Base { protected interface SideEffectFree {} }",
        "package p;« $T» class Inherits extends q.Base { " + method + " }",
        "package p;« $T» class Uses { SideEffectFree field; " + method + " }",
        "package q;\n«$T\n»import p.SideEffectFree;\nclass Imports { " + method + " }",
        "package p;\n«$T\n»import org.checkerframework.dataflow.qual.*;\nclass Wildcard { SideEffectFree field; "
            + method
            + " }");
  }

  @Test
  void classLiteralsAreNamedLikeAnyType() {
    Annotation asserts = Annotation.of("org.checkerframework.dataflow.qual.AssertMethod");
    Fixture fixture =
        new Fixture(
                """
            «import java.io.IOException;
            import org.checkerframework.dataflow.qual.AssertMethod;

            »class A {
            «  @AssertMethod(Error.class)
            »  void a(boolean b) {} «@AssertMethod(IOException.class) »void b(boolean b) {}
              void c(boolean b) {}
            }
            """,
                "class B { private static class Hidden extends Error {} }")
            .claim(
                "A#a(Z)V", METHOD, asserts.with("value", new Value.ClassLiteral("java.lang.Error")))
            .claim(
                "A#b(Z)V",
                METHOD,
                asserts.with("value", new Value.ClassLiteral("java.io.IOException")))
            .claim("A#c(Z)V", METHOD, asserts.with("value", new Value.ClassLiteral("B.Hidden")));
    assertThat(fixture.check()).containsExactly("A#c(boolean): B.Hidden is not visible there");
  }
}
