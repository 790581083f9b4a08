package dev.stubsmith.checker.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stubsmith.checker.run.Compilation;
import dev.stubsmith.checker.run.Warning;
import dev.stubsmith.common.Scratch;
import dev.stubsmith.stubs.claim.Member;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class AttributedSourcesTest {
  private static final String SOURCE =
      """
      package p;
      class A implements Comparable<A> {
        static final int LIMIT = 3;
        static final Object LOCK = new Object();
        String name;
        class Inner { Inner(long[] values) {} }
        enum Color { RED(0); Color(int rgb) {} }
        void before() {} void between() {} void after() {} void sink(Object o) {}
        int low() { return 0; } int unrelated() { return 0; }

        public int compareTo(A other) {
          before();
          if (name == null) return 0;
          between();
          int size = name/*deref*/.length();
          after();
          return size;
        }
        void index(int[] values, int unused, int offset) {
          int at = low() + offset;
          sink(unrelated());
          values[/*index*/at] = 0;
        }
        void loop() {
          if (name == null) return;
          while (true) { sink(/*loop*/name); after(); }
        }
        Runnable make() { return () -> sink(new Inner(/*inner*/null)); }
      }
      """;

  private static Scratch scratch;
  private static AttributedSources outline;

  @BeforeAll
  static void open() {
    scratch = new Scratch();
    outline = new AttributedSources(Compilation.ofTexts(scratch, SOURCE));
  }

  @AfterAll
  static void close() {
    outline.close();
    scratch.close();
  }

  private static WarningContext after(String marker) {
    int offset = SOURCE.indexOf(marker) + marker.length();
    return outline.around(new Warning("p/A.java", 0, offset, "key", ""));
  }

  @Test
  void findsTheCallsBetweenATestAndAUse() {
    WarningContext code = after("/*deref*/");

    assertThat(code.intervening()).extracting(Member::name).containsExactly("between");
    assertThat(code.earlier()).extracting(Member::name).containsOnly("before", "between");
    assertThat(code.enclosing())
        .contains(new Member("java.lang.Comparable", "compareTo", "(Ljava/lang/Object;)I"));
  }

  @Test
  void followsLocalVariablesBackToTheirSources() {
    WarningContext code = after("/*index*/");

    assertThat(code.parameters()).containsOnly(1, 3);
    assertThat(code.feeding()).extracting(Member::name).contains("low").doesNotContain("unrelated");
    assertThat(code.nearby()).extracting(Member::name).contains("unrelated");
    assertThat(code.intervening()).isEmpty();
  }

  @Test
  void countsLaterCallsInALoop() {
    assertThat(after("/*loop*/").intervening()).extracting(Member::name).contains("after");
  }

  @Test
  void namesConstructorsAndLambdasAsClassFilesDo() {
    WarningContext code = after("/*inner*/");

    assertThat(code.atWarning()).contains(new Member("p.A$Inner", "<init>", "(Lp/A;[J)V"));
    assertThat(code.enclosing()).contains(new Member("java.lang.Runnable", "run", "()V"));
    assertThat(after("RED(").atWarning())
        .contains(new Member("p.A$Color", "<init>", "(Ljava/lang/String;II)V"));
  }

  @Test
  void knowsConstants() {
    assertThat(outline.isConstant(Member.ofField("p.A", "LIMIT"))).isTrue();
    assertThat(outline.isConstant(Member.ofField("p.A", "LOCK"))).isFalse();
  }
}
