package dev.stubsmith.rewrite;

import static dev.stubsmith.rewrite.Fixture.FREE;
import static dev.stubsmith.rewrite.Fixture.NON_NEGATIVE;
import static dev.stubsmith.rewrite.Fixture.NULLABLE;
import static dev.stubsmith.rewrite.Fixture.OWNING;
import static dev.stubsmith.rewrite.Fixture.THROWS;
import static dev.stubsmith.rewrite.Fixture.writes;
import static dev.stubsmith.stubs.claim.Target.FIELD;
import static dev.stubsmith.stubs.claim.Target.METHOD;
import static dev.stubsmith.stubs.claim.Target.RECEIVER;
import static dev.stubsmith.stubs.claim.Target.RETURN;
import static dev.stubsmith.stubs.claim.Target.parameter;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.stubsmith.common.InputException;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementTest {
  private static final String IMPORTS =
      """
      import dev.stubsmith.qual.*;
      import java.util.*;
      import org.checkerframework.checker.index.qual.*;
      import org.checkerframework.checker.mustcall.qual.*;
      import org.checkerframework.checker.nullness.qual.*;
      import org.checkerframework.dataflow.qual.*;
      """;

  private static Target part(int parameter, String path) {
    return new Target(Target.TargetKind.PARAMETER, parameter, path);
  }

  @Test
  void anAnnotationOfBothDeclarationAndTypeFollowsTheModifiers() {
    Annotation alias = Annotation.of("org.checkerframework.checker.mustcall.qual.MustCallAlias");
    String wrap = "A#wrap(Ljava/io/Reader;)Ljava/io/Reader;";
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        public class A {
          public «@MustCallAlias »A(final «@MustCallAlias »java.io.Reader in) {}

          @Deprecated
          static «@MustCallAlias »java.io.Reader wrap(«@MustCallAlias »java.io.Reader in) { return in; }
        }
        """)
            .claim("A#<init>(Ljava/io/Reader;)V", METHOD, alias)
            .claim("A#<init>(Ljava/io/Reader;)V", parameter(1), alias)
            .claim(wrap, METHOD, alias)
            .claim(wrap, parameter(1), alias);

    assertThat(fixture.check()).isEmpty();
  }

  @Test
  void declarationAnnotationsGetALineOfTheirOwn() {
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        /** Doc 😀. */
        «@InheritableMustCall("a")
        »public class A {
          /** Doc. */
          // A remark with void a() { in it.
        «  @SideEffectFree
        »  void a() {}

          @Override // why
        «  @SideEffectFree
        »  public String toString() { return "/*"; }

        «  @SideEffectFree
        »  @Deprecated static <T extends Number & Runnable> void b(T t) {}

        «  @ThrowsException
        »  /* package */ void c() { throw new Error(); }

          /** Doc. */ «@SideEffectFree »void d() {} «@SideEffectFree »void e() {}

        «  @WritesFields({
            "the.first.of.two.rather.long.names.OfAClass.field",
            "the.second.of.two.rather.long.names.OfAClass.field"
          })
        »  void f() {}

        «  @Owning
        »  private final java.io.Reader in = null;

          void g(«@Owning »final java.io.Reader[] in, final «@NonNegative »int n) {}

        «  @SideEffectFree
        »  @Nullable
          Object h(«@Owning »@Nullable Object in) { return in; }
        }
        """)
            .claim(
                "A",
                Target.CLASS,
                Annotation.of(
                    "org.checkerframework.checker.mustcall.qual.InheritableMustCall", List.of("a")))
            .claim("A#a()V", METHOD, FREE)
            .claim("A#toString()Ljava/lang/String;", METHOD, FREE)
            .claim("A#b(Ljava/lang/Number;)V", METHOD, FREE)
            .claim("A#c()V", METHOD, THROWS)
            .claim("A#d()V", METHOD, FREE)
            .claim("A#e()V", METHOD, FREE)
            .claim(
                "A#f()V",
                METHOD,
                writes(
                    "the.first.of.two.rather.long.names.OfAClass.field",
                    "the.second.of.two.rather.long.names.OfAClass.field"))
            .claim("A#in", FIELD, OWNING)
            .claim("A#h(Ljava/lang/Object;)Ljava/lang/Object;", METHOD, FREE)
            .claim("A#h(Ljava/lang/Object;)Ljava/lang/Object;", parameter(1), OWNING)
            .claim("A#g([Ljava/io/Reader;I)V", parameter(1), OWNING)
            .claim("A#g([Ljava/io/Reader;I)V", parameter(2), NON_NEGATIVE);
    assertThat(fixture.check()).isEmpty();
  }

  @Test
  void typeAnnotationsGoAtTheType() {
    String arrays = "A#arrays([[I[[I[Ljava/lang/String;)[I";
    String names = "A#names(Ljava/util/Map$Entry;LA$In;)Ljava/lang/Object;";
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        class A<K> {
          class In {}
          int arrays(«@NonNegative »int[]« @Nullable »[] a, int[] b« @Nullable »[], String« @Nullable »... c)« @Nullable »[] { return null; }
          public <T> «@Nullable »T names(
              java.util.Map.«@Nullable »Entry<«@Nullable »? extends List<«@Nullable »K>, «@Nullable »K[]> a,
              A<K>.«@Nullable »In b) { return null; }
          void none(«@Nullable A<K> this») {}
          void some(«@Nullable A<K> this, @NonNegative »int n) {}
          void has(«@Nullable »A<K> this, «@NonNegative »int n) {}
          «@Nullable »<T> A() {}
          static void alone() {}
        }
        """)
            .claim(arrays, part(1, "[["), NON_NEGATIVE)
            .claim(arrays, part(1, "["), NULLABLE)
            .claim(arrays, parameter(2), NULLABLE)
            .claim(arrays, parameter(3), NULLABLE)
            .claim(arrays, RETURN, NULLABLE)
            .claim(names, RETURN, NULLABLE)
            .claim(names, parameter(1), NULLABLE)
            .claim(names, part(1, "0;"), NULLABLE)
            .claim(names, part(1, "0;*0;"), NULLABLE)
            .claim(names, part(1, "1;["), NULLABLE)
            .claim(names, parameter(2), NULLABLE)
            .claim(names, part(2, "0;"), NULLABLE)
            .claim("A#none()V", RECEIVER, NULLABLE)
            .claim("A#some(I)V", RECEIVER, NULLABLE)
            .claim("A#some(I)V", parameter(1), NON_NEGATIVE)
            .claim("A#has(I)V", RECEIVER, NULLABLE)
            .claim("A#has(I)V", parameter(1), NON_NEGATIVE)
            .claim("A#<init>()V", RETURN, NULLABLE)
            .claim("A#alone()V", RECEIVER, NULLABLE)
            .claim("A#alone()V", RETURN, NULLABLE);
    assertThat(fixture.check())
        .containsExactly(
            "A#alone(): the method returns nothing",
            "A#alone(): it has no receiver that can be named",
            "A#names(Entry, In): the type as written has no such part");
  }

  @Test
  void membersAreFoundByTheirNamesInClassFiles() {
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        class A {
          enum E { X(1) { «@SideEffectFree »void m() {} }; E(«@NonNegative »int n) {} void m() {} }
          class In { In(«@NonNegative »int n) {} In(A a, int n) {} }
          static class Box { Box(Object o) {} void m() {} }
          void f(java.util.Date d) {} «@SideEffectFree »void f(java.sql.Date d) {}
          Object nested(long captured) {
            class Local { Local(«@NonNegative »int n) { System.out.println(captured); } }
            // javac numbers the argument before the class that takes it.
            return new Box(new Box(null) { «@SideEffectFree »void m() {} }) { «@ThrowsException »void m() {} };
          }
          static class Size$1 { «@WritesFields({"größe", "\\u00e9"}) »void größe() {} }
        }
        """)
            .claim("A$E#<init>(Ljava/lang/String;II)V", parameter(1), NON_NEGATIVE)
            .claim("A$E$1#m()V", METHOD, FREE)
            .claim("A$In#<init>(LA;I)V", parameter(1), NON_NEGATIVE)
            .claim("A#f(Ljava/sql/Date;)V", METHOD, FREE)
            .claim("A$1Local#<init>(LA;IJ)V", parameter(1), NON_NEGATIVE)
            .claim("A$1#m()V", METHOD, FREE)
            .claim("A$2#m()V", METHOD, THROWS)
            .claim("A$Size$1#größe()V", METHOD, writes("größe", "é"))
            .claim("A#<init>()V", METHOD, FREE)
            .claim("A$E#values()[LA$E;", METHOD, FREE)
            .claim("B#m()V", METHOD, FREE);
    assertThat(fixture.check())
        .containsExactly(
            "A#<init>(): it is implicit or generated, so it has no source",
            "A$E#values(): it is implicit or generated, so it has no source",
            "B#m(): its class is not among the sources");
  }

  @Test
  void aSharedDeclarationIsAnnotatedOnlyIfTheClaimHoldsForAllWhoShareIt() {
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        class A {
          int a, b;
          «@NonNegative »int c = 1, d;
          int e, f« @Nullable »[];
          record R(«@NonNegative »int all, int some, «@NonNegative »int own) {
        «    @SideEffectFree
        »    R {}
            R(«@NonNegative »int n) { this(n, n, n); }
        «    @SideEffectFree
        »    public int own() { return own; }
          }
        }
        """)
            .claim("A#a", FIELD, NON_NEGATIVE)
            .claim("A#c", FIELD, NON_NEGATIVE)
            .claim("A#d", FIELD, NON_NEGATIVE)
            .claim("A#f", FIELD, NULLABLE)
            .claim("A$R#<init>(III)V", METHOD, FREE)
            .claim("A$R#<init>(I)V", parameter(1), NON_NEGATIVE)
            .claim("A$R#all", FIELD, NON_NEGATIVE)
            .claim("A$R#all()I", RETURN, NON_NEGATIVE)
            .claim("A$R#all()I", METHOD, FREE)
            .claim("A$R#<init>(III)V", parameter(1), NON_NEGATIVE)
            .claim("A$R#some", FIELD, NON_NEGATIVE)
            .claim("A$R#own", FIELD, NON_NEGATIVE)
            .claim("A$R#<init>(III)V", parameter(3), NON_NEGATIVE)
            .claim("A$R#own()I", METHOD, FREE);
    assertThat(fixture.check())
        .containsExactly(
            "A#a: it shares its declaration with members that the annotation is not about",
            "A$R#all(): it is implicit or generated, so it has no source",
            "A$R#some: it shares its declaration with members that the annotation is not about");
  }

  @Test
  void whatAPersonWroteStands() {
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        class A {
          @WritesFields(value = {"x"}) void same() {}
          @WritesFields("y") void other() {}
          @Pure int stronger() { return 0; }
          void f(@Positive int a, @IndexFor("c") int b, @LessThan("#1") «@NonNegative »int d, int[] c) {}
        }
        """)
            .claim("A#same()V", METHOD, writes("x"))
            .claim("A#other()V", METHOD, writes("x"))
            .claim("A#stronger()I", METHOD, FREE)
            .claim("A#f(III[I)V", parameter(1), NON_NEGATIVE)
            .claim("A#f(III[I)V", parameter(2), NON_NEGATIVE)
            .claim("A#f(III[I)V", parameter(3), NON_NEGATIVE)
            .claim("A#same()V", METHOD, Annotation.of("missing.Mark"));
    assertThat(fixture.check())
        .containsExactly(
            "A#f(int, int, int, int[]): @Positive is written there already",
            "A#f(int, int, int, int[]): @IndexFor(\"c\") is written there already",
            "A#other(): @WritesFields(\"y\") is written there already",
            "A#same(): missing.Mark is not on the class path",
            "A#stronger(): @Pure is written there already");
  }

  @Test
  void aRepeatableAnnotationJoinsAnotherOfItsKind() {
    Annotation ensures =
        Annotation.of("org.checkerframework.checker.nullness.qual.EnsuresNonNull", List.of("a"));
    Fixture fixture =
        new Fixture(
                IMPORTS + "class A { «@EnsuresNonNull(\"a\") »@EnsuresNonNull(\"b\") void m() {} }")
            .claim("A#m()V", METHOD, ensures);
    assertThat(fixture.check()).isEmpty();
  }

  @Test
  void anAnnotationThatWouldNotCompileStopsEverything() {
    Fixture fixture =
        new Fixture("class A { void m() {} }")
            .claim("A#m()V", METHOD, FREE.with("size", new Value.IntegerValue(1)));
    assertThatThrownBy(fixture::check)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("no file was changed", "A.java:3", "size");
  }

  @Test
  void errorsThatAProcessorWouldMendDoNotStopIt() {
    Fixture fixture =
        new Fixture(
                IMPORTS
                    + """
        class A {
          int x; «@SideEffectFree »int twice() { return 2 * getX(); }
          Object any = new Object() { void m() {} }; «@SideEffectFree »Builder start() { return null; }
        }
        """)
            .claim("A#twice()I", METHOD, FREE)
            .claim("A#start()LA$Builder;", METHOD, FREE)
            .claim("A$1#m()V", METHOD, FREE)
            .claim("A#getX()I", METHOD, FREE);
    assertThat(fixture.check())
        .containsExactly(
            "A#getX(): it is implicit or generated, so it has no source",
            "A$1#m(): its class has no name, and its file compiles only with a processor");
  }

  @Test
  void namesMayLieBeyondTheBasicPlane() {
    Fixture fixture =
        new Fixture(
                "class A { «@dev.stubsmith.qual.ThrowsException »void \uD842\uDFB7(int \\uD842\\uDFB7) {} class ThrowsException {} }")
            .claim("A#\uD842\uDFB7(I)V", Target.METHOD, Fixture.THROWS);

    assertThat(fixture.check()).isEmpty();
  }

  @Test
  void anAnnotationThatOnlySharesItsNameDoesNotStandForOurs() {
    Fixture fixture =
        new Fixture(
                "class A { @interface SideEffectFree {} «@org.checkerframework.dataflow.qual.SideEffectFree »@SideEffectFree void m() {} }")
            .claim("A#m()V", Target.METHOD, Fixture.FREE);

    assertThat(fixture.check()).isEmpty();
  }
}
